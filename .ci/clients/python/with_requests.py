import requests

from signer import BODY, URL, headers

print(requests.post(URL, data=BODY, headers=headers()).text)
