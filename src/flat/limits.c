#include "postgres.h"

#include "flat/limits.h"

#ifdef EXPARRAY_FAULT_INJECTION
int exparray_flat_size_limit = EXPARRAY_MAX_FLAT_SIZE;
#endif

int32
limit_check_count(int64 count)
{
    if (count < 0 || count > EXPARRAY_MAX_COUNT)
        ereport(ERROR, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                        errmsg("array size exceeds the maximum allowed (%d)", EXPARRAY_MAX_COUNT)));
    return (int32)count;
}

void
limit_refuse_size(void)
{
    ereport(ERROR,
            (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
             errmsg("array size exceeds the maximum allowed (%d bytes)", EXPARRAY_MAX_FLAT_SIZE)));
}

void
limit_refuse_bounds(int32 lower)
{
    ereport(ERROR, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                    errmsg("array lower bound is too large: %d", lower)));
}
