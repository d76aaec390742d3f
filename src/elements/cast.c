#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "elements/cast.h"

bool
is_integer_type(Oid type)
{
    Oid base = getBaseType(type);

    return base == INT2OID || base == INT4OID || base == INT8OID;
}

bool
casts_without_loss(Oid source, Oid element)
{
    bool are_alike =
        (is_integer_type(source) && is_integer_type(element)) ||
        (TypeCategory(source) == TYPCATEGORY_STRING && TypeCategory(element) == TYPCATEGORY_STRING);

    return can_coerce_type(1, &source, &element,
                           are_alike ? COERCION_ASSIGNMENT : COERCION_IMPLICIT);
}

void
refuse_element_type(Oid source, Oid element)
{
    ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                    errmsg("cannot use type %s as an element of type %s", format_type_be(source),
                           format_type_be(element)),
                    errhint("Cast it to %s.", format_type_be(element))));
    pg_unreachable();
}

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

static Node *
cast_by_text(Node *value, Oid target)
{
    CoerceViaIO *cast = makeNode(CoerceViaIO);

    cast->arg = (Expr *)value;
    cast->resulttype = target;
    cast->resultcollid = get_typcollation(target);
    cast->coerceformat = COERCE_EXPLICIT_CAST;
    cast->location = -1;
    return (Node *)cast;
}

/* Outside the parser, the server can cast no record but a ROW(...) of other things. */
static bool
needs_parser(const Node *value)
{
    const ListCell *cell;

    if (!IsA(value, RowExpr))
        return exprType(value) == RECORDOID;
    foreach (cell, ((const RowExpr *)value)->args)
        if (needs_parser(lfirst(cell)))
            return true;
    return false;
}

Node *
cast_expression(Node *value, Oid target, CoercionContext context)
{
    Node *cast;

    if (needs_parser(value))
        return type_is_rowtype(target) ? cast_by_text(value, target) : NULL;
    cast = coerce_to_target_type(NULL, value, exprType(value), target, -1, context,
                                 COERCE_EXPLICIT_CAST, -1);
    if (cast != NULL)
        collate_cast(cast, value);
    return cast;
}

static Node *
placeholder(Oid type, Oid collation)
{
    CaseTestExpr *value = makeNode(CaseTestExpr);

    value->typeId = type;
    value->typeMod = -1;
    value->collation = OidIsValid(collation) ? collation : get_typcollation(type);
    return (Node *)value;
}

Node *
cast_of_placeholder(Oid source, Oid target, Oid collation, CoercionContext context)
{
    return cast_expression(placeholder(source, collation), target, context);
}

static ElementCast
compile(Node *cast)
{
    return (ElementCast){.expression = ExecInitExpr(expression_planner((Expr *)cast), NULL),
                         .context = CreateStandaloneExprContext()};
}

ElementCast
element_cast_create(Oid source, Oid target, Oid collation)
{
    Node *cast = cast_of_placeholder(source, target, collation, COERCION_ASSIGNMENT);
    ElementCast result;

    if (cast == NULL)
        cast = cast_of_placeholder(source, target, collation, COERCION_EXPLICIT);
    if (cast == NULL)
        ereport(ERROR, (errcode(ERRCODE_CANNOT_COERCE),
                        errmsg("cannot cast type %s to %s", format_type_be(source),
                               format_type_be(target))));
    if (!IsA(cast, CoerceToDomain))
        return compile(cast);

    /* A compiled check would miss a constraint that is added later. */
    result = compile((Node *)((CoerceToDomain *)cast)->arg);
    result.domain = target;
    result.domain_state = palloc0(sizeof(void *));
    return result;
}

ElementCast
element_cast_by_text(Oid source, Oid target)
{
    return compile(cast_by_text(placeholder(source, InvalidOid), target));
}

Builder
cast_elements(const ElementCast *cast, const View *source, const ElementType *type)
{
    Builder builder = builder_start(type, source->totals.count);

    for (int32 i = 0; i < source->totals.count; i++)
    {
        NullableDatum result =
            element_cast_apply(cast, view_value(source, i), view_is_null(source, i));

        builder_add(&builder, result.isnull ? (Datum)0 : element_detoast(type, result.value),
                    result.isnull);
    }
    return builder;
}
