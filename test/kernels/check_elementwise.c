/*
 * Checks of arithmetic on pairs, against one pair at a time in a wider type.
 */
#include "postgres.h"

#include <math.h>

#include "common/int.h"

#include "kernels/arithmetic.h"

#include "harness.h"

static Fault
integer_pair(const Elementwise *job, int64 left, int64 right, int64 *result)
{
    int unused_bits = 64 - 8 * (int)width_of(job->type);
    bool overflows;

    if (job->operation == OPERATION_ADD)
        overflows = pg_add_s64_overflow(left, right, result);
    else if (job->operation == OPERATION_SUBTRACT)
        overflows = pg_sub_s64_overflow(left, right, result);
    else if (job->operation == OPERATION_MULTIPLY)
        overflows = pg_mul_s64_overflow(left, right, result);
    else if (right == 0)
        return FAULT_DIVISION_BY_ZERO;
    else if (right == -1)
        overflows = pg_sub_s64_overflow(0, left, result);
    else
    {
        *result = left / right;
        overflows = false;
    }
    return overflows || *result > PG_INT64_MAX >> unused_bits ||
                   *result < PG_INT64_MIN >> unused_bits
               ? FAULT_OVERFLOW
               : FAULT_NONE;
}

static Fault
float_pair(const Elementwise *job, double left, double right, void *slot)
{
    double all[] = {left + right, left - right, left * right, left / right};
    double wide = isnan(all[job->operation]) ? NAN : all[job->operation];
    double result = job->type == KERNEL_FLOAT32 ? (float4)wide : wide;

    if (job->type == KERNEL_FLOAT32)
        *(float4 *)slot = (float4)result;
    else
        *(float8 *)slot = result;
    if (job->operation == OPERATION_DIVIDE && right == 0 && !isnan(left))
        return FAULT_DIVISION_BY_ZERO;
    if (!isfinite(left) || !isfinite(right))
        return FAULT_NONE;
    if (isinf(result))
        return FAULT_OVERFLOW;
    if (job->operation >= OPERATION_MULTIPLY ? left == 0 || right == 0 : wide == 0)
        return FAULT_NONE;
    return result == 0 ? FAULT_UNDERFLOW : FAULT_NONE;
}

static Fault
expect_pair(const Elementwise *job, const Input *left, const Input *right, int32 i,
            const Input *expected)
{
    int64 result = 0;
    Fault fault;

    if (is_float(job->type))
        return float_pair(job, job->shape == SHAPE_NUMBER_LEFT ? job->real : float_at(left, i),
                          job->shape == SHAPE_NUMBER_RIGHT ? job->real : float_at(right, i),
                          value_at(expected, i));
    fault =
        integer_pair(job, job->shape == SHAPE_NUMBER_LEFT ? job->integer : bits_at(left, i),
                     job->shape == SHAPE_NUMBER_RIGHT ? job->integer : bits_at(right, i), &result);
    put_bits(expected, i, result);
    return fault;
}

static bool
works_in_place(Elementwise job, const Input *operand, bool is_left, Fault fault,
               const Input *expected)
{
    Input target = copy_input(operand);
    bool is_both = job.left == job.right;
    bool ok;

    if (is_left || is_both)
        job.left = target.values;
    if (!is_left || is_both)
        job.right = target.values;
    ok = kernel_compute_in_place(&job, target.values) == fault &&
         same_bytes(&target, fault == FAULT_NONE ? expected : operand);
    free_input(&target);
    return ok;
}

static bool
check_job(Elementwise job, const Input *left, const Input *right)
{
    Input expected = copy_input(left);
    Input result = copy_input(left);
    Fault fault = FAULT_NONE;
    bool ok = true;

    job.left = left->values;
    job.right = right->values;
    for (int32 i = 0; i < job.count && fault == FAULT_NONE; i++)
        if (job.skipped != NULL && job.skipped[i])
            put_bits(&expected, i, 0);
        else
            fault = expect_pair(&job, left, right, i, &expected);
    for (KernelVariant variant = KERNEL_PORTABLE; select_variant(variant); variant++)
    {
        ok &= kernel_compute(&job, result.values) == fault;
        ok &= fault != FAULT_NONE || same_bytes(&result, &expected);
        if (job.shape != SHAPE_NUMBER_LEFT)
            ok &= works_in_place(job, left, true, fault, &expected);
        if (job.shape != SHAPE_NUMBER_RIGHT)
            ok &= works_in_place(job, right, false, fault, &expected);
    }
    free_input(&result);
    free_input(&expected);
    return ok;
}

/*
 * Most inputs have a fault early on. So the pairs with one are then skipped, or replaced by copies
 * of a good pair: all of them, and all but the last.
 */
static bool
check_without_faults(Elementwise job, const Input *original_left, const Input *original_right)
{
    Input left = copy_input(original_left);
    Input right = copy_input(original_right);
    Input scratch = copy_input(original_left);
    bool *faulty = palloc0(job.count);
    int32 good = -1;
    int32 last = -1;
    bool ok;

    for (int32 i = 0; i < job.count; i++)
    {
        faulty[i] = expect_pair(&job, &left, &right, i, &scratch) != FAULT_NONE;
        *(faulty[i] ? &last : &good) = i;
        if (faulty[i])
            put_bits(job.shape == SHAPE_NUMBER_RIGHT ? &left : &right, i, 0);
    }
    job.skipped = faulty;
    ok = check_job(job, &left, &right);
    job.skipped = NULL;
    if (good >= 0 && last >= 0)
    {
        for (int32 i = 0; i < job.count; i++)
            if (faulty[i])
            {
                put_bits(&left, i, bits_at(&left, good));
                put_bits(&right, i, bits_at(&right, good));
            }
        ok &= check_job(job, &left, &right);
        put_bits(&left, last, bits_at(original_left, last));
        put_bits(&right, last, bits_at(original_right, last));
        ok &= check_job(job, &left, &right);
    }
    pfree(faulty);
    free_input(&scratch);
    free_input(&right);
    free_input(&left);
    return ok;
}

/* Each input gets one operation and one shape, at random. */
bool
check_elementwise(const Input *input)
{
    Input other =
        make_input(input->type, (Pattern)(random_bits() % PATTERN_COUNT), input->count, 1);
    Input numbers = make_keys(input);
    int32 number = (int32)(random_bits() % numbers.count);
    Elementwise job = {input->type, (Operation)(random_bits() % 4), (Shape)(random_bits() % 3),
                       input->count};
    bool ok;

    if (is_float(input->type))
        job.real = float_at(&numbers, number) * (random_bits() % 2 == 0 ? 1 : 0.1);
    else
        job.integer = bits_at(&numbers, number);
    ok = check_job(job, input, &other) && check_job(job, input, input) &&
         check_without_faults(job, input, &other);
    free_input(&numbers);
    free_input(&other);
    return ok;
}
