// Older versions of axios hand a proxy the whole https URL, and newer ones ask for a tunnel.
const axios = require(process.argv[2]);
const { url, body, headers } = require('./signer.cjs');

axios.post(url, body, { headers, responseType: 'text' }).then((reply) => console.log(reply.data));
