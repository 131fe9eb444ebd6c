# Signs one call as the documents say. With FAULT set, it signs another Content-Type than it sends.
require 'net/http'
require 'openssl'

host = ENV.fetch('API_HOST', 'cvm.api.test')
body = '{"Limit": 1}'
now = Time.now.utc
date = now.strftime('%F')
signed_type = ENV['FAULT'] ? 'application/json; charset=utf-8' : 'application/json'
canonical = "POST\n/\n\ncontent-type:#{signed_type}\nhost:#{host}\n\ncontent-type;host\n#{OpenSSL::Digest.hexdigest('SHA256', body)}"
to_sign = "TC3-HMAC-SHA256\n#{now.to_i}\n#{date}/cvm/tc3_request\n#{OpenSSL::Digest.hexdigest('SHA256', canonical)}"
signature = [date, 'cvm', 'tc3_request', to_sign].reduce("TC3#{ENV.fetch('APP_KEY')}") { |key, part| OpenSSL::HMAC.digest('SHA256', key, part) }
puts Net::HTTP.post(URI("https://#{host}/"), body, {
  'Authorization' => "TC3-HMAC-SHA256 Credential=#{ENV.fetch('APP_ID')}/#{date}/cvm/tc3_request, SignedHeaders=content-type;host, Signature=#{signature.unpack1('H*')}",
  'Content-Type' => 'application/json', 'X-TC-Action' => 'DescribeInstances', 'X-TC-Version' => '2017-03-12', 'X-TC-Timestamp' => now.to_i.to_s
}).body
