#include "postgres.h"

#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"

#include "call/element_cast.h"
#include "catalog/types.h"
#include "hooks/stored_literals.h"

bool
reading_can_change(Oid type)
{
    Oid input;
    Oid unused;

    getTypeInputInfo(getBaseType(type), &input, &unused);
    return func_volatile(input) != PROVOLATILE_IMMUTABLE;
}

static bool
is_text_literal(const Node *value)
{
    return IsA(value, Const) && exprType(value) == TEXTOID && !((const Const *)value)->constisnull;
}

/* That of the first exparray among the types, under any domains; or InvalidOid. */
static Oid
element_among(const Oid *types, int count)
{
    for (int i = 0; i < count; i++)
    {
        Oid element = exparray_element_of(types[i]);

        if (OidIsValid(element))
            return getBaseType(element);
    }
    return InvalidOid;
}

Node *
with_literals_cast(const FuncExpr *call)
{
    Oid *declared;
    int count;
    Oid element;
    FuncExpr *result = NULL;

    get_func_signature(call->funcid, &declared, &count);
    element = element_among(declared, count);
    if (!OidIsValid(element) || !reading_can_change(element))
        return NULL;
    for (int i = 0; i < count; i++)
    {
        Node *argument = list_nth(call->args, i);

        if (declared[i] != ANYCOMPATIBLEOID || !is_text_literal(argument))
            continue;
        if (result == NULL)
            result = copyObject(unconstify(FuncExpr *, call));
        lfirst(list_nth_cell(result->args, i)) = cast_by_text(argument, element);
    }
    return (Node *)result;
}
