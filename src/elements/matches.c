#include "postgres.h"

#include "elements/matches.h"
#include "elements/numeric_order.h"

/* Each slot is copied, and kept or not, since a branch would often be guessed wrongly. */
static pg_attribute_always_inline int32
filter_by_pivot(const View *view, Comparison comparison, Pivot pivot, char *target, bool is_varlena)
{
    const ElementType type =
        is_varlena ? (ElementType){.width = sizeof(Datum), .length = -1} : view->type;
    const char *slots = view->slots;
    int32 count = view->totals.count;
    Size kept = 0;

    for (int32 i = 0; i < count; i++)
    {
        const char *slot = slots + (Size)i * type.width;

        check_interrupts_at(i);
        slot_copy(target + kept * type.width, slot, type.width);
        kept += holds(slot_load(&type, slot), comparison, &pivot);
    }
    return (int32)kept;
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
    builder_add_slots(builder, element_is_varlena(&view->type)
                                   ? filter_by_pivot(view, comparison, pivot_of(comparer, value),
                                                     builder_add_slots(builder, 0), true)
                                   : filter_by_pivot(view, comparison, pivot_of(comparer, value),
                                                     builder_add_slots(builder, 0), false));
}
