/*
 * The ArithmeticLoops of every type, for one variant. The including file defines LOOPS_TABLE, the
 * name of the table, and LOOPS_TARGET, the attribute that picks the instruction set.
 */
#include <float.h>
#include <math.h>

#include "common/int.h"

#include "kernels/arithmetic_variant.h"
#include "kernels/values.h"

#define LOOP_FUNCTION static LOOPS_TARGET
#define LOOP_INLINE KERNEL_INLINE LOOPS_TARGET
#define LOOP_NAME(name, type) CppConcat(name##_, type)

/* At -O2, gcc vectorises only loops of a constant length. Ours take this many values. */
#define STRIDE 32

/* A check folds its vector of alarms after this many. */
#define CHECK_STRIDE 128

/* Far enough to hide a trip to memory, and across the pages at which the processor stops. */
#define PREFETCH_DISTANCE 4096
#define CACHE_LINE 64

/* Asks for the bytes that a loop will come to later. A prefetch past the buffer is harmless. */
LOOP_INLINE void
prefetch_ahead(const void *address, int size)
{
    UNROLL_FULLY
    for (int offset = 0; offset < size; offset += CACHE_LINE)
        __builtin_prefetch((const char *)address + PREFETCH_DISTANCE + offset);
}

/* The target may be an operand, but each turn writes only the place that it has read. */
#if defined(__clang__)
#define INDEPENDENT_TURNS
#else
#define INDEPENDENT_TURNS PRAGMA(GCC ivdep)
#endif

/* Calls an inline function with a job's operation and shape made constant. */
#define FOR_SHAPE(function, operation, job, ...)                                                   \
    ((job)->shape == SHAPE_TWO_ARRAYS ? function(operation, SHAPE_TWO_ARRAYS, job, __VA_ARGS__)    \
     : (job)->shape == SHAPE_NUMBER_LEFT                                                           \
         ? function(operation, SHAPE_NUMBER_LEFT, job, __VA_ARGS__)                                \
         : function(operation, SHAPE_NUMBER_RIGHT, job, __VA_ARGS__))
#define FOR_JOB(function, job, ...)                                                                \
    ((job)->operation == OPERATION_ADD ? FOR_SHAPE(function, OPERATION_ADD, job, __VA_ARGS__)      \
     : (job)->operation == OPERATION_SUBTRACT                                                      \
         ? FOR_SHAPE(function, OPERATION_SUBTRACT, job, __VA_ARGS__)                               \
     : (job)->operation == OPERATION_MULTIPLY                                                      \
         ? FOR_SHAPE(function, OPERATION_MULTIPLY, job, __VA_ARGS__)                               \
         : FOR_SHAPE(function, OPERATION_DIVIDE, job, __VA_ARGS__))

#define VALUE int16
#define BITS int16
#define LEAST PG_INT16_MIN
#define QUOTIENT float4
#include "kernels/arithmetic_template.h"

#define VALUE int32
#define BITS int32
#define LEAST PG_INT32_MIN
#define QUOTIENT float8
#include "kernels/arithmetic_template.h"

#define VALUE int64
#define BITS int64
#define LEAST PG_INT64_MIN
#define QUOTIENT int64
#include "kernels/arithmetic_template.h"

#define VALUE float4
#define BITS int32
#define HALF_LAST_STEP 0x1p103
#include "kernels/arithmetic_template.h"

#define VALUE float8
#define BITS int64
#define HALF_LAST_STEP 0x1p970
#include "kernels/arithmetic_template.h"

LOOP_INLINE int32
place_on(const Ruler *ruler, float8 value)
{
    float8 place = (value - ruler->low) * ruler->scale + (ruler->bucket + 1);
    float8 before_first = ruler->bucket / 2;

    /* In this order, NaN goes last. */
    place = place < ruler->past_last ? place : ruler->past_last;
    return (int32)(place > before_first ? place : before_first);
}

LOOP_FUNCTION void
places_float8(Ruler ruler, const float8 *restrict values, int32 count, int32 *restrict places)
{
    int64 done = 0;

    for (; done + STRIDE <= count; done += STRIDE)
    {
        for (Size line = 0; line < STRIDE * sizeof(float8); line += CACHE_LINE)
            __builtin_prefetch((const char *)(values + done) + PREFETCH_DISTANCE + line);
        for (int64 i = 0; i < STRIDE; i++)
            places[done + i] = place_on(&ruler, values[done + i]);
    }
    for (; done < count; done++)
        places[done] = place_on(&ruler, values[done]);
}

#include "kernels/quotient_loops.h"

#define LOOP(name, type) .name = name##_##type
#define COMMON_LOOPS(type)                                                                         \
    LOOP(may_fail, type), LOOP(first_fault, type), LOOP(compute, type), LOOP(add_products, type),  \
        LOOP(filter, type)

const ArithmeticLoops LOOPS_TABLE[KERNEL_TYPE_COUNT] = {
    [KERNEL_INT16] = {COMMON_LOOPS(int16), LOOP(add_squares, int16)},
    [KERNEL_INT32] = {COMMON_LOOPS(int32), LOOP(add_squares, int32)},
    [KERNEL_INT64] = {COMMON_LOOPS(int64), LOOP(add_squares, int64), LOOP(divide_sums, int64)},
    [KERNEL_FLOAT32] = {COMMON_LOOPS(float4), LOOP(add_deviations, float4)},
    [KERNEL_FLOAT64] = {COMMON_LOOPS(float8), LOOP(add_deviations, float8), LOOP(places, float8)},
};
