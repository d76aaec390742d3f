#include "postgres.h"

#include "utils/fmgrprotos.h"

#include "base/numeric_parts.h"
#include "elements/comparer.h"
#include "elements/numeric_order.h"

/* Gives -1, 0 or 1. */
static pg_noinline int
compare_by_server(Datum left, Datum right)
{
    int32 order = DatumGetInt32(DirectFunctionCall2(numeric_cmp, left, right));

    CHECK_FOR_INTERRUPTS();
    return (order > 0) - (order < 0);
}

static pg_attribute_always_inline int
compare_with_keys(Datum left, int64 left_key, Datum right, int64 right_key)
{
    if (unlikely(left_key == right_key && !numeric_key_is_exact(right_key)))
        return compare_by_server(left, right);
    return (left_key > right_key) - (left_key < right_key);
}

int
compare_numerics(Datum left, Datum right)
{
    return compare_with_keys(left, numeric_key(left), right, numeric_key(right));
}

int32
extreme_numeric(const View *view, bool is_max, bool is_last)
{
    const Datum *numerics = (const Datum *)view->slots;
    int32 count = view->totals.count;
    int direction = is_max ? 1 : -1;
    int32 best = -1;
    int64 best_key = PG_INT64_MIN;

    for (int32 i = 0; i < count; i++)
    {
        int64 key;

        check_interrupts_at(i);
        if (numerics[i] == (Datum)0)
            continue;
        key = direction * numeric_key(numerics[i]);
        if (likely(key < best_key))
            continue;
        if (key > best_key || (numeric_key_is_exact(key)
                                   ? 0
                                   : direction * compare_by_server(numerics[i], numerics[best])) +
                                      is_last >
                                  0)
        {
            best = i;
            best_key = key;
        }
    }
    return best;
}

int32
filter_numerics(const View *view, Comparison comparison, Datum value, Datum *target)
{
    const Datum *numerics = (const Datum *)view->slots;
    int32 count = view->totals.count;
    int64 key = numeric_key(value);
    int32 kept = 0;

    for (int32 i = 0; i < count; i++)
    {
        int order = compare_with_keys(numerics[i], numeric_key(numerics[i]), value, key);

        check_interrupts_at(i);
        target[kept] = numerics[i];
        kept += comparison >> (order + 1) & 1;
    }
    return kept;
}
