/* expmap_sum_agg. It numbers the keys, and keeps a sum for each number. */
#include "postgres.h"

#include "flat/writer.h"
#include "maps/arguments.h"
#include "maps/cast.h"
#include "maps/numbering.h"
#include "numbers/sums.h"

typedef struct KeyedSums
{
    Numbering numbering;
    Sums *sums;
} KeyedSums;

/* Adds to the state in the first argument. The values have a base type. */
static Datum
add_entries(FunctionCallInfo fcinfo, ElementTraits *key, const Entries *entries)
{
    Comparer comparer = key_comparer(key);
    KeyedSums *state = PG_ARGISNULL(0) ? NULL : (KeyedSums *)PG_GETARG_POINTER(0);
    int32 *numbers = allocate(entries->keys.totals.count * sizeof(int32));

    if (state == NULL)
    {
        Sums *sums = sums_create(fcinfo, entries->values.type.oid);

        state = allocate_in(sums->context, sizeof(KeyedSums));
        *state = (KeyedSums){numbering_create(&comparer, sums->context), sums};
    }
    number_keys(&state->numbering, &comparer, &entries->keys, 0, entries->keys.totals.count,
                numbers);
    sums_lengthen(state->sums, numbering_count(&state->numbering));
    sums_add_at(state->sums, &entries->values, numbers);
    PG_RETURN_POINTER(state);
}

SQL_FUNCTION(expmap_sum_agg_transition)
{
    MapTraits *traits = call_site(fcinfo, 1)->map;
    Entries entries;

    if (PG_ARGISNULL(1))
        return unchanged_state(fcinfo);
    entries = unsorted_entries(PG_GETARG_DATUM(1), traits);
    entries.values.type.oid = traits->value.base_type;
    return add_entries(fcinfo, &traits->key, &entries);
}

/* A worker's state is this, then its keys and then their sums as two flat arrays. */
typedef struct PartialHeader
{
    int32 vl_len_;
    Oid key;
    Oid sum; /* wide enough that no partial sum overflows */
    uint32 sums_offset;
} PartialHeader;

SQL_FUNCTION(expmap_sum_agg_serialize)
{
    const KeyedSums *state = (KeyedSums *)PG_GETARG_POINTER(0);
    View keys = state->numbering.keys->view;
    Builder builder = sums_result(state->sums, summation_of(state->sums->summand).sum);
    View sums = builder_view(&builder);
    Size keys_size = flat_size(&keys.type, &keys.totals);
    Size sums_offset = sizeof(PartialHeader) + MAXALIGN(keys_size);
    Size sums_size = flat_size(&sums.type, &sums.totals);
    PartialHeader *partial;

    limit_check_size_after(sums_offset, &sums.type, &sums.totals);
    partial = allocate_zeroed(CurrentMemoryContext, sums_offset + sums_size);
    *partial = (PartialHeader){0, keys.type.oid, sums.type.oid, (uint32)sums_offset};
    SET_VARSIZE(partial, sums_offset + sums_size);
    flat_write(&keys, 1, partial + 1, keys_size);
    flat_write(&sums, 1, (char *)partial + sums_offset, sums_size);
    builder_discard(&builder);
    PG_RETURN_POINTER(partial);
}

static View
view_of_flat(Oid element, const void *image)
{
    ElementType type = element_type_lookup(element);

    return fetch_view(PointerGetDatum(image), &type);
}

/* A bytea in a row is not aligned as the arrays need, so it is copied. */
SQL_FUNCTION(expmap_sum_agg_deserialize)
{
    const PartialHeader *partial = (const PartialHeader *)PG_GETARG_BYTEA_P_COPY(0);
    Entries *entries = palloc(sizeof(Entries));

    entries->keys = view_of_flat(partial->key, partial + 1);
    entries->values = view_of_flat(partial->sum, (const char *)partial + partial->sums_offset);
    PG_RETURN_POINTER(entries);
}

SQL_FUNCTION(expmap_sum_agg_combine)
{
    FmgrInfo *function = fcinfo->flinfo;
    const Entries *partial = (const Entries *)PG_GETARG_POINTER(1);

    if (PG_ARGISNULL(1))
        return unchanged_state(fcinfo);
    if (function->fn_extra == NULL)
    {
        ElementTraits *key = MemoryContextAlloc(function->fn_mcxt, sizeof(ElementTraits));

        *key = key_traits(partial->keys.type.oid);
        function->fn_extra = key;
    }
    return add_entries(fcinfo, function->fn_extra, partial);
}

/* Kept in the final function's fn_extra. */
typedef struct Finishing
{
    MapTraits *traits;
    PartCast narrowing; /* it raises the errors of a sum that the map cannot hold */
} Finishing;

/* Leaves the state alone, as a window goes on with it. */
SQL_FUNCTION(expmap_sum_agg_final)
{
    const KeyedSums *state = (KeyedSums *)PG_GETARG_POINTER(0);
    Finishing *finishing = fcinfo->flinfo->fn_extra;
    Builder builder;
    View sums;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    if (finishing == NULL)
    {
        MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);

        finishing = palloc(sizeof(Finishing));
        finishing->traits = call_site_create(fcinfo, 1)->map;
        finishing->narrowing =
            part_cast_create(state->sums->type.oid, &finishing->traits->type.value);
        fcinfo->flinfo->fn_extra = finishing;
        MemoryContextSwitchTo(caller);
    }
    builder = sums_result(state->sums, state->sums->type.oid);
    sums = builder_view(&builder);
    sums = part_cast_apply(&finishing->narrowing, &sums);
    return map_of_distinct(&state->numbering.keys->view, &sums, finishing->traits);
}
