/* Lets SQL call the C API. */
#include "postgres.h"

#include "lib/stringinfo.h"

#include "probe.h"

static Exparray *
arg_writable(FunctionCallInfo fcinfo)
{
    return PG_GETARG_EXPARRAY_WRITABLE(0, element_type(fcinfo));
}

static AnyExparray *
arg_any(FunctionCallInfo fcinfo)
{
    return PG_GETARG_ANY_EXPARRAY(0, element_type(fcinfo));
}

/* The type that the caller claims, or else the true one. */
static Oid
claimed_type(FunctionCallInfo fcinfo)
{
    return PG_ARGISNULL(1) ? element_type(fcinfo) : PG_GETARG_OID(1);
}

static NullableDatum
arg_element(FunctionCallInfo fcinfo, int argno)
{
    if (!PG_ARGISNULL(argno) && get_fn_expr_argtype(fcinfo->flinfo, argno) != element_type(fcinfo))
        elog(ERROR, "the value does not have the element type");
    return fcinfo->args[argno];
}

static NullableDatum
element_at(Exparray *array, int32 subscript)
{
    NullableDatum element;

    element.value = exparray_api()->get((AnyExparray *)array, subscript, &element.isnull);
    return element;
}

PROBE(probe_api_size_matches)
{
    PG_RETURN_BOOL(exparray_api()->size == sizeof(ExparrayApi));
}

PROBE(probe_create)
{
    PG_RETURN_EXPARRAY(exparray_api()->create(claimed_type(fcinfo)));
}

PROBE(probe_fetch_writable)
{
    PG_RETURN_EXPARRAY(PG_GETARG_EXPARRAY_WRITABLE(0, claimed_type(fcinfo)));
}

PROBE(probe_fetch_any)
{
    AnyExparray *array = PG_GETARG_ANY_EXPARRAY(0, claimed_type(fcinfo));

    if (VARATT_IS_EXPANDED_HEADER(array))
        return EOHPGetRODatum(&array->expanded);
    PG_RETURN_POINTER(&array->flat);
}

PROBE(probe_find)
{
    NullableDatum sought = arg_element(fcinfo, 1);
    int32 subscript = 0;

    fcinfo->isnull = !exparray_api()->find(arg_any(fcinfo), sought.value, sought.isnull,
                                           PG_GET_COLLATION(), &subscript);
    PG_RETURN_INT32(subscript);
}

PROBE(probe_count)
{
    PG_RETURN_INT32(exparray_api()->count(arg_any(fcinfo)));
}

PROBE(probe_lower)
{
    PG_RETURN_INT32(exparray_api()->lower(arg_any(fcinfo)));
}

PROBE(probe_get)
{
    Datum value = exparray_api()->get(arg_any(fcinfo), PG_GETARG_INT32(1), &fcinfo->isnull);

    return fcinfo->isnull ? (Datum)0 : as_text(element_type(fcinfo), value);
}

PROBE(probe_set)
{
    Exparray *array = arg_writable(fcinfo);
    NullableDatum element = arg_element(fcinfo, 2);

    exparray_api()->set(array, PG_GETARG_INT32(1), element.value, element.isnull);
    PG_RETURN_EXPARRAY(array);
}

PROBE(probe_append)
{
    Exparray *array = arg_writable(fcinfo);
    NullableDatum element = arg_element(fcinfo, 1);

    exparray_api()->append(array, element.value, element.isnull);
    PG_RETURN_EXPARRAY(array);
}

PROBE(probe_insert)
{
    Exparray *array = arg_writable(fcinfo);
    NullableDatum element = arg_element(fcinfo, 2);

    exparray_api()->insert(array, PG_GETARG_INT32(1), element.value, element.isnull);
    PG_RETURN_EXPARRAY(array);
}

PROBE(probe_remove)
{
    Exparray *array = arg_writable(fcinfo);

    exparray_api()->remove(array, PG_GETARG_INT32(1), PG_GETARG_INT32(2));
    PG_RETURN_EXPARRAY(array);
}

/* An N for each NULL and a dot for each value. */
PROBE(probe_flat_nulls)
{
    const ExparrayFlat *flat = PG_GETARG_EXPARRAY_FLAT(0);
    StringInfoData marks;

    initStringInfo(&marks);
    for (int32 i = 0; i < flat->count; i++)
        appendStringInfoChar(&marks, exparray_flat_is_null(flat, i) ? 'N' : '.');
    PG_RETURN_TEXT_P(cstring_to_text(marks.data));
}

PROBE(probe_rotate)
{
    const ExparrayApi *api = exparray_api();
    Exparray *array = arg_writable(fcinfo);
    int32 lower = api->lower((AnyExparray *)array);

    for (int32 turn = 0; turn < PG_GETARG_INT32(1); turn++)
    {
        NullableDatum first = element_at(array, lower);

        api->append(array, first.value, first.isnull);
        api->remove(array, lower, 1);
    }
    PG_RETURN_EXPARRAY(array);
}

PROBE(probe_reverse)
{
    const ExparrayApi *api = exparray_api();
    Exparray *source = new_version(fcinfo);
    Exparray *target = new_version(fcinfo);
    int32 lower = api->lower((AnyExparray *)source);
    int32 count = api->count((AnyExparray *)source);

    for (int32 i = 0; i < count; i++)
    {
        NullableDatum element = element_at(source, lower + i);

        api->set(target, lower + count - 1 - i, element.value, element.isnull);
    }
    PG_RETURN_EXPARRAY(target);
}

PROBE(probe_interleave)
{
    const ExparrayApi *api = exparray_api();
    Exparray *first = new_version(fcinfo);
    Exparray *second = new_version(fcinfo);
    int32 lower = api->lower((AnyExparray *)first);
    int32 count = api->count((AnyExparray *)first);

    for (int32 i = 0; i < count; i++)
        api->set(i % 2 == 0 ? first : second, lower + i, arg_element(fcinfo, 1 + i % 2).value,
                 false);
    for (int32 i = 0; i < count; i++)
    {
        NullableDatum element = element_at(second, lower + i);

        api->append(first, element.value, element.isnull);
    }
    PG_RETURN_EXPARRAY(first);
}
