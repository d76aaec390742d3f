"""Values and checks for the Python clients. clients.pl reads the lines that check() prints."""
import datetime
import decimal
import uuid

AWKWARD: list = [None, [], [None], ["NULL"],
                 ["", "null", None, 'a "b", {c}\\', "it's", "\u017c", " %s ", "[1]"]]

SAMPLES: dict = {
    "bool": [True, None],
    "int2": [],
    "int4": list(range(50000)),
    "int8": [2**63 - 1, None],
    "float8": [0.1, float("inf")],
    "numeric": [decimal.Decimal("1.50")],
    "text": AWKWARD[-1],
    "bytea": [b"\0\xff"],
    "uuid": [uuid.UUID(int=7)],
    "date": [datetime.date(2000, 2, 29)],
    "timestamptz": [datetime.datetime(2000, 1, 1, tzinfo=datetime.timezone.utc)],
}

# The rows that the ORMs search, by id. Many more make the index worth using.
POINTS = [[1, 2], [2, 1], [2, 3, 2**40], [], [1, None], None] + [[n] for n in range(100, 3000)]


def tags_of(points):
    words = {1: "NULL", 2: 'it\'s "b"', None: None}
    return points and [words.get(point, str(point)) for point in points]


# A look-up, its argument, and the ids that it finds.
LOOKUPS = [
    ("contains", [1], [0, 1, 4]),
    ("contains", [2, 2**40], [2]),
    ("contains", [None], []),
    ("contained_by", [1, 2], [0, 1, 3]),
    ("overlap", [3, 100], [2, 6]),
    ("overlap", [], []),
    ("exact", [1, 2], [0]),
    ("exact", [1, None], [4]),
    ("exact", [], [3]),
]


def check(name, got, want):
    print(f"ok: {name}" if got == want else f"not ok: {name}: {got!a:.300} is not {want!a:.300}")


def check_lookups(search):
    """search(column, lookup, value) gives the ids of the rows, and the query's plan."""
    for lookup, points, ids in LOOKUPS:
        for column, value in ("points", points), ("tags", tags_of(points)):
            found, plan = search(column, lookup, value)
            name = f"{column} {lookup} {value!a}"
            check(name, sorted(found), ids)
            check(f"{name} uses the index", f"Bitmap Index Scan on {column}_gin" in plan, True)
