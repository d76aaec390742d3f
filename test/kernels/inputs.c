/*
 * Making inputs, and reading them without the kernels' own helpers.
 */
#include "postgres.h"

#include <math.h>

#include "harness.h"

/* A fixed seed makes every failure repeatable. */
uint64
random_bits(void)
{
    static uint64 state = 1;

    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return state * UINT64CONST(0x9E3779B97F4A7C15) ^ state >> 32;
}

static int64
random_below(int64 limit)
{
    return (int64)(random_bits() % limit);
}

bool
is_float(KernelType type)
{
    return type == KERNEL_FLOAT32 || type == KERNEL_FLOAT64;
}

size_t
width_of(KernelType type)
{
    static const size_t widths[] = {[KERNEL_INT16] = 2,
                                    [KERNEL_INT32] = 4,
                                    [KERNEL_INT64] = 8,
                                    [KERNEL_FLOAT32] = 4,
                                    [KERNEL_FLOAT64] = 8};

    return widths[type];
}

void *
value_at(const Input *input, int32 index)
{
    return (char *)input->values + index * (ptrdiff_t)width_of(input->type);
}

int64
bits_at(const Input *input, int32 index)
{
    if (width_of(input->type) == 2)
        return ((int16 *)input->values)[index];
    if (width_of(input->type) == 4)
        return ((int32 *)input->values)[index];
    return ((int64 *)input->values)[index];
}

void
put_bits(const Input *input, int32 index, int64 bits)
{
    if (width_of(input->type) == 2)
        ((int16 *)input->values)[index] = (int16)bits;
    else if (width_of(input->type) == 4)
        ((int32 *)input->values)[index] = (int32)bits;
    else
        ((int64 *)input->values)[index] = bits;
}

double
float_at(const Input *input, int32 index)
{
    if (input->type == KERNEL_FLOAT32)
        return ((float4 *)input->values)[index];
    return ((float8 *)input->values)[index];
}

static void
put_number(const Input *input, int32 index, double number)
{
    if (input->type == KERNEL_FLOAT32)
        ((float4 *)input->values)[index] = (float4)number;
    else if (input->type == KERNEL_FLOAT64)
        ((float8 *)input->values)[index] = number;
    else
        put_bits(input, index, (int64)number);
}

/* Compares as SQL does. */
int
compare_at(const Input *left, int32 left_index, const Input *right, int32 right_index)
{
    if (is_float(left->type))
    {
        double first = float_at(left, left_index);
        double second = float_at(right, right_index);

        if (isnan(first) || isnan(second))
            return (isnan(first) != 0) - (isnan(second) != 0);
        return (first > second) - (first < second);
    }
    else
    {
        int64 first = bits_at(left, left_index);
        int64 second = bits_at(right, right_index);

        return (first > second) - (first < second);
    }
}

bool
same_bytes(const Input *left, const Input *right)
{
    return memcmp(left->values, right->values, left->count * width_of(left->type)) == 0;
}

/*
 * With either sign bit, these are the ends of the integers' range and the neighbours of zero. As
 * floats they are the zeros, the infinities, and the ends of the finite values and of the NaNs.
 */
static int64
random_edge(KernelType type, Pattern pattern)
{
    int64 greatest = PG_INT64_MAX >> (64 - 8 * width_of(type));
    int64 infinity = greatest & ~(((int64)1 << (width_of(type) == 8 ? 52 : 23)) - 1);
    int64 edges[] = {0, 1, infinity - 1, infinity, infinity + 1, greatest - 1, greatest};
    int64 sign = random_below(2) ? ~greatest : 0;

    if (pattern == ZEROS)
        return sign;
    return sign | edges[pattern == NANS ? 4 + random_below(3) : random_below(lengthof(edges))];
}

static double
number_in_pattern(Pattern pattern, int32 index, int32 count)
{
    switch (pattern)
    {
        case UNIFORM:
            return (double)(random_below(60000000) - 30000000) / 1000;
        case ASCENDING:
            return floor(30000.0 * index / count);
        case DESCENDING:
            return -floor(30000.0 * index / count);
        case FEW_DISTINCT:
            return (double)random_below(3) * 1000;
        case MANY_DUPLICATES:
            return (double)random_below(50);
        case MOSTLY_EQUAL:
            return random_below(20) ? 0 : (double)random_below(1000) - 500;
        case ORGAN_PIPE:
            return Min(index, count - index);
        case SAWTOOTH:
            return index % 127;
        case NEARLY_SORTED:
            return random_below(50) ? index : (double)random_below(count);
        default:
            return 7;
    }
}

static void
put_pattern(const Input *input, int32 index, Pattern pattern)
{
    int bits = 8 * (int)width_of(input->type);
    uint64 random = random_bits();

    if (pattern == RANDOM_BITS)
        put_bits(input, index, (int64)random);
    else if (pattern == EXTREMES || pattern == ZEROS || pattern == NANS)
        put_bits(input, index, random_edge(input->type, pattern));
    else if (pattern == EXPONENTIAL)
        put_bits(input, index, (int64)random >> (63 - random_below(bits)));
    else if (pattern == CLUSTERED)
        put_bits(input, index, (int64)(random << (bits - 5)) + random_below(200));
    else
        put_number(input, index, number_in_pattern(pattern, index, input->count));
}

static Input
allocate_input(KernelType type, int32 count, int offset)
{
    char *memory = palloc((count + offset) * width_of(type));

    return (Input){type, count, offset, memory + offset * width_of(type)};
}

Input
make_input(KernelType type, Pattern pattern, int32 count, int offset)
{
    Input input = allocate_input(type, count, offset);

    for (int32 i = 0; i < count; i++)
        put_pattern(&input, i, pattern);
    return input;
}

Input
copy_input(const Input *input)
{
    Input copy = allocate_input(input->type, input->count, input->offset);

    memcpy(copy.values, input->values, input->count * width_of(input->type));
    return copy;
}

/* Values to look for: edge values, the last one, one from anywhere, and a neighbour of that. */
Input
make_keys(const Input *input)
{
    Input keys = make_input(input->type, EXTREMES, 6, 0);

    if (input->count > 0)
    {
        put_bits(&keys, 0, bits_at(input, input->count - 1));
        put_bits(&keys, 1, bits_at(input, (int32)random_below(input->count)));
        put_bits(&keys, 2, bits_at(&keys, 1) ^ 1);
    }
    return keys;
}

void
free_input(Input *input)
{
    pfree(value_at(input, -input->offset));
}
