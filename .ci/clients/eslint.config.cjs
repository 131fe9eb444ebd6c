const js = require('@eslint/js');

const globals = Object.fromEntries(['Buffer', 'process', '__dirname'].map((name) => [name, 'readonly']));
module.exports = [{ ...js.configs.recommended, languageOptions: { sourceType: 'commonjs', globals } }];
