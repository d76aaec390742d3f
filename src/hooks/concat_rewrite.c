/*
 * "a || x" where x is not declared as the element type.
 *
 * An operator on (exparray_int8, int8) would capture 'n=' || 5::int8 throughout the database, so
 * ours take anynonarray or anyarray. The planner then replaces each call with exparray_append,
 * exparray_prepend or exparray_cat, and a cast.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "parser/parse_func.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"

static bool
is_integer(Oid type)
{
    Oid element = get_base_element_type(type);
    Oid base = getBaseType(OidIsValid(element) ? element : type);

    return base == INT2OID || base == INT4OID || base == INT8OID;
}

static Node *
cast(Node *value, Oid target, CoercionContext context)
{
    Node *result = coerce_to_target_type(NULL, value, exprType(value), target, -1, context,
                                         COERCE_IMPLICIT_CAST, -1);

    /* Only the new node at the top can lack a collation. */
    if (result != NULL && result != value && type_is_collatable(target))
        exprSetCollation(result, exprCollation(value));
    return result;
}

/*
 * A built-in array would widen to take the value; ours cannot. So we allow the casts that need no
 * asking, and those between integers, which give the same number or fail.
 */
static Node *
cast_without_loss(Node *value, Oid target)
{
    bool are_integers = is_integer(exprType(value)) && is_integer(target);

    return cast(value, target, are_integers ? COERCION_ASSIGNMENT : COERCION_IMPLICIT);
}

static Oid
sibling_function(Oid function, const char *name, const List *arguments)
{
    Oid types[2] = {exprType(linitial(arguments)), exprType(lsecond(arguments))};
    char *schema = get_namespace_name(get_func_namespace(function));

    return LookupFuncName(list_make2(makeString(schema), makeString(pstrdup(name))), 2, types,
                          false);
}

static Node *
rewrite(const FuncExpr *call)
{
    Oid type = call->funcresulttype;
    Oid element = exparray_element_of(type);
    bool is_append = getBaseType(exprType(linitial(call->args))) == type;
    Node *array = cast(list_nth(call->args, is_append ? 0 : 1), type, COERCION_IMPLICIT);
    Node *other = list_nth(call->args, is_append ? 1 : 0);
    Node *converted = cast_without_loss(other, element);
    const char *name = is_append ? "exparray_append" : "exparray_prepend";
    List *arguments;

    if (converted == NULL && OidIsValid(get_base_element_type(exprType(other))))
    {
        converted = cast_without_loss(other, get_array_type(element));
        converted = converted != NULL ? cast(converted, type, COERCION_ASSIGNMENT) : NULL;
        name = "exparray_cat";
    }
    if (converted == NULL)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("cannot concatenate type %s with %s",
                               format_type_be(exprType(other)), format_type_be(type)),
                        errhint("Cast the elements to %s.", format_type_be(element))));

    arguments = is_append ? list_make2(array, converted) : list_make2(converted, array);
    return (Node *)makeFuncExpr(sibling_function(call->funcid, name, arguments), type, arguments,
                                call->funccollid, call->inputcollid, COERCE_EXPLICIT_CALL);
}

SQL_FUNCTION(exparray_concat_support)
{
    const SupportRequestSimplify *request = (SupportRequestSimplify *)PG_GETARG_POINTER(0);

    if (!IsA(request, SupportRequestSimplify))
        PG_RETURN_POINTER(NULL);
    PG_RETURN_POINTER(eval_const_expressions(request->root, rewrite(request->fcall)));
}

/* Reached only where no planner has seen the call, as when it is named in CREATE AGGREGATE. */
SQL_FUNCTION(exparray_concat)
{
    ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    errmsg("exparray_concat can only be called in an expression"),
                    errhint("Use exparray_append, exparray_prepend or exparray_cat.")));
    PG_RETURN_NULL();
}

SQL_FUNCTION(exparray_append_to_builtin)
{
    return array_append(fcinfo);
}

SQL_FUNCTION(exparray_prepend_to_builtin)
{
    return array_prepend(fcinfo);
}
