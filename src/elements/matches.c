#include "postgres.h"

#include "elements/matches.h"
#include "elements/numeric_order.h"

/* Each slot is copied, and kept or not, since a branch would often be guessed wrongly. */
static int32
filter_by_pivot(const View *whole, Comparison comparison, Pivot pivot, char *target)
{
    View view = *whole;
    int32 kept = 0;

    for (int32 i = 0; i < view.totals.count; i++)
    {
        check_interrupts_at(i);
        slot_copy(target + (Size)kept * view.type.width, view_slot(&view, i), view.type.width);
        kept += holds(view_value(&view, i), comparison, &pivot);
    }
    return kept;
}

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
    builder_add_slots(builder, filter_by_pivot(view, comparison, pivot_of(comparer, value),
                                               builder_add_slots(builder, 0)));
}
