"""Signs one call as the documents say. With FAULT set, it signs another Content-Type than it sends."""

import hashlib
import hmac
import os
import time

HOST = os.environ.get("API_HOST", "cvm.api.test")
URL = f"https://{HOST}/"
BODY = '{"Limit": 1, "Name": "未命名"}'.encode()


def headers() -> dict[str, str]:
    now = int(time.time())
    date = time.strftime("%Y-%m-%d", time.gmtime(now))
    signed_type = "application/json; charset=utf-8" if os.environ.get("FAULT") else "application/json"
    canonical = f"POST\n/\n\ncontent-type:{signed_type}\nhost:{HOST}\n\ncontent-type;host\n{hashlib.sha256(BODY).hexdigest()}"
    to_sign = f"TC3-HMAC-SHA256\n{now}\n{date}/cvm/tc3_request\n{hashlib.sha256(canonical.encode()).hexdigest()}"
    key = ("TC3" + os.environ["APP_KEY"]).encode()
    for part in (date, "cvm", "tc3_request", to_sign):
        key = hmac.new(key, part.encode(), hashlib.sha256).digest()
    credential = f"{os.environ['APP_ID']}/{date}/cvm/tc3_request"
    return {
        "Authorization": f"TC3-HMAC-SHA256 Credential={credential}, SignedHeaders=content-type;host, Signature={key.hex()}",
        "Content-Type": "application/json",
        "X-TC-Action": "DescribeInstances",
        "X-TC-Version": "2017-03-12",
        "X-TC-Timestamp": str(now),
    }
