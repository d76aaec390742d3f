/* The elements that compare in a given way with a value. */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/numeric.h"

#include "call/call_site.h"
#include "elements/comparer.h"
#include "elements/numbers.h"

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

static bool
is_about_equality(Comparison comparison)
{
    return comparison == COMPARISON_EQUAL || comparison == COMPARISON_NOT_EQUAL;
}

static bool
allows(Comparison comparison, int order)
{
    return comparison & (order < 0    ? COMPARISON_LESS
                         : order == 0 ? COMPARISON_EQUAL
                                      : COMPARISON_GREATER);
}

static bool
holds(const Comparer *comparer, Datum element, Comparison comparison, Datum value)
{
    if (is_about_equality(comparison))
        return equal_values(comparer, element, value) == (comparison == COMPARISON_EQUAL);
    return allows(comparison, compare_values(comparer, element, value));
}

static void
add_matches(Builder *builder, const Comparer *comparer, const View *view, Comparison comparison,
            Datum value)
{
    if (comparer->kernel != KERNEL_NONE)
    {
        KernelKey key = kernel_key(&view->type, value);

        /* The kernel fills slots past those in use, and then says how many to take. */
        builder_add_slots(builder, kernel_filter(comparer->kernel, view->slots, view->totals.count,
                                                 comparison, &key, builder_add_slots(builder, 0)));
        return;
    }
    for (int32 i = 0; i < view->totals.count; i++)
    {
        check_interrupts_at(i);
        if (holds(comparer, view_value(view, i), comparison, value))
            builder_add_element(builder, view, i);
    }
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

static void
add_wider_matches(Builder *builder, const CallSite *site, const View *view, Comparison comparison,
                  Datum value)
{
    KernelType wider = kernel_for_number(site->sought->type);

    if (site->sought->type == NUMERICOID)
        value = PointerGetDatum(PG_DETOAST_DATUM(value));
    for (int32 i = 0; i < view->totals.count; i++)
    {
        check_interrupts_at(i);
        if (allows(comparison,
                   compare_with_wider(site->element.kernel, view_value(view, i), wider, value)))
            builder_add_element(builder, view, i);
    }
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

SQL_FUNCTION(exparray_filter)
{
    CallSite *site = call_site(fcinfo, 0);
    Comparison comparison = arg_comparison(fcinfo, 1);
    Comparer comparer =
        arg_comparer(fcinfo, is_about_equality(comparison) ? NEEDS_EQUALITY : NEEDS_ORDER);
    NullableDatum value = fcinfo->args[2];
    bool is_element = !site->is_loose || convert_to_element(fcinfo, site, &value);
    View view;
    Builder builder;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    view = arg_view(fcinfo, 0);
    view = view_without_nulls(&view);
    builder = builder_start(&view.type, view.totals.count);
    if (!is_element)
        add_wider_matches(&builder, site, &view, comparison, value.value);
    else if (!value.isnull)
        add_matches(&builder, &comparer, &view, comparison,
                    element_detoast(&view.type, value.value));
    return built_result(fcinfo, &builder, 1);
}
