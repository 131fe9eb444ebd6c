import http.client

from signer import BODY, HOST, headers

connection = http.client.HTTPSConnection(HOST)
connection.request("POST", "/", BODY, headers())
print(connection.getresponse().read().decode())
