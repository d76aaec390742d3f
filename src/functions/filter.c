/* The elements that compare in a given way with a value. */
#include "postgres.h"

#include "utils/builtins.h"

#include "call/element_comparer.h"
#include "kernels/arithmetic.h"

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
holds(const Comparer *comparer, Datum element, Comparison comparison, Datum value)
{
    int order;

    if (is_about_equality(comparison))
        return equal_values(comparer, element, value) == (comparison == COMPARISON_EQUAL);
    order = compare_values(comparer, element, value);
    return comparison & (order < 0    ? COMPARISON_LESS
                         : order == 0 ? COMPARISON_EQUAL
                                      : COMPARISON_GREATER);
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
        if (holds(comparer, view_value(view, i), comparison, value))
            builder_add_element(builder, view, i);
}

SQL_FUNCTION(exparray_filter)
{
    Comparison comparison = arg_comparison(fcinfo, 1);
    Comparer comparer =
        arg_comparer(fcinfo, is_about_equality(comparison) ? NEEDS_EQUALITY : NEEDS_ORDER);
    NullableDatum value = arg_element(fcinfo, 2, arg_type(fcinfo, 0));
    View view;
    Builder builder;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    view = arg_view(fcinfo, 0);
    view = view_without_nulls(&view);
    builder = builder_start(&view.type, view.totals.count);
    if (!value.isnull)
        add_matches(&builder, &comparer, &view, comparison, value.value);
    return as_result(fcinfo, builder_finish(&builder, 1));
}
