from psycopg2.extras import register_uuid

from common import AWKWARD, SAMPLES, check
from manual import conn, cursor

register_uuid()


def value_of(query, *parameters):
    cursor.execute(query, parameters)
    return cursor.fetchone()[0]


for element, value in SAMPLES.items():
    got = value_of(f"SELECT exparray(%s::{element}[])", value)
    check(element, [bytes(x) for x in got] if element == "bytea" else got, value)

for key, words in enumerate(AWKWARD):
    got = value_of("INSERT INTO awkward VALUES (%s, %s) RETURNING words", key, words)
    check(f"awkward list {key}", got, words)

check("a list beside @>", value_of("SELECT count(*) FROM series WHERE points @> %s", [3]), 1)
conn.commit()
