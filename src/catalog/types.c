#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_attribute.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "parser/parse_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/this_command.h"
#include "catalog/types.h"

Oid
exparray_element_of(Oid type)
{
    Oid element;

    return getSubscriptingRoutines(type, &element) == &subscript_routines ? element : InvalidOid;
}

Oid
element_if_exists(Oid exparray)
{
    return oid_column(TYPEOID, exparray, Anum_pg_type_typelem);
}

List *
types_held_by(Oid collection)
{
    MapParts parts = map_parts_of(collection);
    Oid element = element_if_exists(collection);

    if (OidIsValid(parts.key))
        return list_make2_oid(parts.key, parts.value);
    return OidIsValid(element) ? list_make1_oid(element) : NIL;
}

Oid
base_type_if_exists(Oid type)
{
    Oid base;

    while (OidIsValid(base = oid_column(TYPEOID, type, Anum_pg_type_typbasetype)))
        type = base;
    return oid_column(TYPEOID, type, Anum_pg_type_oid);
}

Oid
type_in_schema(Oid schema, const char *name)
{
    return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
                           ObjectIdGetDatum(schema));
}

Oid
type_named(const TypeName *name)
{
    return LookupTypeNameOid(NULL, name, true);
}

Oid
input_function_of(Oid type)
{
    Oid input;
    Oid unused;

    getTypeInputInfo(type, &input, &unused);
    return input;
}

char *
bare_type_name(Oid type)
{
    Type row = typeidType(type);
    char *name = typeTypeName(row);

    ReleaseSysCache(row);
    return name;
}

/* Takes no lock, so that the event trigger never waits for another session's table. */
List *
field_rows_of(Oid composite)
{
    Datum relation = ObjectIdGetDatum(get_typ_typrelid(composite));
    List *rows = NIL;
    HeapTuple row;

    for (AttrNumber number = 1;
         HeapTupleIsValid(row = SearchSysCacheCopy2(ATTNUM, relation, Int16GetDatum(number)));
         number++)
        rows = lappend(rows, row);
    return rows;
}

List *
fields_of_composite(Oid composite)
{
    List *types = NIL;
    ListCell *cell;

    foreach (cell, field_rows_of(composite))
    {
        const FormData_pg_attribute *field = (Form_pg_attribute)GETSTRUCT((HeapTuple)lfirst(cell));

        if (!field->attisdropped)
            types = lappend_oid(types, field->atttypid);
    }
    return types;
}

/* The types that this one is made of. */
static List *
parts_of(Oid type)
{
    Oid element;

    switch (get_typtype(type))
    {
        case TYPTYPE_COMPOSITE:
            return fields_of_composite(type);
        case TYPTYPE_DOMAIN:
            return list_make1_oid(base_type_if_exists(type));
        case TYPTYPE_RANGE:
            return list_make1_oid(get_range_subtype(type));
        case TYPTYPE_MULTIRANGE:
            return list_make1_oid(get_multirange_range(type));
        default:
            if (is_map_type(type))
                return types_held_by(type);
            element = get_element_type(type);
            if (!OidIsValid(element))
                element = exparray_element_of(type);
            return OidIsValid(element) ? list_make1_oid(element) : NIL;
    }
}

/* At every depth, each once. The server lets a composite hold an exparray of itself. */
static List *
with_their_parts(const List *types)
{
    List *parts = list_concat_unique_oid(NIL, types);

    for (int i = 0; i < list_length(parts); i++)
        parts = list_concat_unique_oid(parts, parts_of(list_nth_oid(parts, i)));
    return parts;
}

List *
all_parts_of(Oid type)
{
    return with_their_parts(parts_of(type));
}

List *
type_and_parts(Oid type)
{
    return lcons_oid(type, all_parts_of(type));
}

Oid
part_that_came_to_hold_itself(Oid type)
{
    ListCell *cell;

    foreach (cell, all_parts_of(type))
    {
        Oid part = lfirst_oid(cell);

        if (get_typtype(part) == TYPTYPE_COMPOSITE &&
            list_member_oid(with_their_parts(fields_just_written(part)), part))
            return part;
    }
    return InvalidOid;
}

bool
type_can_change(Oid type)
{
    ListCell *cell;

    foreach (cell, type_and_parts(type))
        if (get_typtype(lfirst_oid(cell)) == TYPTYPE_COMPOSITE)
            return true;
    return false;
}

/* The input functions of containers are all stable, whatever they hold. */
bool
type_reading_can_change(Oid type)
{
    ListCell *cell;

    foreach (cell, type_and_parts(type))
    {
        Oid part = lfirst_oid(cell);

        if (get_typtype(part) == TYPTYPE_COMPOSITE ||
            (parts_of(part) == NIL &&
             func_volatile(input_function_of(part)) != PROVOLATILE_IMMUTABLE))
            return true;
    }
    return false;
}

bool
has_own_order(Oid type)
{
    return lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY)->btree_opintype == type;
}

bool
is_ordered_by_entries(Oid type)
{
    return is_map_type(type) &&
           (!has_own_order(type) ||
            has_symbol(lookup_type_cache(type, TYPECACHE_CMP_PROC)->cmp_proc, "expmap_cmp"));
}

static bool
has_own_hash(Oid type)
{
    return lookup_type_cache(type, TYPECACHE_HASH_OPFAMILY)->hash_opintype == type;
}

/* A container can do what all of its parts can. */
Abilities
type_abilities(Oid type)
{
    Abilities all = {true, true, true, true};
    List *parts = list_make1_oid(type);

    check_stack_depth();
    for (int i = 0; i < list_length(parts); i++)
    {
        Oid part = list_nth_oid(parts, i);
        bool is_exparray = OidIsValid(exparray_element_of(part));
        const TypeCacheEntry *entry;

        /* The hash of a map leaves out whatever has none. */
        if (is_ordered_by_entries(part))
        {
            Abilities value = type_abilities(map_parts_of(part).value);

            all.equal &= value.equal;
            all.ordered &= value.ordered;
            all.hash &= value.equal;
            all.hash_extended &= value.equal;
            continue;
        }

        /* An exparray has classes of its own, but they only call its element's. */
        if (type_can_change(part) && (is_exparray || !has_own_order(part)))
        {
            /* The server takes no hash that goes with another equality than the order does. */
            if (!is_exparray && has_own_hash(part))
                all.hash = all.hash_extended = false;
            parts = list_concat_unique_oid(parts, parts_of(part));
            continue;
        }
        entry = lookup_type_cache(part, DEFAULT_OPERATORS);
        all.equal &= OidIsValid(entry->eq_opr);
        all.ordered &= OidIsValid(entry->cmp_proc);
        all.hash &= OidIsValid(entry->hash_proc);
        all.hash_extended &= OidIsValid(entry->hash_extended_proc);
    }
    return all;
}
