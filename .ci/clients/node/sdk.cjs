// Tencent's own SDK signs rightly, so with FAULT set it is given a key that ends in a newline.
const { CommonClient } = require('tencentcloud-sdk-nodejs-common');

const credential = { secretId: process.env.APP_ID, secretKey: process.env.APP_KEY + (process.env.FAULT ? '\n' : '') };
const httpProfile = { protocol: process.argv[2] ?? 'https://' };
new CommonClient(process.env.API_HOST ?? 'cvm.api.test', '2017-03-12', { credential, region: 'ap-guangzhou', profile: { httpProfile } })
  .request('DescribeInstances', { Limit: 1 })
  .then((reply) => console.log(JSON.stringify(reply)), (error) => console.log(error.code, error.message));
