#!/bin/sh
# Signs one call as the documents say. With FAULT set, it signs another Content-Type than it sends.
set -eu
host=${API_HOST:-cvm.api.test} body='{"Limit": 1}' now=$(date +%s)
date=$(date -u -d "@$now" +%F)
digest() { openssl dgst -sha256 -r "$@" | cut -d' ' -f1; }

canonical=$(printf 'POST\n/\n\ncontent-type:%s\nhost:%s\n\ncontent-type;host\n%s' \
  "application/json${FAULT:+; charset=utf-8}" "$host" "$(printf %s "$body" | digest)" | digest)
key=$(printf %s "$date" | digest -hmac "TC3$APP_KEY")
for part in cvm tc3_request "$(printf 'TC3-HMAC-SHA256\n%s\n%s/cvm/tc3_request\n%s' "$now" "$date" "$canonical")"; do
  key=$(printf %s "$part" | digest -mac HMAC -macopt "hexkey:$key")
done
curl -sS "https://$host/" -d "$body" -H 'Content-Type: application/json' \
  -H "Authorization: TC3-HMAC-SHA256 Credential=$APP_ID/$date/cvm/tc3_request, SignedHeaders=content-type;host, Signature=$key" \
  -H 'X-TC-Action: DescribeInstances' -H 'X-TC-Version: 2017-03-12' -H "X-TC-Timestamp: $now"
