/*
 * Arithmetic on each pair of two buffers, or of a buffer and a number.
 */
#include "postgres.h"

#include "kernels/arithmetic_variant.h"
#include "kernels/values.h"

/* Few enough pairs to be still in the first cache once they have been checked. */
#define BLOCK_LENGTH 256

static inline Fault
fault_in(const Elementwise *job, int32 start, int32 count)
{
    const ArithmeticLoops *loops = &kernel_arithmetic_loops[job->type];

    return loops->may_fail(job, start, count) ? loops->first_fault(job, start, count) : FAULT_NONE;
}

/* Checks and writes in one pass, up to the block with the first fault. Says how far it came. */
static Fault
compute_by_blocks(const Elementwise *job, void *target, bool is_interruptible, int32 *written)
{
    for (int32 start = 0; start < job->count; start += BLOCK_LENGTH)
    {
        int32 length = Min(job->count - start, BLOCK_LENGTH);
        Fault fault = fault_in(job, start, length);

        *written = start;
        if (fault != FAULT_NONE)
            return fault;
        if (is_interruptible)
            CHECK_FOR_INTERRUPTS();
        kernel_arithmetic_loops[job->type].compute(job, start, length, target);
    }
    return FAULT_NONE;
}

Fault
kernel_compute(const Elementwise *job, void *target)
{
    int32 written;

    return compute_by_blocks(job, target, true, &written);
}

/* Integer sums and differences lose nothing, so long as the other operand is still there. */
static bool
is_reversible(const Elementwise *job)
{
    return !kernel_is_float(job->type) && job->skipped == NULL &&
           (job->operation == OPERATION_ADD || job->operation == OPERATION_SUBTRACT) &&
           (job->shape != SHAPE_TWO_ARRAYS || job->left != job->right);
}

static void
reverse(const Elementwise *job, void *target, int32 count)
{
    Elementwise inverse = *job;
    bool is_left = job->shape != SHAPE_NUMBER_LEFT && target == job->left;

    inverse.operation =
        is_left && job->operation == OPERATION_SUBTRACT ? OPERATION_ADD : OPERATION_SUBTRACT;
    if (!is_left && job->operation == OPERATION_ADD)
    {
        inverse.left = job->right;
        inverse.right = job->left;
        inverse.shape = job->shape == SHAPE_NUMBER_LEFT ? SHAPE_NUMBER_RIGHT : SHAPE_TWO_ARRAYS;
    }
    kernel_arithmetic_loops[job->type].compute(&inverse, 0, count, target);
}

/* From the end, so that what a later pass reads first is still in the cache. */
static Fault
first_fault(const Elementwise *job)
{
    Fault first = FAULT_NONE;

    for (int32 end = job->count; end > 0; end -= CHUNK_LENGTH)
    {
        int32 length = begin_chunk(0, end);
        Fault fault = fault_in(job, end - length, length);

        if (fault != FAULT_NONE)
            first = fault;
    }
    return first;
}

/* Like a copy into a buffer that is in use, the writing does not stop for an interrupt. */
Fault
kernel_compute_in_place(const Elementwise *job, void *target)
{
    Fault fault;
    int32 written;

    if (is_reversible(job))
    {
        fault = compute_by_blocks(job, target, false, &written);
        if (fault != FAULT_NONE)
            reverse(job, target, written);
        return fault;
    }
    fault = first_fault(job);
    if (fault == FAULT_NONE)
        kernel_arithmetic_loops[job->type].compute(job, 0, job->count, target);
    return fault;
}

void
kernel_places(const Ruler *ruler, const float8 *values, int32 count, int32 *places)
{
    kernel_arithmetic_loops[KERNEL_FLOAT64].places(*ruler, values, count, places);
}
