from common import AWKWARD, SAMPLES, check
from manual import conn, register_exparray

for element, value in SAMPLES.items():
    register_exparray(conn, element)
    for binary in False, True:
        got = conn.execute(f"SELECT exparray(%s::{element}[])", [value], binary=binary).fetchone()
        check(f"{element}, binary={binary}", got[0], value)

for key, words in enumerate(AWKWARD):
    query = "INSERT INTO awkward VALUES (%s, %s::text[]) RETURNING words"
    check(f"awkward list {key}", conn.execute(query, [key, words]).fetchone()[0], words)
