/*
 * What the kernel tests share. A check runs one kernel on one input in every variant, and compares
 * each result with a naive reference. Where the reference leaves a choice, the variants must agree.
 */
#ifndef EXPARRAY_TEST_HARNESS_H
#define EXPARRAY_TEST_HARNESS_H

#include "kernels/kernels.h"

/* The server's replacements for these are not linked in. */
#undef printf
#undef qsort

typedef enum Pattern
{
    RANDOM_BITS,
    UNIFORM,
    EXTREMES,
    ZEROS,
    NANS,
    ASCENDING,
    DESCENDING,
    ALL_EQUAL,
    FEW_DISTINCT,
    MANY_DUPLICATES,
    MOSTLY_EQUAL,
    ORGAN_PIPE,
    SAWTOOTH,
    NEARLY_SORTED,
    EXPONENTIAL,
    CLUSTERED,
    PATTERN_COUNT,
} Pattern;

typedef struct Input
{
    KernelType type;
    int32 count;
    int offset; /* the number of values between the start of the allocation and the first one */
    void *values;
} Input;

typedef bool (*Check)(const Input *input);

/* main.c. Past the best variant, this returns false and leaves the portable one in use. */
extern bool select_variant(KernelVariant variant);

/* inputs.c. An input ends where its allocation does, so that a sanitizer sees any overrun. */
extern Input make_input(KernelType type, Pattern pattern, int32 count, int offset);
extern Input copy_input(const Input *input);
extern void free_input(Input *input);
extern uint64 random_bits(void);
extern bool is_float(KernelType type);
extern size_t width_of(KernelType type);
extern void *value_at(const Input *input, int32 index);
extern int64 bits_at(const Input *input, int32 index);
extern void put_bits(const Input *input, int32 index, int64 bits);
extern double float_at(const Input *input, int32 index);
extern int compare_at(const Input *left, int32 left_index, const Input *right, int32 right_index);
extern bool same_bytes(const Input *left, const Input *right);
extern Input make_keys(const Input *input);

/* server_stubs.c. While InterruptPending is set, the checks for it are counted. */
extern int64 interrupt_checks;
extern int64 live_allocations;

/* check_*.c */
extern bool check_sort(const Input *input);
extern bool check_argsort(const Input *input);
extern bool check_sort_with_worst_pivots(const Input *input);
extern bool check_find(const Input *input);
extern bool check_mismatch(const Input *input);
extern bool check_bisect(const Input *input);
extern bool check_min_and_max(const Input *input);
extern bool check_sum(const Input *input);
extern bool check_elementwise(const Input *input);
extern bool check_dot(const Input *input);
extern bool check_squares(const Input *input);
extern bool check_quotient(const Input *input);
extern bool check_select(const Input *input);
extern bool check_select_with_worst_pivots(const Input *input);
extern bool check_filter(const Input *input);
extern bool check_flags(const Input *input);
extern bool check_distinct(const Input *input);
extern bool check_merge(const Input *input);
extern bool check_bits(const Input *input);
extern bool check_frames(const Input *input);
extern bool check_interrupts(const Input *input);

#endif
