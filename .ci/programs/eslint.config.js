const js = require('@eslint/js');

const globals = Object.fromEntries(['AbortSignal', 'Buffer', 'URL', 'console', 'process'].map((name) => [name, 'readonly']));
module.exports = [{ ...js.configs.recommended, files: ['**/*.cjs'], languageOptions: { sourceType: 'commonjs', globals } }];
