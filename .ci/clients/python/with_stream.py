import requests

from signer import BODY, URL, headers

print(requests.post(URL, data=iter([BODY[:5], BODY[5:]]), headers=headers()).text)
