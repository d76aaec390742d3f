/* The elements that compare in a given way with a value, or their subscripts. */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/numeric.h"

#include "call/call_site.h"
#include "elements/matches.h"
#include "numbers/numbers.h"
#include "values/pieces.h"

static Comparison
arg_comparison(FunctionCallInfo fcinfo, int argno)
{
    static const char *const names[] = {
        [COMPARISON_EQUAL] = "=",   [COMPARISON_NOT_EQUAL] = "<>",
        [COMPARISON_LESS] = "<",    [COMPARISON_LESS_OR_EQUAL] = "<=",
        [COMPARISON_GREATER] = ">", [COMPARISON_GREATER_OR_EQUAL] = ">=",
    };
    const char *name = TextDatumGetCString(arg_required(fcinfo, argno, "operator"));

    for (int comparison = COMPARISON_LESS; comparison < (int)lengthof(names); comparison++)
        if (strcmp(name, names[comparison]) == 0)
            return (Comparison)comparison;
    ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("unrecognized comparison operator \"%s\"", name),
                    errhint("Use =, <>, <, <=, > or >=.")));
    pg_unreachable();
}

/* As SQL compares an element with a number of a wider type. KERNEL_NONE stands for numeric. */
static int
compare_with_wider(KernelType type, Datum element, KernelType wider, Datum value)
{
    Numeric widened;
    int order;

    if (kernel_is_float(wider))
        return float8_cmp_internal(number_as_float8(type, element), number_as_float8(wider, value));
    if (wider != KERNEL_NONE)
        return THREE_WAY(number_as_int64(type, element), number_as_int64(wider, value));
    widened = int64_to_numeric(number_as_int64(type, element));
    order = DatumGetInt32(DirectFunctionCall2(numeric_cmp, NumericGetDatum(widened), value));
    pfree(widened);
    return order;
}

/* Gives the value the element type and returns true, or leaves a number that this cannot hold. */
static bool
convert_to_element(FunctionCallInfo fcinfo, CallSite *site, NullableDatum *value)
{
    const LooseArgument *loose;
    Datum narrowed = value->value;

    if (site->sought == NULL)
        site->sought = loose_argument_to_seek(fcinfo, 2, site->element.type.oid);
    loose = site->sought;
    if (loose->conversion == CONVERT_ELEMENTS && loose->type != NUMERICOID &&
        kernel_for_number(loose->type) == KERNEL_NONE)
        refuse_element_type(loose->type, site->element.type.oid);
    if (value->isnull || loose->conversion == CONVERT_NOTHING)
        return true;
    if (loose->conversion == CONVERT_BY_CAST)
        *value = element_cast_apply(&loose->cast, value->value, false);
    else if (loose->conversion == CONVERT_INTEGER && loose_narrow_integer(loose, &narrowed))
        value->value = narrowed;
    else
        return false;
    return true;
}

typedef struct Condition
{
    Comparison comparison;
    Comparer comparer;
    NullableDatum value;
    bool is_wider;    /* the value is a number that no element can hold */
    KernelType wider; /* its type, then */
} Condition;

static Condition
arg_condition(FunctionCallInfo fcinfo)
{
    CallSite *site = call_site(fcinfo, 0);
    Condition condition = {.comparison = arg_comparison(fcinfo, 1), .value = fcinfo->args[2]};

    condition.comparer = arg_comparer(
        fcinfo, is_about_equality(condition.comparison) ? NEEDS_EQUALITY : NEEDS_ORDER);
    condition.is_wider = site->is_loose && !convert_to_element(fcinfo, site, &condition.value);
    if (!condition.is_wider)
        condition.value = detoasted(&site->element.type, condition.value);
    else if ((condition.wider = kernel_for_number(site->sought->type)) == KERNEL_NONE)
        condition.value.value = PointerGetDatum(PG_DETOAST_DATUM(condition.value.value));
    return condition;
}

/* For a number that no element can hold. */
static bool
is_met_by_wider(const Condition *condition, Datum element)
{
    int order = compare_with_wider(condition->comparer.kernel, element, condition->wider,
                                   condition->value.value);

    return allows(condition->comparison, THREE_WAY(order, 0));
}

SQL_FUNCTION(exparray_filter)
{
    Condition condition = arg_condition(fcinfo);
    Pieces pieces;
    const View *piece = &pieces.view;
    Builder builder;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    pieces_open(&pieces, PG_GETARG_DATUM(0), arg_type(fcinfo, 0));
    builder = builder_start(&piece->type, pieces.count - piece->totals.null_count);
    while (!condition.value.isnull && pieces_next(&pieces))
        if (!condition.is_wider)
            add_matches(&builder, &condition.comparer, piece, condition.comparison,
                        condition.value.value);
        else
            for (int32 i = 0; i < piece->totals.count; i++)
            {
                check_interrupts_at(i);
                if (is_met_by_wider(&condition, view_value(piece, i)))
                    builder_add_element(&builder, piece, i);
            }
    return built_result(fcinfo, &builder, 1);
}

/* Writes each subscript, and keeps it or not, as add_matches does with slots. */
static int32
write_subscripts(const Condition *condition, View view, int32 *subscripts)
{
    Pivot pivot =
        condition->is_wider ? (Pivot){0} : pivot_of(&condition->comparer, condition->value.value);
    int32 kept = 0;

    if (condition->comparer.kernel != KERNEL_NONE && !condition->is_wider)
    {
        KernelKey key = kernel_key(&view.type, condition->value.value);

        return kernel_where(condition->comparer.kernel, view.slots, view_nulls(&view),
                            view.totals.count, condition->comparison, &key, view.lower, subscripts);
    }
    for (int32 i = 0; i < view.totals.count; i++)
    {
        check_interrupts_at(i);
        if (view_is_null(&view, i))
            continue;
        subscripts[kept] = view.lower + i;
        kept += condition->is_wider ? is_met_by_wider(condition, view_value(&view, i))
                                    : holds(view_value(&view, i), condition->comparison, &pivot);
    }
    return kept;
}

SQL_FUNCTION(exparray_where)
{
    Condition condition = arg_condition(fcinfo);
    ElementType result_type = element_type_lookup(INT4OID);
    View view;
    Builder builder;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    view = arg_view(fcinfo, 0);
    builder = builder_start(&result_type, view.totals.count);
    if (!condition.value.isnull)
        builder_add_slots(
            &builder, write_subscripts(&condition, view, (int32 *)builder_add_slots(&builder, 0)));
    return built_result(fcinfo, &builder, 1);
}
