<?php
// Signs one call as the documents say. With FAULT set, it signs another Content-Type than it sends.
$host = getenv('API_HOST') ?: 'cvm.api.test';
$body = '{"Limit": 1, "Name": "未命名"}';
$now = time();
$date = gmdate('Y-m-d', $now);
$signedType = getenv('FAULT') ? 'application/json; charset=utf-8' : 'application/json';
$canonical = "POST\n/\n\ncontent-type:$signedType\nhost:$host\n\ncontent-type;host\n" . hash('sha256', $body);
$key = 'TC3' . getenv('APP_KEY');
foreach ([$date, 'cvm', 'tc3_request', "TC3-HMAC-SHA256\n$now\n$date/cvm/tc3_request\n" . hash('sha256', $canonical)] as $part) {
    $key = hash_hmac('sha256', $part, $key, true);
}
$headers = [
    'Authorization' => 'TC3-HMAC-SHA256 Credential=' . getenv('APP_ID') . "/$date/cvm/tc3_request, SignedHeaders=content-type;host, Signature=" . bin2hex($key),
    'Content-Type' => 'application/json',
    'X-TC-Action' => 'DescribeInstances',
    'X-TC-Version' => '2017-03-12',
    'X-TC-Timestamp' => (string) $now,
];
