/* The bounds of an array, and the elements at them. */
#include "postgres.h"

#include "access/transam.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "functions/dimensions.h"
#include "subscripts/nested_subscripts.h"

static inline Bounds
arg_bounds(FunctionCallInfo fcinfo)
{
    return fetch_bounds(PG_GETARG_DATUM(0), arg_type(fcinfo, 0));
}

SQL_READING_FUNCTION(exparray_cardinality, 0)
{
    PG_RETURN_INT32(arg_bounds(fcinfo).count);
}

/* The first dimension, or the one that a second argument names. Without it, the result is NULL. */
static inline Bounds
arg_dimension(FunctionCallInfo fcinfo)
{
    Bounds bounds = likely(PG_NARGS() == 1 || PG_GETARG_INT32(1) == 1)
                        ? arg_bounds(fcinfo)
                        : bounds_of_inner_dimension(call_site(fcinfo, 0), PG_GETARG_DATUM(0),
                                                    PG_GETARG_INT32(1));

    fcinfo->isnull = bounds.count == 0;
    return bounds;
}

SQL_READING_FUNCTION(exparray_length, 0)
{
    PG_RETURN_INT32(arg_dimension(fcinfo).count);
}

SQL_READING_FUNCTION(exparray_lower, 0)
{
    PG_RETURN_INT32(arg_dimension(fcinfo).lower);
}

SQL_READING_FUNCTION(exparray_upper, 0)
{
    Bounds bounds = arg_dimension(fcinfo);

    PG_RETURN_INT32(bounds.lower + (bounds.count - 1));
}

SQL_READING_FUNCTION(exparray_ndims, 0)
{
    Bounds bounds[MAXDIM];
    int count = bounds_of_all_dimensions(call_site(fcinfo, 0), PG_GETARG_DATUM(0), bounds);

    fcinfo->isnull = count == 0;
    PG_RETURN_INT32(count);
}

SQL_READING_FUNCTION(exparray_dims, 0)
{
    Bounds bounds[MAXDIM];
    int count = bounds_of_all_dimensions(call_site(fcinfo, 0), PG_GETARG_DATUM(0), bounds);
    StringInfoData printed;

    if (count == 0)
        PG_RETURN_NULL();
    initStringInfo(&printed);
    for (int i = 0; i < count; i++)
        appendStringInfo(&printed, "[%d:%d]", bounds[i].lower,
                         bounds[i].lower + (bounds[i].count - 1));
    return CStringGetTextDatum(printed.data);
}

static inline int32
subscript_at_end(Datum array, const ElementType *type, bool is_last)
{
    Bounds bounds = fetch_bounds(array, type);

    return bounds.lower + (is_last ? bounds.count - 1 : 0);
}

/* The element may be a row, which is read as a subscript reads it, so that it can get a twin. */
static pg_noinline Datum
row_at_end(FunctionCallInfo fcinfo, CallSite *site, bool is_last)
{
    const ElementType *type = &site->element.type;
    Datum subscript;
    Datum array;

    if (site->ends == NULL)
    {
        MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
        Oid *arguments;
        int count;

        get_func_signature(fcinfo->flinfo->fn_oid, &arguments, &count);
        site->ends = workspace_for(arguments[0], site->operands[0], 1);
        MemoryContextSwitchTo(caller);
    }
    array = operand_for_small_read(&site->ends->container, PG_GETARG_DATUM(0), type);
    subscript = Int32GetDatum(subscript_at_end(array, type, is_last));
    return fetch_along(
        array,
        &(SubscriptingRefState){.workspace = site->ends, .numupper = 1, .upperindex = &subscript},
        &fcinfo->isnull);
}

static Datum
element_at_end(FunctionCallInfo fcinfo, bool is_last)
{
    CallSite *site = call_site(fcinfo, 0);
    const ElementType *type = &site->element.type;
    Datum array;

    if (element_is_varlena(type) && type->oid >= FirstUnpinnedObjectId)
        return row_at_end(fcinfo, site, is_last);
    array = arg_for_small_read(fcinfo, 0);
    return fetch_element(array, type, subscript_at_end(array, type, is_last), &fcinfo->isnull);
}

SQL_READING_FUNCTION(exparray_first, 0)
{
    return element_at_end(fcinfo, false);
}

SQL_READING_FUNCTION(exparray_last, 0)
{
    return element_at_end(fcinfo, true);
}
