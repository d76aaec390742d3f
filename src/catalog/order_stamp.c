#include "postgres.h"

#include "access/htup_details.h"
#include "access/nbtree.h"
#include "access/transam.h"
#include "catalog/pg_am.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_proc.h"
#include "commands/defrem.h"
#include "common/hashfn.h"
#include "utils/lsyscache.h"

#include "catalog/changes.h"
#include "catalog/column.h"
#include "catalog/dependents.h"
#include "catalog/order_stamp.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"

#define LARGEST_STAMP 0xFFFFFF

static Oid
own_class_of(Oid type)
{
    Oid class = is_collection_if_exists(type) ? InvalidOid : GetDefaultOpClass(type, BTREE_AM_OID);

    return class >= FirstUnpinnedObjectId ? class : InvalidOid;
}

List *
own_classes_of_key(Oid key)
{
    List *classes = NIL;
    ListCell *cell;

    foreach (cell, type_and_parts(key))
        if (OidIsValid(own_class_of(lfirst_oid(cell))))
            classes = list_append_unique_oid(classes, own_class_of(lfirst_oid(cell)));
    return classes;
}

/* By the text of its comparison and of what that is known to call, any of which can be replaced. */
static void
describe_class(StringInfo facts, Oid class)
{
    Oid type = get_opclass_input_type(class);
    List *functions =
        list_make1_oid(get_opfamily_proc(get_opclass_family(class), type, type, BTORDER_PROC));

    for (int i = 0; i < list_length(functions); i++)
    {
        Oid function = list_nth_oid(functions, i);
        const char *body = text_column(PROCOID, function, Anum_pg_proc_prosqlbody);

        if (body == NULL)
            body = text_column(PROCOID, function, Anum_pg_proc_prosrc);
        appendStringInfo(facts, "class %s;", body != NULL ? body : "");
        functions = list_concat_unique_oid(
            functions, requirements_of(ProcedureRelationId, function, ProcedureRelationId));
    }
}

/* A new field is NULL in every key that exists, so gaining one leaves the order as it was. */
static void
describe_fields(StringInfo facts, Oid composite, bool heeds_collations)
{
    ListCell *cell;

    foreach (cell, field_rows_of(composite))
    {
        const FormData_pg_attribute *field = (Form_pg_attribute)GETSTRUCT((HeapTuple)lfirst(cell));

        if (field->attisdropped)
            appendStringInfo(facts, "lost %d;", field->attnum);
        else if (heeds_collations && OidIsValid(field->attcollation) &&
                 field->attcollation != DEFAULT_COLLATION_OID)
            appendStringInfo(facts, "field %d under %u;", field->attnum, field->attcollation);
    }
}

/* Such as citext. It has no order but that of its class, which its maps keep from being dropped. */
static bool
is_scalar_of_extension(Oid type)
{
    return type >= FirstUnpinnedObjectId && get_typtype(type) == TYPTYPE_BASE &&
           types_held_by(type) == NIL;
}

static uint32
work_out_stamp(Oid key)
{
    StringInfo facts = makeStringInfo();
    bool is_compared_by_server = false;
    ListCell *cell;

    /* The parts come outermost first. Inside a container but a row, a field keeps its collation. */
    foreach (cell, type_and_parts(key))
    {
        Oid part = lfirst_oid(cell);
        Oid class = own_class_of(part);

        if (OidIsValid(class) && !is_scalar_of_extension(getBaseType(part)))
            describe_class(facts, class);
        if (get_typtype(part) == TYPTYPE_COMPOSITE)
            describe_fields(facts, part, is_compared_by_server);
        is_compared_by_server |= types_held_by(part) != NIL || type_is_range(part);
    }
    if (facts->len == 0)
        return 0;
    return 1 + hash_bytes((const unsigned char *)facts->data, facts->len) % LARGEST_STAMP;
}

uint32
key_order_stamp(Oid key)
{
    static struct
    {
        Oid key;
        uint32 stamp;
        uint64 as_of;
    } known[61];
    uint64 now = (uint64)type_changes.all << 32 | function_changes;
    Size place = key % lengthof(known);

    if (known[place].key != key || known[place].as_of != now)
    {
        watch_composites_in(key);
        known[place].stamp = work_out_stamp(key);
        known[place].key = key;
        known[place].as_of = now;
    }
    return known[place].stamp;
}
