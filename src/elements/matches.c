#include "postgres.h"

#include "elements/matches.h"
#include "elements/numeric_order.h"

void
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
    if (view->type.is_numeric)
    {
        builder_add_slots(builder, filter_numerics(view, comparison, value,
                                                   (Datum *)builder_add_slots(builder, 0)));
        return;
    }
    for (int32 i = 0; i < view->totals.count; i++)
    {
        check_interrupts_at(i);
        if (holds(comparer, view_value(view, i), comparison, value))
            builder_add_element(builder, view, i);
    }
}
