import { url, body, headers } from './signer.cjs';

console.log(await (await fetch(url, { method: 'POST', headers, body })).text());
