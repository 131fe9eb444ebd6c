// Tencent's Node client and CloudBase's signer against `tcsig serve`.
const assert = require("node:assert");
const { execFileSync } = require("node:child_process");
const { test } = require("node:test");
const { sign } = require("@cloudbase/signature-nodejs");
const { AbstractClient } = require("tencentcloud-sdk-nodejs-common");
const { env, gateway, keys } = require("./gateway");

const text = "未命名 a+b&c/~*'";
const params = { Name: text, Ids: Array.from({ length: 13 }, (_, i) => `ins-${i}`) };

function client(signMethod, reqMethod, secretKey) {
  return new AbstractClient(gateway.host, "2017-03-12", {
    credential: { ...keys, secretKey },
    region: "ap-guangzhou",
    profile: { signMethod, httpProfile: { reqMethod, protocol: "http://", endpoint: gateway.host } },
  });
}

for (const signMethod of ["TC3-HMAC-SHA256", "HmacSHA256", "HmacSHA1"]) {
  for (const method of ["POST", "GET"]) {
    test(`Node client: ${signMethod} ${method}`, async () => {
      const reply = await client(signMethod, method, keys.secretKey).request("DescribeInstances", params);
      assert.equal(reply.Params.Name, text);
      await assert.rejects(client(signMethod, method, "another key").request("DescribeInstances", params), { code: "AuthFailure.SignatureFailure" });
    });
  }
}

test("Node client: multipart", async () => {
  const reply = await client("TC3-HMAC-SHA256", "POST", keys.secretKey).request("Upload", { Name: text, Image: Buffer.from([0, 255]) }, { multipart: true });
  assert.equal(reply.Params.Name, text);
});

for (const [method, contentType] of [
  ["POST", "application/json; charset=UTF-8"],
  ["PUT", "multipart/form-data; boundary=x"],
  ["GET", "application/json"],
]) {
  test(`CloudBase sign(): ${method} ${contentType}`, async () => {
    const url = `http://${gateway.host}/v1/functions/a%20b?z=1&a=x%20y`;
    const body = method === "GET" ? undefined : JSON.stringify(params);
    const signWith = (secretKey) =>
      sign({ ...keys, secretKey, method, url, isCloudApi: true, params: body && params, headers: { Host: gateway.host, "Content-Type": contentType } });
    const send = ({ authorization, timestamp }) =>
      fetch(url, { method, body, headers: { "Content-Type": contentType, Authorization: `${authorization}, Timestamp=${timestamp}` } });

    const theirs = signWith(keys.secretKey);
    assert.equal((await send(theirs)).status, 200);
    assert.equal((await send(signWith("another key"))).status, 401);

    const args = ["sign", url, "--scheme", "cloudbase", "-X", method, "-H", `Content-Type: ${contentType}`, "-d", body ?? "", "--timestamp", `${theirs.timestamp}`];
    assert.ok(execFileSync(process.env.TCSIG, args, { env }).toString().startsWith(`Authorization: ${theirs.authorization}, Timestamp=`));
  });
}
