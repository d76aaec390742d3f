/* + for maps: the sum for each key. A NULL value or a NULL map adds nothing. */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "expanded/edit.h"
#include "maps/arguments.h"
#include "maps/edit.h"
#include "maps/keys.h"
#include "numbers/numbers.h"

static PGFunction
addition_of(Oid number)
{
    return number == INT2OID   ? int2pl
           : number == INT4OID ? int4pl
           : number == INT8OID ? int8pl
                               : summation_of(number).add;
}

typedef struct Adder
{
    PGFunction add;
    Oid domain;     /* or InvalidOid */
    int32 modifier; /* of a domain over numeric, or -1; domain_check leaves it out */
    void *domain_state;
    MemoryContext context; /* for that state */
} Adder;

static Adder
adder_of(const ElementTraits *value)
{
    Adder adder = {addition_of(value->base_type),
                   value->type.is_domain ? value->type.oid : InvalidOid, -1, NULL,
                   CurrentMemoryContext};

    if (value->type.is_domain && value->base_type == NUMERICOID)
        getBaseTypeAndTypmod(adder.domain, &adder.modifier);
    return adder;
}

static inline NullableDatum
sum_of(Adder *adder, NullableDatum left, NullableDatum right)
{
    Datum sum;

    if (left.isnull || right.isnull)
        return left.isnull ? right : left;
    sum = DirectFunctionCall2(adder->add, left.value, right.value);
    if (OidIsValid(adder->domain))
    {
        Callout callout;

        if (adder->modifier >= 0)
            sum = DirectFunctionCall2(numeric, sum, Int32GetDatum(adder->modifier));
        callout_begin(&callout);
        domain_check(sum, false, adder->domain, &adder->domain_state, adder->context);
        callout_end(&callout);
    }
    return (NullableDatum){.value = sum};
}

/* A query's operands are mostly flat, and merging those is quicker than expanding one. */
static Datum
merged(Adder *adder, MapTraits *traits, Entries left, Entries right)
{
    Comparer comparer = key_comparer(&traits->key);
    int32 most = limit_check_count((int64)left.keys.totals.count + right.keys.totals.count);
    Builder keys = builder_start(&traits->type.key, most);
    Builder values = builder_start(&traits->type.value, most);
    Entries sums;

    for (int32 l = 0, r = 0; l < left.keys.totals.count || r < right.keys.totals.count;)
    {
        int order =
            l == left.keys.totals.count ? 1
            : r == right.keys.totals.count
                ? -1
                : compare_keys(&comparer, view_value(&left.keys, l), view_value(&right.keys, r));
        NullableDatum absent = {.isnull = true};
        NullableDatum sum = sum_of(adder, order <= 0 ? view_element(&left.values, l) : absent,
                                   order >= 0 ? view_element(&right.values, r) : absent);

        builder_add_element(&keys, order <= 0 ? &left.keys : &right.keys, order <= 0 ? l : r);
        builder_add(&values, sum.value, sum.isnull);
        l += order <= 0;
        r += order >= 0;
    }
    sums = (Entries){builder_view(&keys), builder_view(&values)};
    return flat_map_from_views(&sums.keys, &sums.values, todays_stamp(&traits->key));
}

static void
add_entry(Adder *adder, Exparray *map, const Comparer *comparer, Datum key, NullableDatum value)
{
    int32 index = find_key(comparer, map->keys, key);
    NullableDatum old;

    if (index == NO_ENTRY)
        map_add(map, comparer, key, value);
    else if (!value.isnull)
    {
        old.value = version_get(map, index, &old.isnull);
        edit_set(map, index + 1, sum_of(adder, old, value).value, false);
    }
}

/* Always on a fork, so that an overflow after some of the entries leaves the left side as it was.
 */
static Datum
added_in_place(FunctionCallInfo fcinfo, Adder *adder, MapTraits *traits)
{
    Comparer comparer = key_comparer(&traits->key);
    Exparray *map = take_writable_map(fcinfo->args[0], &(Source){.origin = ORIGIN_OTHER}, traits);
    Entries added = {0};
    Scratch scratch;

    if (unlikely(fcinfo->context != NULL))
        keep_if_aggregate_state(fcinfo, map);
    if (!PG_ARGISNULL(1))
        added = unsorted_entries(PG_GETARG_DATUM(1), traits);
    scratch = scratch_start();
    for (int32 i = 0; i < added.keys.totals.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        scratch_enter(&scratch);
        add_entry(adder, map, &comparer, view_value(&added.keys, i),
                  view_element(&added.values, i));
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
    return as_result(fcinfo, map);
}

SQL_FUNCTION(expmap_add)
{
    const CallSite *site = call_site(fcinfo, 0);
    MapTraits *traits = site->map;
    Adder adder = adder_of(&traits->value);

    if (PG_ARGISNULL(0) && PG_ARGISNULL(1))
        PG_RETURN_NULL();
    if (!PG_ARGISNULL(0) && !PG_ARGISNULL(1) && has_fixed_order(&traits->key) &&
        is_joined_flat(PG_GETARG_DATUM(0), &site->operands[0].source))
        return merged(&adder, traits, arg_entries(fcinfo, 0), arg_entries(fcinfo, 1));
    return added_in_place(fcinfo, &adder, traits);
}
