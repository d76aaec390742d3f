/*
 * Beside the overloads of exparray_compat, the server would find array_append('{1}', 2) ambiguous.
 * A further overload takes the untyped literal as text, and becomes the built-in call again.
 */
#include "postgres.h"

#include "access/transam.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "compat/literal_rewrite.h"
#include "elements/cast.h"
#include "planner/rewrite.h"

/* A constant is read here, as the parser would have read it, so the call can be immutable. */
static Node *
read_as_array(Node *value, Oid type)
{
    const Const *constant = (const Const *)value;
    Oid input;
    Oid parameter;
    Datum array = (Datum)0;
    int level;

    if (!IsA(value, Const))
        return cast_expression(value, type, COERCION_EXPLICIT);
    getTypeInputInfo(type, &input, &parameter);
    level = literals_begin();
    if (!constant->constisnull)
        array =
            OidInputFunctionCall(input, TextDatumGetCString(constant->constvalue), parameter, -1);
    literals_end(level);
    return (Node *)makeConst(type, -1, get_typcollation(type), -1, array, constant->constisnull,
                             false);
}

Oid
array_type_of_literal(const Oid *declared, const List *arguments)
{
    for (int i = 0; i < list_length(arguments); i++)
        if (declared[i] == ANYCOMPATIBLEOID)
            return get_array_type(exprType(list_nth(arguments, i)));
        else if (declared[i] == ANYCOMPATIBLEARRAYOID)
            return exprType(list_nth(arguments, i));
    return TEXTARRAYOID;
}

static Node *
rewrite_literal_call(const FuncExpr *call)
{
    Oid *declared;
    int count;
    Oid array_type;
    FuncExpr *builtin = copyObject(unconstify(FuncExpr *, call));

    get_func_signature(call->funcid, &declared, &count);
    array_type = array_type_of_literal(declared, call->args);
    if (!OidIsValid(array_type))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_OBJECT),
                        errmsg("could not find an array type for the element")));

    for (int i = 0; i < count; i++)
        if (declared[i] == TEXTOID)
        {
            declared[i] = ANYCOMPATIBLEARRAYOID;
            lfirst(list_nth_cell(builtin->args, i)) =
                read_as_array(list_nth(call->args, i), array_type);
        }
    builtin->funcid = GetSysCacheOid3(
        PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(get_func_name(call->funcid)),
        PointerGetDatum(buildoidvector(declared, count)), ObjectIdGetDatum(PG_CATALOG_NAMESPACE));
    if (!OidIsValid(builtin->funcid) || builtin->funcid >= FirstUnpinnedObjectId)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("there is no built-in function %s", get_func_name(call->funcid))));
    return (Node *)builtin;
}

/* To fold a call whose arguments are all constants, the planner passes the literal as a value. */
SQL_FUNCTION(exparray_literal_call)
{
    int level = literals_begin();
    Datum result = evaluate_rewritten(fcinfo, rewrite_literal_call);

    literals_end(level);
    return result;
}

SQL_FUNCTION(exparray_literal_call_support)
{
    return answer_planner(fcinfo, rewrite_literal_call);
}
