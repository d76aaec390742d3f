#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/element_cast.h"
#include "core/compat.h"

/* Gives the new nodes above value the collations that the parser would. */
static void
collate_cast(Node *node, const Node *value)
{
    Node *operand;
    Oid collation;

    if (node == value || IsA(node, Const))
        return;
    if (IsA(node, FuncExpr))
        operand = linitial(((FuncExpr *)node)->args);
    else if (IsA(node, RelabelType))
        operand = (Node *)((RelabelType *)node)->arg;
    else if (IsA(node, CoerceViaIO))
        operand = (Node *)((CoerceViaIO *)node)->arg;
    else if (IsA(node, CoerceToDomain))
        operand = (Node *)((CoerceToDomain *)node)->arg;
    else if (IsA(node, ArrayCoerceExpr))
        operand = (Node *)((ArrayCoerceExpr *)node)->arg;
    else
        return;

    collate_cast(operand, value);
    collation = exprCollation(operand);
    exprSetInputCollation(node, collation);
    if (type_is_collatable(exprType(node)))
        exprSetCollation(node,
                         OidIsValid(collation) ? collation : get_typcollation(exprType(node)));
}

Node *
cast_expression(Node *value, Oid target, CoercionContext context)
{
    Node *cast = coerce_to_target_type(NULL, value, exprType(value), target, -1, context,
                                       COERCE_EXPLICIT_CAST, -1);

    if (cast != NULL)
        collate_cast(cast, value);
    return cast;
}

static Node *
cast_of_placeholder(Oid source, Oid target, Oid collation, CoercionContext context)
{
    CaseTestExpr *value = makeNode(CaseTestExpr);

    value->typeId = source;
    value->typeMod = -1;
    value->collation = OidIsValid(collation) ? collation : get_typcollation(source);
    return cast_expression((Node *)value, target, context);
}

ElementCast
element_cast_create(Oid source, Oid target, Oid collation)
{
    Node *cast = cast_of_placeholder(source, target, collation, COERCION_ASSIGNMENT);

    if (cast == NULL)
        cast = cast_of_placeholder(source, target, collation, COERCION_EXPLICIT);
    if (cast == NULL)
        ereport(ERROR, (errcode(ERRCODE_CANNOT_COERCE),
                        errmsg("cannot cast type %s to %s", format_type_be(source),
                               format_type_be(target))));
    return (ElementCast){ExecInitExpr(expression_planner((Expr *)cast), NULL),
                         CreateStandaloneExprContext()};
}

/* The server calls some output functions immutable that depend on a setting. */
static const char *
volatility_of(Node *cast)
{
    if (contain_volatile_functions(cast))
        return "VOLATILE";
    return contain_mutable_functions(cast) || IsA(cast, CoerceViaIO) ? "STABLE" : "IMMUTABLE";
}

SQL_FUNCTION(exparray_element_cast)
{
    Oid source = PG_GETARG_OID(0);
    Oid target = PG_GETARG_OID(1);
    Node *assignment = cast_of_placeholder(source, target, InvalidOid, COERCION_ASSIGNMENT);
    Node *cast = cast_of_placeholder(source, target, InvalidOid, COERCION_EXPLICIT);
    Datum values[2];
    bool nulls[lengthof(values)] = {false};
    TupleDesc row_type;

    if (cast == NULL)
        PG_RETURN_NULL();
    values[0] = BoolGetDatum(assignment != NULL);
    values[1] = CStringGetTextDatum(volatility_of(cast));
    get_call_result_type(fcinfo, NULL, &row_type);
    return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(row_type), values, nulls));
}
