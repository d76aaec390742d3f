#include "postgres.h"

#include "kernels/flags.h"
#include "values/server_array.h"

/* A built-in array gives a NULL no room, and marks it with a clear bit. */
static void
spread_into_slots(ArrayType *array, View *view, ViewRoom *room)
{
    const ElementType *type = &view->type;
    const uint8 *present = ARR_NULLBITMAP(array);
    const char *next = ARR_DATA_PTR(array);
    int32 count = view->totals.count;
    Size size = (Size)count * type->width;
    char *slots = room != NULL && size <= sizeof(*room) ? (char *)room->slots : allocate(size);
    bool *nulls = present != NULL ? allocate(count) : NULL;

    view->slots = slots;
    view->nulls = nulls;
    if (nulls != NULL)
        view->totals.null_count =
            kernel_bitmap_to_flags(present, 0, count, CLEAR_IF_FLAGGED, nulls);
    if (nulls != NULL && type->width == type->length)
    {
        kernel_spread(type->width, next, count - view->totals.null_count, present, CLEAR_IF_FLAGGED,
                      count, slots);
        return;
    }
    for (int32 i = 0; i < count; i++)
    {
        char *slot = slots + (Size)i * type->width;

        check_interrupts_at(i);
        if (nulls != NULL && nulls[i])
            memset(slot, 0, type->width);
        else if (element_is_varlena(type))
        {
            Datum value = element_detoast(type, PointerGetDatum(next));

            slot_store(type, slot, value);
            view->totals.payload += element_payload_size(type, value);
            next += element_align(type, VARSIZE_ANY(next));
        }
        else
        {
            slot_store(type, slot, slot_load(type, next));
            next += type->width;
        }
    }
}

static inline void
point_at_elements(View *view, ArrayType *array, ViewRoom *room)
{
    if (!ARR_HASNULL(array) && view->type.width == view->type.length)
        view->slots = ARR_DATA_PTR(array);
    else
        spread_into_slots(array, view, room);
}

View
view_of_all_elements(ArrayType *array, const ElementType *type)
{
    View view = {.type = *type,
                 .totals.count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)),
                 .lower = 1};

    point_at_elements(&view, array, NULL);
    return view;
}

void
view_builtin_in(View *view, ArrayType *array, const ElementType *type, ViewRoom *room)
{
    *view = (View){.type = *type, .lower = 1};
    if (ARR_NDIM(array) > 1)
        ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg(TOO_MANY_DIMENSIONS_MESSAGE),
                        errdetail("The array has %d dimensions.", ARR_NDIM(array))));
    if (ARR_NDIM(array) == 1)
    {
        view->totals.count = ARR_DIMS(array)[0];
        view->lower = ARR_LBOUND(array)[0];
    }
    point_at_elements(view, array, room);
}

/* The elements have a NULL, or are of variable width. */
static void
pack_elements(const View *view, ArrayType *array)
{
    int32 count = view->totals.count;
    uint8 *present = ARR_NULLBITMAP(array);
    char *next = ARR_DATA_PTR(array);

    if (present != NULL)
        kernel_flags_to_bitmap(view->nulls, count, CLEAR_IF_FLAGGED, present);
    if (!element_is_varlena(&view->type))
    {
        kernel_drop_flagged(view->type.width, view->slots, view->nulls, count, next,
                            count - view->totals.null_count);
        return;
    }
    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        if (!view_is_null(view, i))
            next += payload_write(&view->type, next, view_value(view, i));
    }
}

ArrayType *
builtin_with_bounds(const View *view, const Bounds *bounds, int dimensions)
{
    const Totals *totals = &view->totals;
    bool has_nulls = totals->null_count > 0;
    bool is_varlena = element_is_varlena(&view->type);
    Size overhead = has_nulls ? ARR_OVERHEAD_WITHNULLS(dimensions, totals->count)
                              : ARR_OVERHEAD_NONULLS(dimensions);
    Size data = is_varlena ? totals->payload
                           : (Size)(totals->count - totals->null_count) * view->type.width;
    ArrayType *array;

    if (totals->count == 0)
        return construct_empty_array(view->type.oid);

    if (!AllocSizeIsValid(overhead + data))
        limit_refuse_size();
    array = palloc(overhead + data);
    memset(array, 0, overhead);
    SET_VARSIZE(array, overhead + data);
    array->ndim = dimensions;
    array->dataoffset = has_nulls ? (int32)overhead : 0;
    array->elemtype = view->type.oid;
    for (int i = 0; i < dimensions; i++)
    {
        ARR_DIMS(array)[i] = bounds[i].count;
        ARR_LBOUND(array)[i] = bounds[i].lower;
    }
    if (has_nulls || (is_varlena && !view->is_contiguous))
        pack_elements(view, array);
    else
        copy_interruptibly(ARR_DATA_PTR(array),
                           is_varlena ? DatumGetPointer(view_value(view, 0)) : view->slots, data);
    return array;
}
