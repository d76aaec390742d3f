import asyncio

import asyncpg

import manual
from common import AWKWARD, SAMPLES, check


async def main():
    conn = await asyncpg.connect(ssl=False)
    await manual.run(conn)

    for element, value in SAMPLES.items():
        check(element, await conn.fetchval(f"SELECT $1::exparray_{element}", value), value)

    for key, words in enumerate(AWKWARD):
        got = await conn.fetchval("INSERT INTO awkward VALUES ($1, $2) RETURNING words", key, words)
        check(f"awkward list {key}", got, words)

    query = "SELECT count(*) FROM series WHERE points @> $1"
    check("a list beside @>", await conn.fetchval(query, [3]), 1)
    await conn.close()


asyncio.run(main())
