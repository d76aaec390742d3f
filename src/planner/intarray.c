/*
 * With intarray, + appends to an int4[] and - removes from it. On an exparray_int4 both are
 * arithmetic, so a converted column would silently get other values. Those spellings are therefore
 * refused while intarray is installed, and otherwise planned as the arithmetic.
 *
 * Relies on the server: the planner calls the function that an OpExpr names, without looking at the
 * operator again, and a new operator makes it drop every cached plan.
 */
#include "postgres.h"

#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/restoring.h"
#include "catalog/own_objects.h"
#include "elements/cast.h"
#include "planner/rewrite.h"

/* An operator, and the functions that say what it may mean. */
typedef struct Spelling
{
    const char *name;
    const char *arithmetic;
    const char *arithmetic_with_number; /* the C function */
    const char *intarray_with_number;
    const char *intarray_with_array;
} Spelling;

static void
refuse_beside_intarray(const Spelling *spelling, bool has_number)
{
    if (OidIsValid(get_extension_oid("intarray", true)) && !is_restoring_dump())
        ereport(
            ERROR,
            (errcode(ERRCODE_AMBIGUOUS_FUNCTION),
             errmsg("operator %s could mean %s or %s while intarray is installed", spelling->name,
                    has_number ? spelling->intarray_with_number : spelling->intarray_with_array,
                    spelling->arithmetic),
             errhint("Call the first for what intarray does, or the second for arithmetic on "
                     "each element.")));
}

static Node *
as_int8(Node *number)
{
    Node *cast = cast_expression(number, INT8OID, COERCION_IMPLICIT);

    return IsA(number, Const) ? eval_const_expressions(NULL, cast) : cast;
}

/* An operator, so that it matches the indexes that releases up to 1.2 made of the same spelling. */
static Node *
arithmetic_operator(const Spelling *spelling, Oid type, Node *left, Node *right, bool has_number)
{
    Oid schema = schema_of_functions(type);
    Oid right_type = has_number ? INT8OID : type;
    Oid function =
        function_in_schema(schema, spelling->arithmetic, list_make2_oid(type, right_type));
    Oid operator_oid = GetSysCacheOid4(OPERNAMENSP, Anum_pg_operator_oid,
                                       CStringGetDatum(spelling->name), ObjectIdGetDatum(type),
                                       ObjectIdGetDatum(right_type), ObjectIdGetDatum(schema));
    OpExpr *result;

    if (!has_symbol(function,
                    has_number ? spelling->arithmetic_with_number : spelling->arithmetic) ||
        !OidIsValid(function_of_own_operator(operator_oid, type)))
        ereport(ERROR,
                (errcode(ERRCODE_UNDEFINED_FUNCTION),
                 errmsg("type %s lacks its %s", format_type_be(type), spelling->arithmetic)));
    result = (OpExpr *)make_opclause(operator_oid, type, false, (Expr *)left,
                                     (Expr *)(has_number ? as_int8(right) : right), InvalidOid,
                                     InvalidOid);
    result->opfuncid = function;
    return (Node *)result;
}

static Node *
rewrite_spelling(const Spelling *spelling, const FuncExpr *call)
{
    Oid *declared;
    int count;
    Oid type = get_func_signature(call->funcid, &declared, &count);
    bool has_number = is_integer_type(declared[1]);

    refuse_beside_intarray(spelling, has_number);
    if (declared[0] == INT4ARRAYOID || declared[1] == INT4ARRAYOID)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("operator does not exist: %s %s %s", format_type_be(declared[0]),
                               spelling->name, format_type_be(declared[1])),
                        errhint("Cast the built-in array to %s.", format_type_be(type))));
    return arithmetic_operator(spelling, type, linitial(call->args), lsecond(call->args),
                               has_number);
}

static Node *
rewrite_plus(const FuncExpr *call)
{
    static const Spelling plus = {"+", "exparray_add", "exparray_add_number_right",
                                  "exparray_append", "exparray_cat"};

    return rewrite_spelling(&plus, call);
}

static Node *
rewrite_minus(const FuncExpr *call)
{
    static const Spelling minus = {"-", "exparray_subtract", "exparray_subtract_number_right",
                                   "exparray_remove", "exparray_except"};

    return rewrite_spelling(&minus, call);
}

REWRITTEN_FUNCTION(exparray_plus, rewrite_plus);
REWRITTEN_FUNCTION(exparray_minus, rewrite_minus);
