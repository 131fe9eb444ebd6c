import asyncio

import aiohttp

from signer import BODY, URL, headers


async def main() -> None:
    async with aiohttp.ClientSession() as session, session.post(URL, data=BODY, headers=headers()) as reply:
        print(await reply.text())


asyncio.run(main())
