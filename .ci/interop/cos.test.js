// Tencent's COS client for Node against `tcsig serve`, `tcsig sign` and `tcsig verify`.
const assert = require("node:assert");
const { execFileSync } = require("node:child_process");
const { test } = require("node:test");
const { promisify } = require("node:util");
const COS = require("cos-nodejs-sdk-v5");
const { env, gateway, keys } = require("./gateway");

const object = { Bucket: "examplebucket-1250000000", Region: "ap-beijing", Key: "目录//a b+c%20(1).txt" };
// The client sorts these names before it encodes them, which gives another order than the documents'.
const query = { prefix: "未 a+b/~*", "imageMogr2/thumbnail/!50p": "", 名: "1" };

const anotherKey = "x".repeat(32); // the client complains of a key in any other form

// Domain keeps every call on loopback, and no retry may look for another host.
const client = (SecretKey) => new COS({ SecretId: keys.secretId, SecretKey, Protocol: "http:", Domain: gateway.host, AutoSwitchHost: false });

for (const [name, call] of Object.entries({
  putObject: (cos) => cos.putObject({ ...object, Body: "an object", ContentType: "text/plain; charset=UTF-8", "x-cos-meta-Name": "a b/c" }),
  getObject: (cos) => cos.getObject({ ...object, Range: "bytes=0-9", Query: query }),
  getBucket: (cos) => cos.getBucket({ ...object, Prefix: "目录/a b", MaxKeys: 5 }),
  multipartInit: (cos) => cos.multipartInit(object),
  deleteObject: (cos) => cos.deleteObject(object),
})) {
  test(`COS client: ${name}`, async () => {
    assert.ok((await call(client(keys.secretKey))).statusCode < 300);
    await assert.rejects(call(client(anotherKey)), { code: "SignatureDoesNotMatch", statusCode: 403 });
  });
}

test("COS client: a presigned URL", async () => {
  const presign = async (cos) => (await promisify(cos.getObjectUrl.bind(cos))({ ...object, Query: query })).Url;
  const url = await presign(client(keys.secretKey));
  assert.equal(new URL(url).host, gateway.host);
  assert.equal((await fetch(url)).status, 200);
  assert.equal((await fetch(await presign(client(anotherKey)))).status, 403);
  assert.equal(JSON.parse(execFileSync(process.env.TCSIG, ["verify", "-", "--format", "json"], { env, input: url }).toString()).valid, true);
});

test("COS client: getAuthorization equals tcsig sign", () => {
  const theirs = COS.getAuthorization({
    ...object,
    SecretId: keys.secretId,
    SecretKey: keys.secretKey,
    KeyTime: "1700000000;1700000900",
    Query: { prefix: query.prefix, acl: "" },
  });
  const url = `https://${object.Bucket}.cos.${object.Region}.myqcloud.com/${encodeURI(object.Key)}?acl&prefix=${encodeURIComponent(query.prefix)}`;
  const ours = execFileSync(process.env.TCSIG, ["sign", url, "--timestamp", "1700000000"], { env }).toString();
  assert.equal(ours.split("\n")[0], `Authorization: ${theirs}`);
});
