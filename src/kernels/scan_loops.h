/*
 * The ScanLoops of every type, for one variant. The including file defines SCAN_TABLE, the name of
 * the table, and SCAN_TARGET, the attribute that picks the instruction set.
 */
#include <math.h>

#include "kernels/values.h"
#include "kernels/variant.h"

#define SCAN_FUNCTION static SCAN_TARGET
#define SCAN_INLINE KERNEL_INLINE SCAN_TARGET
#define SCAN_NAME(name, type) CppConcat(name##_, type)

/* Loops over this many bytes become one vector operation with AVX2, and two without. */
#define VECTOR_BYTES 32

/* A search tests this many bytes between two branches. */
#define SEARCH_BYTES 512

/* Four independent vectors hide the latency of a comparison. */
#define LANES_BYTES (4 * VECTOR_BYTES)

/* An integer sum, or a search for repeats, folds its vectors after this many values. */
#define BLOCK_LENGTH 256

#define VALUE int16
#define BITS int16
#include "kernels/scan_template.h"

#define VALUE int32
#define BITS int32
#include "kernels/scan_template.h"

#define VALUE int64
#define BITS int64
#include "kernels/scan_template.h"

#define VALUE float4
#define BITS int32
#define INFINITY_BITS FLOAT32_INFINITY_BITS
#include "kernels/scan_template.h"

#define VALUE float8
#define BITS int64
#define INFINITY_BITS FLOAT64_INFINITY_BITS
#include "kernels/scan_template.h"

#define LOOP(name, type) .name = name##_##type
#define COMMON_LOOPS(type)                                                                         \
    LOOP(find, type), LOOP(mismatch, type), LOOP(flag_repeats, type), LOOP(min, type),             \
        LOOP(max, type), LOOP(nonzero_extreme, type)
#define INTEGER_LOOPS(type) COMMON_LOOPS(type), LOOP(add_exactly, type)
#define FLOAT_LOOPS(type)                                                                          \
    COMMON_LOOPS(type), LOOP(add_to_lanes, type), LOOP(add_to_float8_lanes, type),                 \
        LOOP(to_sort_keys, type), LOOP(from_sort_keys, type)

const ScanLoops SCAN_TABLE[KERNEL_TYPE_COUNT] = {
    [KERNEL_INT16] = {INTEGER_LOOPS(int16)},  [KERNEL_INT32] = {INTEGER_LOOPS(int32)},
    [KERNEL_INT64] = {INTEGER_LOOPS(int64)},  [KERNEL_FLOAT32] = {FLOAT_LOOPS(float4)},
    [KERNEL_FLOAT64] = {FLOAT_LOOPS(float8)},
};
