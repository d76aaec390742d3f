/*
 * Access to a buffer whose type is an argument. Where that argument is a constant, each of these
 * compiles to the few instructions of that one type.
 */
#ifndef EXPARRAY_KERNELS_VALUES_H
#define EXPARRAY_KERNELS_VALUES_H

#include "miscadmin.h"
#include "port/pg_bitutils.h"

#include "kernels/kernels.h"

#define KERNEL_INLINE static pg_attribute_always_inline

/*
 * Calls an inline function with its first argument made constant, so each type gets its own code.
 */
#define SPECIALIZE(function, type, ...)                                                            \
    ((type) == KERNEL_INT64     ? function(KERNEL_INT64, __VA_ARGS__)                              \
     : (type) == KERNEL_INT32   ? function(KERNEL_INT32, __VA_ARGS__)                              \
     : (type) == KERNEL_FLOAT64 ? function(KERNEL_FLOAT64, __VA_ARGS__)                            \
     : (type) == KERNEL_FLOAT32 ? function(KERNEL_FLOAT32, __VA_ARGS__)                            \
                                : function(KERNEL_INT16, __VA_ARGS__))

/* The same for the two types that every sort is reduced to. */
#define SPECIALIZE_SORT(function, type, ...)                                                       \
    ((type) == KERNEL_INT64 ? function(KERNEL_INT64, __VA_ARGS__)                                  \
                            : function(KERNEL_INT32, __VA_ARGS__))

/*
 * gcc unrolls no loop at -O2 unless told. clang decides for itself, and a hint would stop it from
 * vectorising. UNROLL_FULLY makes the indexes of a loop constants, so that its arrays can stay in
 * registers.
 */
#define PRAGMA(text) _Pragma(#text)
#if defined(__clang__)
#define UNROLL(times)
#define UNROLL_FULLY PRAGMA(unroll)
#else
#define UNROLL(times) PRAGMA(GCC unroll times)
#define UNROLL_FULLY PRAGMA(GCC unroll 64)
#endif

/* Values between two interrupt checks: few enough even if each one misses the cache. */
#define CHUNK_LENGTH 8192

#define FLOAT32_INFINITY_BITS 0x7F800000
#define FLOAT64_INFINITY_BITS INT64CONST(0x7FF0000000000000)

/* Checks for interrupts, and says how many values from start on may be handled before the next. */
KERNEL_INLINE int32
begin_chunk(int32 start, int32 count)
{
    CHECK_FOR_INTERRUPTS();
    return Min(count - start, CHUNK_LENGTH);
}

KERNEL_INLINE int
bit_length(uint64 number)
{
    return number == 0 ? 0 : pg_leftmost_one_pos64(number) + 1;
}

KERNEL_INLINE int
type_width(KernelType type)
{
    if (type == KERNEL_INT64 || type == KERNEL_FLOAT64)
        return 8;
    return type == KERNEL_INT16 ? 2 : 4;
}

/* Like strchr(), this leaves it to the caller to respect a constant buffer. */
KERNEL_INLINE void *
value_address(KernelType type, const void *values, int64 index)
{
    return (char *)values + index * type_width(type);
}

KERNEL_INLINE void
prefetch_value(KernelType type, const void *values, int64 index)
{
    __builtin_prefetch(value_address(type, values, index));
}

/* The bits of a value, sign-extended. */
KERNEL_INLINE int64
get_bits(KernelType type, const void *values, int64 index)
{
    if (type_width(type) == 8)
        return ((const int64 *)values)[index];
    if (type_width(type) == 4)
        return ((const int32 *)values)[index];
    return ((const int16 *)values)[index];
}

KERNEL_INLINE void
set_bits(KernelType type, void *values, int64 index, int64 bits)
{
    if (type_width(type) == 8)
        ((int64 *)values)[index] = bits;
    else if (type_width(type) == 4)
        ((int32 *)values)[index] = (int32)bits;
    else
        ((int16 *)values)[index] = (int16)bits;
}

/* An integer that compares as the value does in SQL. The zeros share a rank, as do the NaNs. */
KERNEL_INLINE int64
rank_of_bits(KernelType type, int64 bits)
{
    int64 nan_rank = (type == KERNEL_FLOAT32 ? FLOAT32_INFINITY_BITS : FLOAT64_INFINITY_BITS) + 1;
    int64 magnitude = bits & (type == KERNEL_FLOAT32 ? PG_INT32_MAX : PG_INT64_MAX);
    int64 sign = bits >> 63;

    if (!kernel_is_float(type))
        return bits;
    return unlikely(magnitude >= nan_rank) ? nan_rank : (magnitude ^ sign) - sign;
}

KERNEL_INLINE int64
get_rank(KernelType type, const void *values, int64 index)
{
    return rank_of_bits(type, get_bits(type, values, index));
}

#endif
