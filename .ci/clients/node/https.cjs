const https = require('node:https');
const { url, body, headers } = require('./signer.cjs');

https.request(url, { method: 'POST', headers }, (reply) => reply.pipe(process.stdout)).end(body);
