#include "postgres.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "nodes/primnodes.h"

#include "catalog/column.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/changes.h"
#include "catalog/types.h"

Oid
step_function_of(Oid type)
{
    Oid input = oid_column(TYPEOID, type, Anum_pg_type_typinput);
    const char *defaults;
    const Const *named;

    if (!has_symbol(input, "expmap_in") ||
        (defaults = text_column(PROCOID, input, Anum_pg_proc_proargdefaults)) == NULL)
        return InvalidOid;
    named = (const Const *)strip_implicit_coercions(linitial(stringToNode(defaults)));
    return IsA(named, Const) && named->consttype == REGPROCEDUREOID
               ? DatumGetObjectId(named->constvalue)
               : InvalidOid;
}

static MapParts
read_parts(Oid type)
{
    HeapTuple row = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(step_function_of(type)));
    const oidvector *types =
        HeapTupleIsValid(row) ? &((Form_pg_proc)GETSTRUCT(row))->proargtypes : NULL;

    return types != NULL && types->dim1 == 3 ? (MapParts){types->values[1], types->values[2]}
                                             : (MapParts){0};
}

/* Only maps are remembered: a shell can become one while no function changes. */
MapParts
map_parts_of(Oid type)
{
    static struct
    {
        Oid type;
        uint32 as_of;
        MapParts parts;
    } known[61];
    uint32 now = function_changes;
    Size place = type % lengthof(known);
    MapParts parts;

    if (type < FirstUnpinnedObjectId)
        return (MapParts){0};
    if (known[place].type == type && known[place].as_of == now)
        return known[place].parts;
    parts = read_parts(type);
    if (OidIsValid(parts.key))
    {
        known[place].type = type;
        known[place].as_of = now;
        known[place].parts = parts;
    }
    return parts;
}
