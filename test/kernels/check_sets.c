/*
 * Checks of kernel_distinct() and kernel_merge().
 */
#include "postgres.h"

#include "kernels/sets.h"

#include "harness.h"

/* Leaves the input's count at that of the set. */
static void
make_set(Input *input)
{
    int32 kept = 0;

    kernel_sort(input->type, input->values, input->count);
    for (int32 i = 0; i < input->count; i++)
        if (kept == 0 || compare_at(input, kept - 1, input, i) != 0)
            put_bits(input, kept++, bits_at(input, i));
    input->count = kept;
}

static bool
gives_set(const Input *input, const Input *expected)
{
    bool ok = true;

    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        Input result = make_input(input->type, RANDOM_BITS, input->count, 0);

        result.count = kernel_distinct(input->type, input->values, input->count, result.values);
        ok &= result.count == expected->count && same_bytes(&result, expected);
        free_input(&result);
    }
    return ok;
}

bool
check_distinct(const Input *input)
{
    Input expected = copy_input(input);
    Input sorted = copy_input(input);
    bool ok;

    make_set(&expected);
    kernel_sort(sorted.type, sorted.values, sorted.count);
    ok = gives_set(input, &expected) && gives_set(&sorted, &expected);

    /* One pair out of order, where one part of a long buffer meets the next. */
    if (sorted.count > 1)
    {
        int32 second = sorted.count > 1024 ? 1024 : sorted.count - 1;
        int64 bits = bits_at(&sorted, second);

        put_bits(&sorted, second, bits_at(&sorted, second - 1));
        put_bits(&sorted, second - 1, bits);
        ok &= gives_set(&sorted, &expected);
    }
    free_input(&sorted);
    free_input(&expected);
    return ok;
}

static Input
merged_naively(MergeKind operation, const Input *left, const Input *right)
{
    Input result = make_input(left->type, ZEROS, left->count + right->count, 0);

    result.count = 0;
    for (int32 i = 0, j = 0; i < left->count || j < right->count;)
    {
        int order = i == left->count ? 1 : j == right->count ? -1 : compare_at(left, i, right, j);

        if (operation == MERGE_UNION || (operation == MERGE_INTERSECT ? order == 0 : order < 0))
            put_bits(&result, result.count++, order <= 0 ? bits_at(left, i) : bits_at(right, j));
        i += order <= 0;
        j += order >= 0;
    }
    return result;
}

static int
compare_words(const void *type, uint64 left, uint64 right)
{
    Input words = {
        .type = *(const KernelType *)type, .count = 2, .values = (uint64[]){left, right}};

    return compare_at(&words, 0, &words, 1);
}

static bool
merges(const Input *left, const Input *right)
{
    bool ok = true;

    for (MergeKind operation = MERGE_UNION; operation <= MERGE_EXCEPT; operation++)
        for (int by_callback = 0; by_callback <= (width_of(left->type) == 8); by_callback++)
        {
            Input expected = merged_naively(operation, left, right);
            Input result = make_input(
                left->type, ZEROS, left->count + (operation == MERGE_UNION ? right->count : 0), 0);

            result.count = kernel_merge(
                &(Merge){operation, left->values, right->values, left->count, right->count,
                         by_callback ? KERNEL_NONE : left->type, compare_words, &left->type},
                result.values);
            ok &= result.count == expected.count && same_bytes(&result, &expected);
            free_input(&result);
            free_input(&expected);
        }
    return ok;
}

/* The other set shares all, half or few of the input's values. */
bool
check_merge(const Input *input)
{
    Input left = copy_input(input);
    Input right = make_input(input->type, random_bits() % PATTERN_COUNT, input->count, 0);
    uint64 one_in = (uint64[]){1, 2, 64}[random_bits() % 3];
    bool ok;

    for (int32 i = 0; i < input->count; i++)
        if (random_bits() % one_in == 0)
            put_bits(&right, i, bits_at(input, i));
    make_set(&left);
    make_set(&right);
    ok = merges(&left, &right) && merges(&right, &left);
    free_input(&right);
    free_input(&left);
    return ok;
}
