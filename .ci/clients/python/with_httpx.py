import httpx

from signer import BODY, URL, headers

print(httpx.post(URL, content=BODY, headers=headers()).text)
