/* Three ways to take an exparray argument: flat, as it comes, and for editing. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/int.h"
#include "miscadmin.h"
#include "nodes/supportnodes.h"
#include "utils/datum.h"

#include "extension/exparray/exparray.h"

PG_MODULE_MAGIC;

PG_FUNCTION_INFO_V1(example_dot);
PG_FUNCTION_INFO_V1(example_middle);
PG_FUNCTION_INFO_V1(example_increment);
PG_FUNCTION_INFO_V1(example_increment_support);

/* Code that reads the bytes itself must make sure that they are all there. */
static const float8 *
float8_elements(const ExparrayFlat *flat)
{
    if (VARSIZE(flat) < sizeof(ExparrayFlat) || flat->version != EXPARRAY_FORMAT_VERSION)
        ereport(ERROR, (errcode(ERRCODE_DATA_CORRUPTED), errmsg("unknown exparray format")));
    if (flat->flags & EXPARRAY_HAS_NULLS)
        ereport(ERROR,
                (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("array must not contain nulls")));
    if (flat->count < 0 ||
        VARSIZE(flat) != exparray_slots_offset(flat->count, false) + flat->count * sizeof(float8))
        ereport(ERROR, (errcode(ERRCODE_DATA_CORRUPTED), errmsg("exparray has a wrong length")));
    return exparray_flat_slots(flat);
}

/*
 * Flat only. An expanded argument is flattened, which suits a function that reads every element
 * anyway and wants them as a C array.
 */
Datum
example_dot(PG_FUNCTION_ARGS)
{
    const ExparrayFlat *a = PG_GETARG_EXPARRAY_FLAT(0);
    const ExparrayFlat *b = PG_GETARG_EXPARRAY_FLAT(1);
    const float8 *left = float8_elements(a);
    const float8 *right = float8_elements(b);
    float8 sum = 0;

    if (a->count != b->count)
        ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg("arrays differ in length")));
    for (int32 i = 0; i < a->count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        sum += left[i] * right[i];
    }
    PG_RETURN_FLOAT8(sum);
}

/* Either format. Reading one element neither flattens the argument nor expands it. */
Datum
example_middle(PG_FUNCTION_ARGS)
{
    const ExparrayApi *api = exparray_api();
    AnyExparray *array = PG_GETARG_ANY_EXPARRAY(0, TEXTOID);
    bool isnull;
    Datum element = api->get(array, api->lower(array) + api->count(array) / 2, &isnull);

    if (isnull)
        PG_RETURN_NULL();

    /* The element belongs to the array. */
    PG_RETURN_DATUM(datumCopy(element, false, -1));
}

/*
 * An edit: in place if the caller passed a read-write pointer, and otherwise in a new version. Both
 * take constant time, so "a := example_increment(a, i)" is cheap in a loop.
 */
Datum
example_increment(PG_FUNCTION_ARGS)
{
    const ExparrayApi *api = exparray_api();
    Exparray *array = PG_GETARG_EXPARRAY_WRITABLE(0, INT8OID);
    int32 subscript = PG_GETARG_INT32(1);
    bool isnull;
    Datum old = api->get((AnyExparray *)array, subscript, &isnull);
    int64 sum;

    if (pg_add_s64_overflow(isnull ? 0 : DatumGetInt64(old), PG_GETARG_INT64(2), &sum))
        ereport(ERROR,
                (errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE), errmsg("bigint out of range")));

    /* The one write comes last, so an error leaves the caller's value as it was. */
    api->set(array, subscript, Int64GetDatum(sum), false);
    PG_RETURN_EXPARRAY(array);
}

/*
 * Optional. Tells PL/pgSQL 18 that it may pass its variable read-write even inside an exception
 * block, which is right only for a function that changes nothing when it fails.
 */
Datum
example_increment_support(PG_FUNCTION_ARGS)
{
#if PG_VERSION_NUM >= 180000
    const SupportRequestModifyInPlace *request =
        (SupportRequestModifyInPlace *)PG_GETARG_POINTER(0);

    if (IsA(request, SupportRequestModifyInPlace))
    {
        Param *array = linitial(request->args);

        if (IsA(array, Param) && array->paramkind == PARAM_EXTERN &&
            array->paramid == request->paramid)
            PG_RETURN_POINTER(array);
    }
#endif
    PG_RETURN_POINTER(NULL);
}
