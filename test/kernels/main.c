/*
 * Runs every check on every type, pattern and length, and prints TAP.
 */
#include "postgres.h"

#include "kernels/arithmetic_variant.h"
#include "kernels/bucket_sort.h"
#include "kernels/values.h"

#include "harness.h"

/* Past two blocks of every vector loop of 32-bit values, and past the largest leaf of a sort. */
#define SMALL_COUNT_MAX 300

/* Enough offsets to start a buffer of any type at each place within a vector. */
#define OFFSETS 32

/* Around the lengths at which a kernel changes its method. */
static const int32 large_counts[] = {
    BUCKET_SORT_MIN - 1, BUCKET_SORT_MIN,  BUCKET_SORT_MIN + 1, 1000,  2049,
    CHUNK_LENGTH,        CHUNK_LENGTH + 1, BUCKET_SORT_MAX,     70001,
};

static const struct
{
    const char *name;
    Check check;
    bool large_only;
} checks[] = {
    {"sort", check_sort, false},
    {"sort with the worst pivots", check_sort_with_worst_pivots, true},
    {"argsort", check_argsort, false},
    {"find", check_find, false},
    {"mismatch", check_mismatch, false},
    {"bisect", check_bisect, false},
    {"min and max", check_min_and_max, false},
    {"sum", check_sum, false},
    {"elementwise", check_elementwise, false},
    {"dot", check_dot, false},
    {"squares", check_squares, false},
    {"quotient", check_quotient, false},
    {"select", check_select, false},
    {"select with the worst pivots", check_select_with_worst_pivots, true},
    {"filter", check_filter, false},
    {"flags", check_flags, false},
    {"distinct", check_distinct, false},
    {"merge", check_merge, false},
    {"packed bits", check_bits, false},
    {"frames", check_frames, false},
    {"interrupts", check_interrupts, true},
};

static const char *const type_names[] = {
    [KERNEL_INT16] = "int16",     [KERNEL_INT32] = "int32",     [KERNEL_INT64] = "int64",
    [KERNEL_FLOAT32] = "float32", [KERNEL_FLOAT64] = "float64",
};

bool
select_variant(KernelVariant variant)
{
    bool available = variant <= kernel_best_variant();

    kernel_use_variant(available ? variant : KERNEL_PORTABLE);
    return available;
}

static bool
passes(Check check, KernelType type, Pattern pattern, int32 count, int offset)
{
    Input input = make_input(type, pattern, count, offset);
    bool ok = check(&input);

    free_input(&input);
    if (!ok || live_allocations != 0)
    {
        printf("# %s with pattern %d, count %d, offset %d\n", ok ? "leak" : "wrong result", pattern,
               count, offset);
        live_allocations = 0;
        return false;
    }
    return true;
}

/* Each length meets every pattern and every offset, in a pairing that shifts with the length. */
static bool
passes_small_inputs(Check check, KernelType type)
{
    StaticAssertStmt(OFFSETS >= PATTERN_COUNT, "every pattern needs an offset");

    for (int32 count = 0; count <= SMALL_COUNT_MAX; count++)
        for (int offset = 0; offset < OFFSETS; offset++)
            if (!passes(check, type, (count + offset) % PATTERN_COUNT, count, offset))
                return false;
    return true;
}

static bool
passes_large_inputs(Check check, KernelType type)
{
    for (size_t i = 0; i < lengthof(large_counts); i++)
        for (Pattern pattern = 0; pattern < PATTERN_COUNT; pattern++)
            if (!passes(check, type, pattern, large_counts[i], (int)(random_bits() % OFFSETS)))
                return false;
    return true;
}

/* Or else the checks of the portable variant would only run the vector loops again. */
static bool
can_return_to_portable(void)
{
    kernel_use_variant(kernel_best_variant());
    kernel_use_variant(KERNEL_PORTABLE);
    return memcmp(kernel_arithmetic_loops, kernel_arithmetic_loops_portable,
                  sizeof(kernel_arithmetic_loops)) == 0;
}

int
main(void)
{
    int tests = 0;
    int failures = !can_return_to_portable();

    printf("%s %d - the portable loops can be chosen\n", failures ? "not ok" : "ok", ++tests);
    printf("# variants: portable%s%s\n", kernel_best_variant() >= KERNEL_AVX2 ? ", AVX2" : "",
           kernel_best_variant() >= KERNEL_AVX512 ? ", AVX-512" : "");
    for (size_t i = 0; i < lengthof(checks); i++)
        for (KernelType type = KERNEL_INT16; type <= KERNEL_FLOAT64; type++)
        {
            bool ok = (checks[i].large_only || passes_small_inputs(checks[i].check, type)) &&
                      passes_large_inputs(checks[i].check, type);

            printf("%s %d - %s, %s\n", ok ? "ok" : "not ok", ++tests, checks[i].name,
                   type_names[type]);
            failures += !ok;
        }
    printf("1..%d\n", tests);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
