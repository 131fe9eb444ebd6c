"""Lists instances, and fails: "the provided credentials could not be validated"."""

import hashlib
import hmac
import http.client
import json
import os
import time

SECRET_ID = os.environ.get("TENCENTCLOUD_SECRET_ID", "AKIDexample-tcsig")
SECRET_KEY = os.environ.get("TENCENTCLOUD_SECRET_KEY", "example-secret-key-0123456789abc")
HOST = "cvm.tencentcloudapi.com"

params = {"Filters": [{"Name": "instance-name", "Values": ["测试机"]}]}
now = int(time.time())
date = time.strftime("%Y-%m-%d", time.gmtime(now))
scope = f"{date}/cvm/tc3_request"

payload_hash = hashlib.sha256(json.dumps(params).encode()).hexdigest()
canonical = f"POST\n/\n\ncontent-type:application/json\nhost:{HOST}\n\ncontent-type;host\n{payload_hash}"
to_sign = f"TC3-HMAC-SHA256\n{now}\n{scope}\n{hashlib.sha256(canonical.encode()).hexdigest()}"
key = f"TC3{SECRET_KEY}".encode()
for part in (date, "cvm", "tc3_request"):
    key = hmac.new(key, part.encode(), hashlib.sha256).digest()
signature = hmac.new(key, to_sign.encode(), hashlib.sha256).hexdigest()

headers = {
    "Authorization": f"TC3-HMAC-SHA256 Credential={SECRET_ID}/{scope}, SignedHeaders=content-type;host, Signature={signature}",
    "Content-Type": "application/json",
    "X-TC-Action": "DescribeInstances",
    "X-TC-Version": "2017-03-12",
    "X-TC-Region": "ap-guangzhou",
    "X-TC-Timestamp": str(now),
}
connection = http.client.HTTPSConnection(HOST)
connection.request("POST", "/", json.dumps(params, ensure_ascii=False).encode(), headers)
response = json.load(connection.getresponse())["Response"]
print(response["Error"]["Code"] if "Error" in response else "it works")
