#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/scratch.h"
#include "catalog/reference_types.h"
#include "catalog/types.h"
#include "elements/cast.h"
#include "elements/hidden_functions.h"
#include "elements/number_cast.h"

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

    return !cast_reads_reference(source, element) &&
           can_coerce_type(1, &source, &element,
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

static bool
is_literal_that_can_change(const Node *value, Oid target)
{
    return exprType(value) == UNKNOWNOID &&
           !(IsA(value, Const) && ((const Const *)value)->constisnull) &&
           type_reading_can_change(target);
}

bool
is_cast_at_run_time(const Node *value, Oid target)
{
    const List *values;
    const List *types;

    if (exprType(value) != RECORDOID || !type_is_rowtype(target))
        return false;
    if (!IsA(value, RowExpr))
        return true;
    values = ((const RowExpr *)value)->args;
    types = fields_of_composite(getBaseType(target));
    for (int i = 0; i < Min(list_length(values), list_length(types)); i++)
        if (is_cast_at_run_time(list_nth(values, i), list_nth_oid(types, i)) ||
            is_literal_that_can_change(list_nth(values, i), list_nth_oid(types, i)))
            return true;
    return false;
}

/* The fields of a ROW(...) may be literals. */
static Node *
coerce(Node *value, Oid target, int32 modifier, CoercionContext context)
{
    int level = literals_begin();
    Node *cast = coerce_to_target_type(NULL, value, exprType(value), target, modifier, context,
                                       COERCE_EXPLICIT_CAST, -1);

    literals_end(level);
    if (cast != NULL)
        collate_cast(cast, value);
    watch_hidden_functions(cast, value);
    return cast;
}

Node *
cast_expression(Node *value, Oid target, CoercionContext context)
{
    return is_cast_at_run_time(value, target) ? NULL : coerce(value, target, -1, context);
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

/* A compiled check of a domain would miss a constraint that is added later. */
static ElementCast
checked_against(Oid domain, ElementCast cast)
{
    cast.domain = domain;
    cast.domain_state = palloc0(sizeof(void *));
    return cast;
}

static ElementCast
compile_or_refuse(Node *cast, Oid source, Oid target)
{
    if (cast == NULL)
        ereport(ERROR, (errcode(ERRCODE_CANNOT_COERCE),
                        errmsg("cannot cast type %s to %s", format_type_be(source),
                               format_type_be(target))));
    if (IsA(cast, CoerceToDomain))
        return checked_against(target, compile((Node *)((CoerceToDomain *)cast)->arg));
    return compile(cast);
}

static ElementCast
cast_of_record(Oid target)
{
    Oid composite = getBaseType(target);
    ElementCast cast = {.context = CreateStandaloneExprContext(),
                        .record = record_cast_create(composite)};

    return composite != target ? checked_against(target, cast) : cast;
}

ElementCast
element_cast_create(Oid source, Oid target, Oid collation)
{
    Oid base = getBaseType(source);
    Node *cast;
    ElementCast compiled;

    if (source == RECORDOID && type_is_rowtype(target))
        return cast_of_record(target);
    cast = cast_of_placeholder(source, target, collation, COERCION_ASSIGNMENT);
    if (cast == NULL)
        cast = cast_of_placeholder(source, target, collation, COERCION_EXPLICIT);
    compiled = compile_or_refuse(cast, source, target);
    if (is_number_type(base) && is_number_type(target) && base != target)
        compiled.number_type = base;
    return compiled;
}

ElementCast
field_cast_create(Oid source, Oid target, int32 modifier)
{
    ElementCast cast;

    if (source == RECORDOID && type_is_rowtype(target))
        return cast_of_record(target);
    cast = compile_or_refuse(
        coerce(placeholder(source, InvalidOid), target, modifier, COERCION_PLPGSQL), source,
        target);
    cast.reads_text = source == TEXTOID;
    return cast;
}

ElementCast
element_cast_by_text(Oid source, Oid target)
{
    ElementCast cast = compile(cast_by_text(placeholder(source, InvalidOid), target));

    cast.reads_text = true;
    return cast;
}

Builder
cast_elements(const ElementCast *cast, const View *source, const ElementType *type)
{
    Builder builder = builder_start(type, source->totals.count);
    Scratch scratch;

    if (OidIsValid(cast->number_type) && is_number_type(type->oid))
    {
        if (cast_numbers(&builder, cast->number_type, source))
            return builder;
        builder.count = 0;
    }
    scratch = scratch_start();
    for (int32 i = 0; i < source->totals.count; i++)
    {
        scratch_enter(&scratch);
        builder_add_made(&builder, &scratch,
                         element_cast_apply(cast, view_value(source, i), view_is_null(source, i)));
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
    return builder;
}
