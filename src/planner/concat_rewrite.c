/* "a || x" becomes exparray_append, exparray_prepend or exparray_cat, and a cast. */
#include "postgres.h"

#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"

#include "catalog/types.h"
#include "planner/rewrite.h"

static Node *
rewrite_concat(const FuncExpr *call)
{
    Oid type = call->funcresulttype;
    bool is_append = getBaseType(exprType(linitial(call->args))) == type;
    Node *array = as_exparray(list_nth(call->args, is_append ? 0 : 1), type);
    Node *other = list_nth(call->args, is_append ? 1 : 0);
    Node *converted = as_element(other, exparray_element_of(type));
    const char *name = is_append ? "exparray_append" : "exparray_prepend";

    if (converted == NULL)
    {
        converted = as_exparray(other, type);
        name = "exparray_cat";
    }
    if (converted == NULL)
        refuse_operand("concatenate", other, type);
    return call_of_type(call, type, name,
                        is_append ? list_make2(array, converted) : list_make2(converted, array));
}

REWRITTEN_FUNCTION(exparray_concat, rewrite_concat);
