/* +, -, * and / on every element. Each gets what assigning SQL's result to it would store. */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/numeric.h"

#include "call/call_site.h"
#include "elements/decimal.h"
#include "numbers/numbers.h"
#include "expanded/edit_overwrite.h"

/* Dividing more int8 values than this takes too long for a write that cannot be cancelled. */
#define QUOTIENTS_IN_PLACE_MAX (1 << 22)

typedef struct Arithmetic
{
    FunctionCallInfo fcinfo;
    const CallSite *site;
    Elementwise job;
    View left; /* beside a number, both are the array */
    View right;
    Datum number; /* an int8, a float8 or a numeric, whichever is of the elements' kind */
    Fault fault;
} Arithmetic;

/* Gives the number to the kernel, if the kernel can take it. */
static bool
suits_kernel(Arithmetic *work)
{
    KernelType type = work->site->element.kernel;
    int64 integer;

    if (work->job.shape == SHAPE_TWO_ARRAYS)
        return true;
    if (kernel_is_float(type))
    {
        work->job.real = DatumGetFloat8(work->number);
        return true;
    }
    integer = work->job.integer = DatumGetInt64(work->number);
    return type == KERNEL_INT64 ||
           integer == (type == KERNEL_INT32 ? (int32)integer : (int16)integer);
}

/* For a number beyond the range of integer elements, which goes by way of int8. */
static Datum
compute_by_server(const Arithmetic *work, int32 index)
{
    static const PGFunction on_int8[] = {int8pl, int8mi, int8mul, int8div};
    const Elementwise *job = &work->job;
    Datum element = Int64GetDatum(number_as_int64(job->type, view_value(&work->left, index)));
    Datum left = job->shape == SHAPE_NUMBER_LEFT ? work->number : element;
    Datum right = job->shape == SHAPE_NUMBER_RIGHT ? work->number : element;

    return DirectFunctionCall1(job->type == KERNEL_INT16 ? int82 : int84,
                               DirectFunctionCall2(on_int8[job->operation], left, right));
}

static Datum
build_numerics(Arithmetic *work)
{
    Elementwise *job = &work->job;
    Builder builder = builder_start(&work->site->element.type, job->count);

    if (job->shape == SHAPE_NUMBER_LEFT)
        job->left = &work->number;
    if (job->shape == SHAPE_NUMBER_RIGHT)
        job->right = &work->number;
    builder_add_computed(&builder, job);
    return built_result(work->fcinfo, &builder, work->left.lower);
}

static Datum
build_by_server(const Arithmetic *work)
{
    const bool *nulls = work->job.skipped;
    Builder builder = builder_start(&work->site->element.type, work->job.count);

    for (int32 i = 0; i < work->job.count; i++)
    {
        bool isnull = nulls != NULL && nulls[i];

        CHECK_FOR_INTERRUPTS();
        builder_add(&builder, isnull ? (Datum)0 : compute_by_server(work, i), isnull);
    }
    return built_result(work->fcinfo, &builder, work->left.lower);
}

static Datum
build_by_kernel(const Arithmetic *work)
{
    const Elementwise *job = &work->job;
    Builder builder = builder_start(&work->site->element.type, job->count);

    builder_flag_next(&builder, job->skipped, job->count);
    raise_fault(job->type, kernel_compute(job, builder_add_slots(&builder, job->count)));
    return built_result(work->fcinfo, &builder, work->left.lower);
}

/* Keeping the old values for another version would cost more than a new store does. */
static bool
may_overwrite(const Arithmetic *work, int argno)
{
    FunctionCallInfo fcinfo = work->fcinfo;
    const Elementwise *job = &work->job;
    Datum datum = PG_GETARG_DATUM(argno);
    const Exparray *array;

    if (!is_expanded(datum) || (job->type == KERNEL_INT64 && job->operation == OPERATION_DIVIDE &&
                                job->count > QUOTIENTS_IN_PLACE_MAX))
        return false;
    array = expanded_array(datum);
    return work->site->element.type.by_value && !store_is_shared(array->store) &&
           !version_store_is_wasteful(array) && array->window.lower == work->left.lower &&
           may_edit(datum, array, &work->site->operands[argno].source);
}

static bool
write_results(char *slots, void *argument)
{
    Arithmetic *work = argument;

    work->fault = kernel_compute_in_place(&work->job, slots);
    return work->fault == FAULT_NONE;
}

