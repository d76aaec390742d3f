#include "postgres.h"

#include "access/transam.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "nodes/primnodes.h"

#include "catalog/column.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"

static Oid
type_named_by(Node *expression)
{
    const Const *constant = (const Const *)strip_implicit_coercions(expression);

    if (!IsA(constant, Const) || constant->consttype != REGTYPEOID || constant->constisnull)
        return InvalidOid;
    return DatumGetObjectId(constant->constvalue);
}

static MapParts
read_parts(Oid type)
{
    Oid input = oid_column(TYPEOID, type, Anum_pg_type_typinput);
    const char *text;
    const List *defaults;
    MapParts parts;

    if (!has_symbol(input, "expmap_in") ||
        (text = text_column(PROCOID, input, Anum_pg_proc_proargdefaults)) == NULL)
        return (MapParts){0};
    defaults = stringToNode(text);
    parts = (MapParts){type_named_by(linitial(defaults)), type_named_by(llast(defaults))};
    return list_length(defaults) == 2 && OidIsValid(parts.key) && OidIsValid(parts.value)
               ? parts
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

    if (type < FirstNormalObjectId)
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
