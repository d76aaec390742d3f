/*
 * A run of elements in slots, whatever format they came from. A view owns nothing.
 *
 * A view of an expanded value lasts until that value is freed or any version of its store is
 * edited or takes over (version_take_over), as one may to be searched. Other reads leave the view
 * alone, and so does whatever a user's function does in a callout (base/callout.h).
 */
#ifndef EXPARRAY_VIEW_H
#define EXPARRAY_VIEW_H

#include "base/element.h"
#include "kernels/flags.h"

/* The totals of a run of elements, from which its flat size follows. */
typedef struct Totals
{
    int32 count;
    int32 null_count;
    Size payload;
} Totals;

typedef struct Bounds
{
    int32 lower;
    int32 count;
} Bounds;

typedef struct View
{
    ElementType type;
    Totals totals;
    int32 lower;
    const char *slots;
    const bool *nulls;  /* may be absent when null_count is 0 */
    const void *store;  /* which store the slots belong to, if any */
    bool is_contiguous; /* the payloads follow one another, as in a built-in array */
} View;

static inline bool
view_is_null(const View *view, int32 index)
{
    return view->nulls != NULL && view->nulls[index];
}

/* The flags, or NULL if none is set. */
static inline const bool *
view_nulls(const View *view)
{
    return view->totals.null_count > 0 ? view->nulls : NULL;
}

static inline const char *
view_slot(const View *view, int32 index)
{
    return view->slots + (Size)index * view->type.width;
}

static inline Datum
view_value(const View *view, int32 index)
{
    return slot_load(&view->type, view_slot(view, index));
}

static inline void
totals_add(Totals *totals, const Totals *more)
{
    totals->count += more->count;
    totals->null_count += more->null_count;
    totals->payload += more->payload;
}

static inline void
totals_subtract(Totals *totals, const Totals *less)
{
    totals->count -= less->count;
    totals->null_count -= less->null_count;
    totals->payload -= less->payload;
}

extern Totals totals_measure(const ElementType *type, const char *slots, const bool *nulls,
                             int32 count);

/* count elements from index first. The lower bound stays. */
extern View view_range(const View *view, int32 first, int32 count);

/* The same elements in slots of their own; payloads are still shared. */
extern View view_copy_slots(const View *view);

/* The elements at these indexes, in slots of their own. */
extern View view_pick(const View *view, const int32 *indexes, int32 count);

/* The elements that are not NULL: the view itself if that is all of them. */
extern View view_without_nulls(const View *view);

#endif
