<?php
require __DIR__ . '/signer.php';

$curl = curl_init("https://$host/");
curl_setopt($curl, CURLOPT_POSTFIELDS, $body);
curl_setopt($curl, CURLOPT_HTTPHEADER, array_map(fn ($name) => "$name: $headers[$name]", array_keys($headers)));
curl_exec($curl) or exit(curl_error($curl));
