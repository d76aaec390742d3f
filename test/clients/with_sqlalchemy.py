import sqlalchemy as sa
from sqlalchemy import orm

from common import AWKWARD, POINTS, check, check_lookups, tags_of
from manual import Exparray, engine

sa.Table(
    "item", sa.MetaData(),
    sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("points", Exparray("int8", sa.BigInteger)),
    sa.Column("tags", Exparray("text", sa.Text, "packed")),
    sa.Index("points_gin", "points", postgresql_using="gin"),
    sa.Index("tags_gin", "tags", postgresql_using="gin"),
).create(engine)

reflected = sa.MetaData()
reflected.reflect(engine)
item, awkward = reflected.tables["item"], reflected.tables["awkward"]
check("reflected types", [column.type.compile(engine.dialect) for column in item.c],
      ["INTEGER", "exparray_int8", "exparray_text(packed)"])


def explain(conn, cursor, statement, parameters, context, executemany):
    """Gives the plan of the very statement that SQLAlchemy would send."""
    prefix = "EXPLAIN " if context.execution_options.get("explain") else ""
    return prefix + statement, parameters


def search(name, lookup, value):
    column = item.c[name]
    condition = column == value if lookup == "exact" else getattr(column, lookup)(value)
    query = sa.select(item.c.id).where(condition)
    plan = conn.execute(query.execution_options(explain=True)).scalars().all()
    return conn.execute(query).scalars().all(), "\n".join(plan)


sa.event.listen(engine, "before_cursor_execute", explain, retval=True)

with engine.begin() as conn:
    for key, words in enumerate(AWKWARD):
        insert = awkward.insert().values(id=key, words=words).returning(awkward.c.words)
        check(f"awkward list {key}", conn.scalar(insert), words)

    rows = [{"id": key, "points": p, "tags": tags_of(p)} for key, p in enumerate(POINTS)]
    conn.execute(item.insert(), rows)
    check("all rows", [dict(r._mapping) for r in conn.execute(item.select().order_by("id"))], rows)

    conn.execute(sa.text("ANALYZE item; SET LOCAL enable_seqscan = off"))
    check_lookups(search)

    points = item.c.points
    query = sa.select(points[2], points[1:2], points + [5]).where(item.c.id == 2)
    check("subscript, slice and +", tuple(conn.execute(query).one()),
          (3, [2, 3], [2, 3, 2**40, 5]))
    conn.execute(item.update().where(item.c.id == 0).values({points[2]: 9}))


class Item(orm.declarative_base()):  # type: ignore[misc]
    __table__ = item


with orm.Session(engine) as session:
    first = session.get(Item, 0)
    check("an element is updated", first.points, [1, 9])
    first.tags = ["NULL", None]
    session.commit()
    check("a mapped object is saved", first.tags, ["NULL", None])

    try:
        refusal = session.query(Item).filter(Item.points.any(3)).count()
    except sa.exc.ProgrammingError as error:
        refusal = error.orig.pgcode
    check("any() is refused, as the manual says", refusal, "42809")
