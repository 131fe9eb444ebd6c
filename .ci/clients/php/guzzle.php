<?php
require 'GuzzleHttp/autoload.php';
require __DIR__ . '/signer.php';

echo (new GuzzleHttp\Client())->post("https://$host/", ['headers' => $headers, 'body' => $body])->getBody();
