#include "postgres.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "executor/executor.h"
#include "utils/datum.h"
#include "utils/typcache.h"

#include "catalog/changes.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "storing/columns.h"
#include "storing/form.h"
#include "values/fetch.h"

typedef struct Column
{
    AttrNumber number;
    StoredType type;
} Column;

struct Columns
{
    int count;
    bool has_map;
    Column list[FLEXIBLE_ARRAY_MEMBER];
};

/* The server casts a domain to the modifier of its base type. */
static pg_noinline bool
look_up_type(Oid oid, StoredType *type)
{
    const TypeCacheEntry *entry = lookup_type_cache(oid, TYPECACHE_DOMAIN_BASE_INFO);
    MapParts parts;

    if (entry->typtype == TYPTYPE_DOMAIN)
    {
        if (entry->domainBaseTypmod != MODIFIER_NONE)
            return false;
        entry = lookup_type_cache(entry->domainBaseType, 0);
    }
    if (!is_our_subscript_handler(entry->typsubscript))
        return false;
    if (OidIsValid(entry->typelem))
        *type = (StoredType){.parts.value = element_type_lookup(entry->typelem)};
    else if (OidIsValid((parts = map_parts_of(entry->type_id)).value))
        *type = (StoredType){true, map_type_lookup(parts)};
    else
        return false;
    watch_pg_type();
    return true;
}

/* Looking one of our types up would take a thirtieth of the time of a one-row INSERT. */
static inline bool
describe(Oid oid, StoredType *type)
{
    static struct
    {
        Oid oid;
        uint32 as_of;
        StoredType type;
    } known[13];
    Size place = oid % lengthof(known);
    uint32 now = pg_type_changes;

    if (known[place].oid == oid && known[place].as_of == now)
    {
        *type = known[place].type;
        return true;
    }
    if (!look_up_type(oid, type))
        return false;
    known[place].oid = oid;
    known[place].as_of = now;
    known[place].type = *type;
    return true;
}

Columns *
columns_to_pack(TupleDesc descriptor)
{
    Columns *columns = NULL;

    for (int i = 0; i < descriptor->natts; i++)
    {
        const FormData_pg_attribute *attribute = TupleDescAttr(descriptor, i);
        Column column = {.number = attribute->attnum};

        if (likely(attribute->atttypid < FirstUnpinnedObjectId) || attribute->attlen != -1 ||
            attribute->atttypmod != MODIFIER_NONE || !describe(attribute->atttypid, &column.type))
            continue;
        if (columns == NULL)
        {
            columns = palloc(sizeof(Columns) + (descriptor->natts - i) * sizeof(Column));
            *columns = (Columns){0};
        }
        columns->has_map |= column.type.is_map;
        columns->list[columns->count++] = column;
    }
    return columns;
}

/* Most rows are short, and a formed one shows that without being taken apart. */
static inline bool
is_short_row(const TupleTableSlot *row)
{
    HeapTuple tuple = TTS_IS_BUFFERTUPLE(row) ? ((const HeapTupleTableSlot *)row)->tuple : NULL;

    return tuple != NULL && !may_change_form(false, tuple->t_len) && !HeapTupleHasExternal(tuple);
}

static bool
is_unchanged(Datum value, AttrNumber number, TupleTableSlot *old)
{
    bool isnull = true;
    Datum before = TupIsNull(old) ? (Datum)0 : slot_getattr(old, number, &isnull);

    return !isnull && datumIsEqual(value, before, false, -1);
}

/* This neither fetches nor flattens the value. */
static inline bool
may_change(const Column *column, TupleTableSlot *row)
{
    bool isnull;
    Datum value = slot_getattr(row, column->number, &isnull);

    if (isnull)
        return false;
    if (column->type.is_map)
        return !is_plain(value) || !has_packed_format(bytes_of_plain(value));
    return may_change_form(false, VARATT_IS_EXTERNAL(DatumGetPointer(value))
                                      ? whole_size(value)
                                      : VARSIZE_ANY(DatumGetPointer(value)));
}

bool
has_map_column(const Columns *columns)
{
    return columns->has_map;
}

bool
may_have_values_to_store(const Columns *columns, TupleTableSlot *row)
{
    if (!columns->has_map && is_short_row(row))
        return false;
    for (int i = 0; i < columns->count; i++)
        if (may_change(&columns->list[i], row))
            return true;
    return false;
}

static pg_noinline Datum *
changed_values(Columns *columns, TupleTableSlot *row, TupleTableSlot *old)
{
    Size size = row->tts_tupleDescriptor->natts * sizeof(Datum);
    Datum *values = NULL;

    for (Column *column = columns->list; column < columns->list + columns->count; column++)
    {
        Datum value;
        Datum stored;

        if (!may_change(column, row))
            continue;
        value = row->tts_values[column->number - 1];
        if (is_unchanged(value, column->number, old))
            continue;
        stored = form_to_store(value, &column->type, MODIFIER_NONE);
        if (stored == value)
            continue;
        if (values == NULL)
        {
            slot_getallattrs(row);
            values = memcpy(palloc(size), row->tts_values, size);
        }
        values[column->number - 1] = stored;
    }
    return values;
}

Datum *
values_to_store(Columns *columns, TupleTableSlot *row, TupleTableSlot *old)
{
    return !columns->has_map && is_short_row(row) ? NULL : changed_values(columns, row, old);
}
