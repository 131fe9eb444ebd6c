import certifi
import requests

from signer import BODY, URL, headers

print(requests.Session().request("POST", URL, data=BODY, headers=headers(), verify=certifi.where()).text)
