/* Maps from one array of either kind: of its elements' counts, and of its subscripts. */
#include "postgres.h"

#include "call/signature.h"
#include "elements/sort.h"
#include "maps/cast.h"
#include "maps/numbering.h"
#include "maps/sorted.h"
#include "values/fetch.h"
#include "values/server_array.h"

/* Elements are numbered this many at a time, so that their numbers stay in the cache. */
#define BATCH 1024

/* This many elements tell whether most are distinct. */
#define SAMPLE (64 * BATCH)

/* How far a pass in sorted order asks for elements ahead of itself. */
#define LOOK_AHEAD 32

typedef enum Role
{
    AS_KEYS,
    AS_VALUES
} Role;

/* Kept in fn_extra. The elements become one part of the map, and the other part is int8. */
typedef struct Making
{
    ArrayKind array;
    ElementTraits element;
    MapTraits map;
    PartCast widening; /* for the standard maps, which also take narrower numbers */
} Making;

static Making *
making_create(FunctionCallInfo fcinfo, Role role)
{
    Signature types = signature_of_call(fcinfo);
    MapParts parts = map_parts_of(types.target);
    MemoryContext caller;
    Making *making;

    /* The functions for declared exparrays hand on to one that takes any two types. */
    if (PG_NARGS() > 1)
    {
        Oid element = exparray_element_of(types.source);

        require_kind(OidIsValid(element), 0, "an exparray");
        require_kind(role == AS_KEYS ? parts.key == element && parts.value == INT8OID
                                     : parts.key == INT8OID && parts.value == element,
                     1, "a map that can be made from it");
    }
    caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
    making = palloc(sizeof(Making));
    making->array = array_kind(types.source);
    making->element = key_traits(making->array.element.oid);
    making->map = map_traits(parts);
    making->widening =
        part_cast_create(making->array.element.oid,
                         role == AS_KEYS ? &making->map.type.key : &making->map.type.value);
    MemoryContextSwitchTo(caller);
    return making;
}

static Making *
making_of(FunctionCallInfo fcinfo, Role role)
{
    if (fcinfo->flinfo->fn_extra == NULL)
        fcinfo->flinfo->fn_extra = making_create(fcinfo, role);
    return fcinfo->flinfo->fn_extra;
}

static View
view_of_integers(const ElementType *type, const int64 *integers, int32 count)
{
    return (View){
        .type = *type, .totals.count = count, .lower = 1, .slots = (const char *)integers};
}

/* The distinct elements, and how often each occurs. */
typedef struct Counts
{
    View keys;
    int64 *counts;
    bool is_sorted;
} Counts;

/* For integers, which a kernel sorts sooner than they could be hashed. */
static Counts
count_integers(const Comparer *comparer, const View *elements)
{
    Builder sorted = sort_elements(comparer, elements, (Direction){0});
    Counts found = {builder_view(&sorted), allocate(elements->totals.count * sizeof(int64)), true};
    char *slots = store_slot(sorted.store, 0);
    Size width = elements->type.width;
    int32 distinct = 0;
    int32 first = 0;

    for (int32 i = 1; i <= elements->totals.count; i++)
    {
        check_interrupts_at(i);
        if (i < elements->totals.count &&
            view_value(&found.keys, i) == view_value(&found.keys, first))
            continue;
        slot_copy(slots + distinct * width, slots + first * width, (int32)width);
        found.counts[distinct++] = i - first;
        first = i;
    }
    found.keys.totals.count = distinct;
    return found;
}

/* The sort is stable, so each key is spelled as it first was. */
static Counts
count_by_sorting(const Comparer *comparer, const View *elements, int64 *counts)
{
    int32 count = elements->totals.count;
    int32 *order = sort_keys(comparer, elements);
    int32 distinct = 0;

    for (int32 i = 0; i < count; i++)
    {
        check_interrupts_at(i);
        if (i + LOOK_AHEAD < count)
        {
            __builtin_prefetch(view_slot(elements, order[i + LOOK_AHEAD]));
            if (element_is_varlena(&elements->type))
                __builtin_prefetch(
                    DatumGetPointer(view_value(elements, order[i + LOOK_AHEAD / 2])));
        }
        if (i == 0 || !equal_values(comparer, view_value(elements, order[distinct - 1]),
                                    view_value(elements, order[i])))
        {
            order[distinct] = order[i];
            counts[distinct++] = 0;
        }
        counts[distinct - 1]++;
    }
    return (Counts){view_pick(elements, order, distinct), counts, true};
}

/* The distinct elements have to be sorted in any case, so if few repeat, that is all it does. */
static Counts
count_by_numbering(const Comparer *comparer, const View *elements)
{
    Numbering numbering = numbering_create(comparer, CurrentMemoryContext);
    int64 *counts = allocate(elements->totals.count * sizeof(int64));
    int32 numbers[BATCH];

    for (int32 first = 0; first < elements->totals.count; first += BATCH)
    {
        int32 batch = Min(BATCH, elements->totals.count - first);
        int32 known = numbering_count(&numbering);

        if (first == SAMPLE && known > SAMPLE - SAMPLE / 16 && !may_call_out(comparer))
            return count_by_sorting(comparer, elements, counts);
        number_keys(&numbering, comparer, elements, first, batch, numbers);
        memset(counts + known, 0, (numbering_count(&numbering) - known) * sizeof(int64));
        for (int32 i = 0; i < batch; i++)
            counts[numbers[i]]++;
    }
    return (Counts){numbering.keys->view, counts, false};
}

/* As unnest does, it takes a built-in array of any number of dimensions. */
SQL_FUNCTION(expmap_count)
{
    Making *making = making_of(fcinfo, AS_KEYS);
    Comparer comparer = key_comparer(&making->element);
    const ElementType *type = &making->array.element;
    View elements;
    Counts found;
    View counts;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    elements = making->array.is_exparray ? fetch_view(PG_GETARG_DATUM(0), type)
                                         : view_of_all_elements(PG_GETARG_ARRAYTYPE_P(0), type);
    elements = view_without_nulls(&elements);
    found = comparer.kernel != KERNEL_NONE && !type->is_float
                ? count_integers(&comparer, &elements)
                : count_by_numbering(&comparer, &elements);
    found.keys = part_cast_apply(&making->widening, &found.keys);
    counts = view_of_integers(&making->map.type.value, found.counts, found.keys.totals.count);
    if (found.is_sorted)
        return flat_map_from_views(&found.keys, &counts, todays_stamp(&making->map.key));
    return map_of_distinct(&found.keys, &counts, &making->map);
}

SQL_FUNCTION(expmap_by_subscript)
{
    Making *making = making_of(fcinfo, AS_VALUES);
    const ElementType *type = &making->array.element;
    View elements;
    int64 *subscripts;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    elements = making->array.is_exparray ? fetch_view(PG_GETARG_DATUM(0), type)
                                         : view_from_builtin(PG_GETARG_ARRAYTYPE_P(0), type);
    subscripts = allocate(elements.totals.count * sizeof(int64));
    for (int32 i = 0; i < elements.totals.count; i++)
    {
        check_interrupts_at(i);
        subscripts[i] = (int64)elements.lower + i;
    }
    return map_from_entries(
        &(Entries){view_of_integers(&making->map.type.key, subscripts, elements.totals.count),
                   part_cast_apply(&making->widening, &elements)},
        &making->map);
}