/* The version is current and has no waste, so taking it does not move what the views show. */
static Datum
overwrite(Arithmetic *work, int argno)
{
    Exparray *array = arg_writable(work->fcinfo, argno);
    const View *other = argno == 0 ? &work->right : &work->left;
    bool gains_nulls = work->job.shape == SHAPE_TWO_ARRAYS && other->totals.null_count > 0;

    if (!edit_overwrite(array, gains_nulls ? work->job.skipped : NULL, write_results, work))
        raise_fault(work->job.type, work->fault);
    return as_result(work->fcinfo, array);
}

/* The views and the number are set. The arrays are the arguments from first to last. */
static Datum
compute(Arithmetic *work, int first, int last)
{
    Elementwise *job = &work->job;

    job->type = work->site->element.kernel;
    job->count = work->left.totals.count;
    job->left = work->left.slots;
    job->right = work->right.slots;
    job->skipped = nulls_of_either(&work->left, first == last ? &(View){0} : &work->right);
    if (job->type == KERNEL_NONE)
        return build_numerics(work);
    if (!suits_kernel(work))
        return build_by_server(work);
    for (int argno = first; argno <= last; argno++)
        if (may_overwrite(work, argno))
            return overwrite(work, argno);
    return build_by_kernel(work);
}

static Datum
on_two_arrays(FunctionCallInfo fcinfo, Operation operation)
{
    Arithmetic work = {
        .fcinfo = fcinfo, .site = call_site(fcinfo, 0), .job = {.operation = operation}};

    work.job.shape = SHAPE_TWO_ARRAYS;
    work.left = arg_view(fcinfo, 0);
    work.right = fetch_view(PG_GETARG_DATUM(1), &work.site->element.type);
    require_equal_lengths(&work.left, &work.right);
    return compute(&work, 0, 1);
}

static Datum
on_array(FunctionCallInfo fcinfo, int argno, Operation operation, Shape shape, Datum number)
{
    Arithmetic work = {.fcinfo = fcinfo,
                       .site = call_site(fcinfo, argno),
                       .job = {.operation = operation, .shape = shape}};

    work.number = number;
    work.left = work.right = arg_view(fcinfo, argno);
    return compute(&work, argno, argno);
}

static Datum
with_number(FunctionCallInfo fcinfo, Operation operation, Shape shape)
{
    int argno = shape == SHAPE_NUMBER_LEFT ? 1 : 0;
    const CallSite *site = call_site(fcinfo, argno);
    Bounds bounds;
    Builder builder;

    if (PG_ARGISNULL(argno))
        PG_RETURN_NULL();
    if (!PG_ARGISNULL(1 - argno))
        return on_array(fcinfo, argno, operation, shape,
                        arg_element(fcinfo, 1 - argno, &site->element.type).value);
    bounds = fetch_bounds(PG_GETARG_DATUM(argno), &site->element.type);
    builder = builder_start(&site->element.type, bounds.count);
    builder_add_nulls(&builder, bounds.count);
    return built_result(fcinfo, &builder, bounds.lower);
}

#define ARITHMETIC_FUNCTIONS(name, operation)                                                      \
    SQL_FUNCTION(name)                                                                             \
    {                                                                                              \
        return on_two_arrays(fcinfo, operation);                                                   \
    }                                                                                              \
    SQL_FUNCTION(name##_number_left)                                                               \
    {                                                                                              \
        return with_number(fcinfo, operation, SHAPE_NUMBER_LEFT);                                  \
    }                                                                                              \
    SQL_FUNCTION(name##_number_right)                                                              \
    {                                                                                              \
        return with_number(fcinfo, operation, SHAPE_NUMBER_RIGHT);                                 \
    }                                                                                              \
    extern int no_such_variable

ARITHMETIC_FUNCTIONS(exparray_add, OPERATION_ADD);
ARITHMETIC_FUNCTIONS(exparray_subtract, OPERATION_SUBTRACT);
ARITHMETIC_FUNCTIONS(exparray_multiply, OPERATION_MULTIPLY);
ARITHMETIC_FUNCTIONS(exparray_divide, OPERATION_DIVIDE);

/* Taking a float from -0 changes the sign of either zero too. */
SQL_FUNCTION(exparray_negate)
{
    KernelType type = call_site(fcinfo, 0)->element.kernel;
    Datum zero = kernel_is_float(type) ? Float8GetDatum(-0.0)
                 : type != KERNEL_NONE ? Int64GetDatum(0)
                                       : NumericGetDatum(int64_to_numeric(0));

    return on_array(fcinfo, 0, OPERATION_SUBTRACT, SHAPE_NUMBER_LEFT, zero);
}
