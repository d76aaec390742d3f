#include "postgres.h"

#include "base/view.h"
#include "kernels/flags.h"

Totals
totals_measure(const ElementType *type, const char *slots, const bool *nulls, int32 count)
{
    Totals totals = {.count = count};

    if (nulls != NULL)
        totals.null_count = count_nulls(nulls, count);
    if (element_is_varlena(type))
        for (int32 i = 0; i < count; i++)
        {
            Datum value = ((const Datum *)slots)[i];

            check_interrupts_at(i);
            if (value != (Datum)0)
                totals.payload += element_payload_size(type, value);
        }
    return totals;
}

View
view_range(const View *view, int32 first, int32 count)
{
    View range = *view;

    if (count == view->totals.count)
        return range;
    range.slots = view_slot(view, first);
    range.nulls = view->totals.null_count > 0 ? view->nulls + first : NULL;
    range.totals = totals_measure(&range.type, range.slots, range.nulls, count);
    return range;
}

View
view_copy_slots(const View *view)
{
    View copy = *view;
    Size size = (Size)view->totals.count * view->type.width;
    char *slots = allocate(size);
    bool *nulls = NULL;

    copy_interruptibly(slots, view->slots, size);
    if (view->totals.null_count > 0)
    {
        nulls = allocate(view->totals.count);
        copy_interruptibly(nulls, view->nulls, view->totals.count);
    }
    copy.slots = slots;
    copy.nulls = nulls;
    copy.store = NULL;
    return copy;
}

View
view_without_nulls(const View *view)
{
    View dense = *view;
    int32 width = view->type.width;
    char *slots;

    dense.nulls = NULL;
    if (view->totals.null_count == 0)
        return dense;

    dense.totals.count -= view->totals.null_count;
    dense.totals.null_count = 0;
    dense.store = NULL;

    slots = allocate((Size)dense.totals.count * width);
    kernel_drop_flagged(width, view->slots, view->nulls, view->totals.count, slots,
                        dense.totals.count);
    dense.slots = slots;
    return dense;
}

View
view_pick(const View *view, const int32 *indexes, int32 count)
{
    int32 width = view->type.width;
    char *slots = allocate((Size)count * width);
    bool *nulls = view->totals.null_count > 0 ? allocate(count) : NULL;

    kernel_gather(width, view->slots, indexes, count, slots);
    if (nulls != NULL)
        kernel_gather(sizeof(bool), view->nulls, indexes, count, nulls);
    return (View){.type = view->type,
                  .totals = totals_measure(&view->type, slots, nulls, count),
                  .lower = 1,
                  .slots = slots,
                  .nulls = nulls};
}
