// Tencent's Node client and CloudBase's signer against `tcsig serve`, on loopback,
// with explicit example keys. TCSIG names the binary.
const assert = require("node:assert");
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const readline = require("node:readline");
const { after, before, test } = require("node:test");
const { sign } = require("@cloudbase/signature-nodejs");
const { AbstractClient } = require("tencentcloud-sdk-nodejs-common");

const keys = { secretId: "AKIDexample-tcsig", secretKey: "example-secret-key-0123456789abc" };
const home = fs.mkdtempSync(path.join(os.tmpdir(), "tcsig-interop-"));
const env = { HOME: home, TENCENTCLOUD_SECRET_ID: keys.secretId, TENCENTCLOUD_SECRET_KEY: keys.secretKey };
const text = "未命名 a+b&c/~*'";
const params = { Name: text, Ids: Array.from({ length: 13 }, (_, i) => `ins-${i}`) };
let gateway, host;

before(async () => {
  delete process.env.http_proxy; // the client would use it even for loopback
  gateway = spawn(process.env.TCSIG, ["serve", "--listen", "127.0.0.1:0"], { env, stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await once(readline.createInterface(gateway.stdout), "line");
  host = new URL(line.replace("listening on ", "")).host;
});

after(() => {
  gateway.kill();
  fs.rmSync(home, { recursive: true });
});

function client(signMethod, reqMethod, secretKey) {
  return new AbstractClient(host, "2017-03-12", {
    credential: { ...keys, secretKey },
    region: "ap-guangzhou",
    profile: { signMethod, httpProfile: { reqMethod, protocol: "http://", endpoint: host } },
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
    const url = `http://${host}/v1/functions/a%20b?z=1&a=x%20y`;
    const body = method === "GET" ? undefined : JSON.stringify(params);
    const signWith = (secretKey) =>
      sign({ ...keys, secretKey, method, url, isCloudApi: true, params: body && params, headers: { Host: host, "Content-Type": contentType } });
    const send = ({ authorization, timestamp }) =>
      fetch(url, { method, body, headers: { "Content-Type": contentType, Authorization: `${authorization}, Timestamp=${timestamp}` } });

    const theirs = signWith(keys.secretKey);
    assert.equal((await send(theirs)).status, 200);
    assert.equal((await send(signWith("another key"))).status, 401);

    const args = ["sign", url, "--scheme", "cloudbase", "-X", method, "-H", `Content-Type: ${contentType}`, "-d", body ?? "", "--timestamp", `${theirs.timestamp}`];
    assert.ok(execFileSync(process.env.TCSIG, args, { env }).toString().startsWith(`Authorization: ${theirs.authorization}, Timestamp=`));
  });
}
