/* Compares elements by their type's default operators, or as plain numbers where that is the same.
 */
#ifndef EXPARRAY_ELEMENT_COMPARER_H
#define EXPARRAY_ELEMENT_COMPARER_H

#include "utils/float.h"

#include "call/call_site.h"

#define NEEDS_EQUALITY TYPECACHE_EQ_OPR_FINFO
#define NEEDS_ORDER TYPECACHE_CMP_PROC_FINFO

typedef struct Comparer
{
    KernelType kernel;
    Oid collation;
    TypeCacheEntry *operators;
} Comparer;

/* One of the type cache's functions, by its TYPECACHE_*_FINFO flag; NULL if the type lacks it. */
extern FmgrInfo *find_operator(const CallSite *site, int flag);

/* The same, but raises SQLSTATE 42883. */
extern FmgrInfo *require_operator(const CallSite *site, int flag);

static inline Comparer
arg_comparer(FunctionCallInfo fcinfo, int needs)
{
    const CallSite *site = call_site(fcinfo, 0);

    if (site->kernel == KERNEL_NONE)
        require_operator(site, needs);
    return (Comparer){site->kernel, PG_GET_COLLATION(), site->operators};
}

#define THREE_WAY(left, right) (((left) > (right)) - ((left) < (right)))

static inline int
compare_values(const Comparer *comparer, Datum left, Datum right)
{
    switch (comparer->kernel)
    {
        case KERNEL_INT16:
            return THREE_WAY(DatumGetInt16(left), DatumGetInt16(right));
        case KERNEL_INT32:
            return THREE_WAY(DatumGetInt32(left), DatumGetInt32(right));
        case KERNEL_INT64:
            return THREE_WAY(DatumGetInt64(left), DatumGetInt64(right));
        case KERNEL_FLOAT32:
            return float4_cmp_internal(DatumGetFloat4(left), DatumGetFloat4(right));
        case KERNEL_FLOAT64:
            return float8_cmp_internal(DatumGetFloat8(left), DatumGetFloat8(right));
        case KERNEL_NONE:
            break;
    }
    CHECK_FOR_INTERRUPTS();
    return DatumGetInt32(
        FunctionCall2Coll(&comparer->operators->cmp_proc_finfo, comparer->collation, left, right));
}

/* NULL is greater than any value. */
static inline int
compare_nullable(const Comparer *comparer, NullableDatum left, NullableDatum right)
{
    if (left.isnull || right.isnull)
        return left.isnull - right.isnull;
    return compare_values(comparer, left.value, right.value);
}

extern bool equal_by_operator(const Comparer *comparer, Datum left, Datum right);

static inline bool
equal_values(const Comparer *comparer, Datum left, Datum right)
{
    if (comparer->kernel != KERNEL_NONE)
        return compare_values(comparer, left, right) == 0;
    return equal_by_operator(comparer, left, right);
}

static inline NullableDatum
view_element(const View *view, int32 index)
{
    return (NullableDatum){view_value(view, index), view_is_null(view, index)};
}

/* A number as the kernels take it. */
typedef union KernelKey
{
    int64 aligned;
    char slot[sizeof(int64)];
} KernelKey;

static inline KernelKey
kernel_key(const ElementType *type, Datum value)
{
    KernelKey key = {0};

    slot_store(type, key.slot, value);
    return key;
}

/* The first index from a given one on whose element is not distinct from sought, or the count. */
extern int32 find_element(const Comparer *comparer, const View *view, int32 from,
                          NullableDatum sought);

#endif
