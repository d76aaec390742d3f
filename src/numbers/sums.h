/* The state of an aggregate that keeps many sums side by side. No sum of integers overflows it. */
#ifndef EXPARRAY_SUMS_H
#define EXPARRAY_SUMS_H

#include "expanded/builder.h"
#include "numbers/numbers.h"

typedef struct Sums
{
    MemoryContext context;
    KernelType input; /* KERNEL_NONE for numeric */
    ElementType type; /* of the slots: the input's, but int8 for any integer */
    Oid summand;
    bool is_combining; /* the summands are partial sums, and so have the result's type */
    int32 count;
    int32 capacity;
    int32 null_count;
    Size payload;    /* of the numeric sums that have spilled */
    char *slots;     /* for numeric, a Total for each sum */
    bool *nulls;     /* where no value has come yet */
    int128 *carried; /* what each int8 slot had no room for; absent until a slot overflows */
} Sums;

/* In the aggregate's context. The summand is a base type. */
extern Sums *sums_create(FunctionCallInfo fcinfo, Oid summand);

/* A new sum is NULL until a value is added to it. */
extern void sums_lengthen(Sums *sums, int32 count);

/* Adds each value that is not NULL to the sum at its place; without places, at its own index. */
extern void sums_add_at(Sums *sums, const View *row, const int32 *places);

/* The type is that of the slots, or numeric for integers. Raises SQLSTATE 22003 for an int8. */
extern Builder sums_result(const Sums *sums, Oid result_type);

/* What a transition function returns for a NULL. */
static inline Datum
unchanged_state(FunctionCallInfo fcinfo)
{
    fcinfo->isnull = PG_ARGISNULL(0);
    return PG_GETARG_DATUM(0);
}

#endif
