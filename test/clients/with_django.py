import os

import django
from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.core.management import call_command
from django.db import connection, models

from common import AWKWARD, POINTS, SAMPLES, check, check_lookups, tags_of

settings.configure(
    DATABASES={"default": {"ENGINE": "django.db.backends.postgresql",
                           "NAME": os.environ["PGDATABASE"]}},
    INSTALLED_APPS=["django.contrib.postgres", "manual"],
    DEFAULT_AUTO_FIELD="django.db.models.AutoField",
    USE_TZ=True,
)
django.setup()

from manual.models import ExparrayField, run  # noqa: E402 (a model needs the settings)

call_command("makemigrations", "manual", verbosity=0)
call_command("migrate", verbosity=0)
run()


def define(name, fields, **meta):
    options = type("Meta", (), {"app_label": "checks", "db_table": name, **meta})
    return type(name, (models.Model,), {"__module__": __name__, "Meta": options, **fields})


def create(name, fields, **meta):
    model = define(name, fields, **meta)
    with connection.schema_editor() as editor:
        editor.create_model(model)
    return model


def type_of(column, table):
    with connection.cursor() as cursor:
        cursor.execute("SELECT format_type(atttypid, atttypmod) FROM pg_attribute "
                       "WHERE attname = %s AND attrelid = %s::regclass", [column, table])
        return cursor.fetchone()[0]


check("the migration packs", type_of("points", "manual_chart"), "exparray_int8(packed)")

Awkward = define("awkward", {"words": ExparrayField(models.TextField(), null=True)})
for key, words in enumerate(AWKWARD):
    Awkward.objects.create(id=key, words=words)
    check(f"awkward list {key}", Awkward.objects.get(id=key).words, words)

samples = {**SAMPLES, "jsonb": [{"a": [1, None]}, "NULL"]}
for element, field in {
    "bool": models.BooleanField(), "int2": models.SmallIntegerField(),
    "int4": models.IntegerField(), "int8": models.BigIntegerField(),
    "float8": models.FloatField(), "numeric": models.DecimalField(max_digits=5, decimal_places=2),
    "text": models.CharField(max_length=20), "uuid": models.UUIDField(),
    "date": models.DateField(), "timestamptz": models.DateTimeField(), "jsonb": models.JSONField(),
}.items():
    Sample = create(f"of_{element}", {"a": ExparrayField(field)})
    Sample.objects.create(a=samples[element])
    check(element, (type_of("a", f"of_{element}"), Sample.objects.get().a),
          (f"exparray_{element}", samples[element]))

# A CharField, so that the look-ups send varchar[].
Item = create("item", {"points": ExparrayField(models.BigIntegerField(), null=True),
                       "tags": ExparrayField(models.CharField(max_length=20), null=True)},
              indexes=[GinIndex(fields=[name], name=f"{name}_gin") for name in ("points", "tags")])
Item.objects.bulk_create(Item(id=key, points=p, tags=tags_of(p)) for key, p in enumerate(POINTS))
check("all rows", list(Item.objects.order_by("id").values_list("points", flat=True)), POINTS)


def ids(**condition):
    return sorted(Item.objects.filter(**condition).values_list("id", flat=True))


def search(column, lookup, value):
    condition = {f"{column}__{lookup}": value}
    return ids(**condition), Item.objects.filter(**condition).explain()


connection.cursor().execute("ANALYZE item; SET enable_seqscan = off")
check_lookups(search)

check("len", (ids(points__len=3), ids(points__len=0)), ([2], [3]))
check("index", ids(points__0=2), [1, 2])
check("slice", ids(points__0_2=[2, 3]), [2])
check("in", ids(points__in=[[1, 2], [100]]), [0, 6])
check("distinct and order_by",
      list(Item.objects.values_list("points", flat=True).distinct().order_by("points")[:2]),
      [[], [1, 2]])

Item.objects.bulk_update([Item(id=0, points=[7]), Item(id=1, points=[])], ["points"])
check("bulk_update", (ids(points=[7]), ids(points=[])), ([0], [1, 3]))

Old = create("old", {"a": ArrayField(models.BigIntegerField())})
Old.objects.create(a=[1, None])
New = define("new", {"a": ExparrayField(models.BigIntegerField())}, db_table="old")
with connection.schema_editor() as editor:
    editor.alter_field(Old, Old._meta.get_field("a"), New._meta.get_field("a"))
check("AlterField", (type_of("a", "old"), New.objects.get().a), ("exparray_int8", [1, None]))
