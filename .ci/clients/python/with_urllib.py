import urllib.request

from signer import BODY, URL, headers

print(urllib.request.urlopen(urllib.request.Request(URL, BODY, headers())).read().decode())
