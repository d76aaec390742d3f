/* exparray_agg and exparray_cat_agg. Their state is an Accumulator; serialized, a flat value. */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "call/call_site.h"
#include "expanded/accumulator.h"
#include "flat/writer.h"

static Accumulator *
new_state(FunctionCallInfo fcinfo, const ElementType *type)
{
    MemoryContext context;

    if (AggCheckCallContext(fcinfo, &context) == 0)
        elog(ERROR, "exparray aggregate function called outside an aggregate");
    return accumulator_create(type, context);
}

static Accumulator *
arg_state(FunctionCallInfo fcinfo, int argno)
{
    return PG_ARGISNULL(argno) ? NULL : (Accumulator *)PG_GETARG_POINTER(argno);
}

/* The transition functions are polymorphic, so they go by the aggregate's argument. */
static const ElementType *
input_type(FunctionCallInfo fcinfo, bool is_exparray)
{
    if (fcinfo->flinfo->fn_extra == NULL)
    {
        Oid declared = get_fn_expr_argtype(fcinfo->flinfo, 1);
        ElementType type = element_type_lookup(
            is_exparray ? exparray_element_of(getBaseType(declared)) : declared);
        ElementType *kept = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, sizeof(ElementType));

        *kept = type;
        fcinfo->flinfo->fn_extra = kept;
    }
    return fcinfo->flinfo->fn_extra;
}

SQL_FUNCTION(exparray_agg_transition)
{
    Accumulator *state = arg_state(fcinfo, 0);

    if (unlikely(state == NULL))
        state = new_state(fcinfo, input_type(fcinfo, false));
    accumulator_add(state, PG_GETARG_DATUM(1), PG_ARGISNULL(1));
    PG_RETURN_POINTER(state);
}

/* Adds items, if there are any, to the state in the first argument. */
static Datum
add_to_state(FunctionCallInfo fcinfo, const View *items)
{
    Accumulator *state = arg_state(fcinfo, 0);

    if (items != NULL)
    {
        if (state == NULL)
            state = new_state(fcinfo, &items->type);
        accumulator_add_view(state, items);
    }
    fcinfo->isnull = state == NULL;
    PG_RETURN_POINTER(state);
}

SQL_FUNCTION(exparray_cat_agg_transition)
{
    View items;

    if (PG_ARGISNULL(1))
        return add_to_state(fcinfo, NULL);
    items = fetch_view(PG_GETARG_DATUM(1), input_type(fcinfo, true));
    return add_to_state(fcinfo, &items);
}

SQL_FUNCTION(exparray_agg_combine)
{
    return add_to_state(fcinfo, PG_ARGISNULL(1) ? NULL : &arg_state(fcinfo, 1)->view);
}

SQL_FUNCTION(exparray_agg_serialize)
{
    PG_RETURN_POINTER(flat_from_view(&arg_state(fcinfo, 0)->view));
}

/* The result is only ever the second argument of the combine function, which reads its view. */
SQL_FUNCTION(exparray_agg_deserialize)
{
    /* A copy, since a bytea in a row is not aligned for every element type. */
    const ExparrayFlat *flat = (const ExparrayFlat *)PG_GETARG_BYTEA_P_COPY(0);
    ElementType type = element_type_lookup(flat_element_type(flat));
    Accumulator *state = accumulator_create(&type, CurrentMemoryContext);

    state->view = fetch_view(PointerGetDatum(flat), &type);
    PG_RETURN_POINTER(state);
}

SQL_FUNCTION(exparray_agg_final)
{
    const ElementType *type = arg_type(fcinfo, RESULT_TYPE);
    View view;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    /* The input may have been of a type that is only binary-coercible to the element. */
    view = arg_state(fcinfo, 0)->view;
    view.type = *type;
    PG_RETURN_POINTER(flat_from_view(&view));
}
