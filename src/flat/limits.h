/* The size of a flat value. Every value must be able to become one, so its limits hold for all. */
#ifndef EXPARRAY_FLAT_LIMITS_H
#define EXPARRAY_FLAT_LIMITS_H

#include "exparray/flat.h"

#include "base/view.h"

static inline Size
flat_size(const ElementType *type, const Totals *totals)
{
    bool has_nulls = totals->null_count > 0;

    if (element_is_varlena(type))
        return exparray_payload_offset(totals->count, has_nulls) + totals->payload;
    return exparray_slots_offset(totals->count, has_nulls) + (Size)totals->count * type->width;
}

/* A test build can lower the limit, so that small values pass it. */
#ifdef EXPARRAY_FAULT_INJECTION
extern PGDLLEXPORT int exparray_flat_size_limit;
#define FLAT_SIZE_LIMIT ((Size)exparray_flat_size_limit)
#else
#define FLAT_SIZE_LIMIT ((Size)EXPARRAY_MAX_FLAT_SIZE)
#endif

/* No value has more elements than this, though one with fewer can be too large. */
static inline int32
limit_most_elements(const ElementType *type)
{
    return (int32)Min(EXPARRAY_MAX_COUNT,
                      FLAT_SIZE_LIMIT / (element_is_varlena(type) ? sizeof(uint32) : type->width));
}

/* These raise SQLSTATE 54000. Check the count first: the others take it to fit. */
extern int32 limit_check_count(int64 count);
extern void limit_refuse_size(void);
extern void limit_refuse_bounds(int32 lower);

/* For elements that other bytes come before, as the values of a map. */
static inline void
limit_check_size_after(Size front, const ElementType *type, const Totals *totals)
{
    if (unlikely(front + flat_size(type, totals) > FLAT_SIZE_LIMIT))
        limit_refuse_size();
}

static inline void
limit_check_size(const ElementType *type, const Totals *totals)
{
    limit_check_size_after(0, type, totals);
}

static inline void
limit_check_bounds(int32 lower, int32 count)
{
    /* As in a built-in array, the subscript after the last must fit too. */
    if (unlikely((int64)lower + count > PG_INT32_MAX))
        limit_refuse_bounds(lower);
}

/* Errs on the safe side, by enough for the header and one more slot. It covers the count too. */
static inline bool
limit_is_near(const ElementType *type, const Totals *totals, Size more_payload)
{
    return (Size)totals->count * Max(type->width + 1, 8) + totals->payload + more_payload >
           FLAT_SIZE_LIMIT - PG_UINT16_MAX;
}

/* More than a value can grow by when it gains elements and payload, and perhaps its first NULL. */
static inline Size
limit_growth(const ElementType *type, int32 count, int64 added, Size payload)
{
    return (Size)added * (type->width + 1) + payload + count / 8 + 64;
}

#endif
