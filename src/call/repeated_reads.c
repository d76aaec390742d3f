/*
 * Relies on the server:
 * - Outside a simple expression, an external parameter does not change while its query runs.
 * - Between two statements, nothing points into a variable's value.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "common/hashfn.h"
#include "port/pg_bitutils.h"

#include "call/repeated_reads.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"

/*
 * Tallies outlive their call sites, because a query in a loop may read a variable just once. A
 * tally is found by the value's address, and is shared by whatever else hashes to it, so none is
 * ever lost. Sharing only brings an expansion forward, and the waste on the others has paid for it.
 * Values of very different prices share none, or the cheap ones would use up what a dear one has
 * saved.
 */
static bool
is_paid_for(Datum value, Size waste, Size price)
{
    static Size tallies[32][64];
    Size *tally = &tallies[pg_leftmost_one_pos64(price | 1) / 2]
                          [murmurhash32((uint32)(value >> 3)) % lengthof(tallies[0])];

    *tally += waste;
    if (*tally <= price)
        return false;
    *tally = 0;
    return true;
}

/* A value that variables should hold expanded. An error can leave one stale, so it is a hint. */
typedef struct Want
{
    Datum value;
    Size size;
    const PLpgSQL_execstate *outermost; /* of the functions that have it in a variable */
    const PLpgSQL_execstate *served;
} Want;

static Want wants[16];
int want_count;

/* Its own place, a free one, or the shortest value's; NULL if it is the shortest itself. */
static Want *
place_for(Datum value, Size size)
{
    Want *shortest = wants;

    for (Want *want = wants; want < wants + want_count; want++)
    {
        if (want->value == value)
            return want;
        if (want->size < shortest->size)
            shortest = want;
    }
    if (want_count < (int)lengthof(wants))
        return &wants[want_count++];
    return shortest->size <= size ? shortest : NULL;
}

static void
forget(int number)
{
    wants[number] = wants[--want_count];
    plugin_watch_statements(WATCH_BEFORE, want_count > 0);
}

/* The first variable from *number on that holds the value, or NULL. */
static PLpgSQL_var *
next_holder(const PLpgSQL_execstate *frame, Datum value, int *number)
{
    while (*number < frame->ndatums)
    {
        PLpgSQL_var *variable = (PLpgSQL_var *)frame->datums[(*number)++];

        if (variable->dtype == PLPGSQL_DTYPE_VAR && !variable->isnull &&
            variable->datatype->typlen == -1 && variable->value == value)
            return variable;
    }
    return NULL;
}

static void
want_in_variables(Datum value)
{
    const PLpgSQL_execstate *outermost = NULL;
    Size size = whole_size(value);
    Want *want;

    for (const ErrorContextCallback *entry = error_context_stack; entry != NULL;
         entry = entry->previous)
    {
        const PLpgSQL_execstate *frame = plpgsql_frame_of(entry);
        int number = 0;

        if (frame != NULL && next_holder(frame, value, &number) != NULL)
            outermost = frame;
    }
    if (outermost == NULL || (want = place_for(value, size)) == NULL)
        return;
    *want = (Want){value, size, outermost, NULL};
    plugin_keep_slot();
    plugin_watch_statements(WATCH_BEFORE, true);
}

static bool
is_running(const PLpgSQL_execstate *frame)
{
    const ErrorContextCallback *entry = error_context_stack;

    while (entry != NULL && plpgsql_frame_of(entry) != frame)
        entry = entry->previous;
    return entry != NULL;
}

static Exparray *
expand_as(Oid type, Datum value)
{
    MapParts parts = map_parts_of(type);
    MapType map;
    ElementType element;

    if (OidIsValid(parts.key))
    {
        map = map_type_lookup(parts);
        return expand_flat_map(value, &map);
    }
    element = element_type_lookup(exparray_element_of(type));
    return expand_flat(value, &element);
}

/* The address may have passed to another value, such as one that is read in parts. */
static void
expand_in_frame(PLpgSQL_execstate *frame, Want want)
{
    PLpgSQL_var *variable;
    int number = 0;

    while ((variable = next_holder(frame, want.value, &number)) != NULL)
    {
        Oid type = base_type_if_exists(variable->datatype->typoid);
        MemoryContext caller;
        Exparray *expanded;

        if (!is_collection_if_exists(type) || is_expanded(variable->value) ||
            whole_size(variable->value) != want.size)
            continue;

        /* What a failure leaves must not last as long as the function. */
        caller = MemoryContextSwitchTo(frame->eval_econtext->ecxt_per_tuple_memory);
        expanded = expand_as(type, variable->value);
        MemoryContextSwitchTo(caller);
        plpgsql_assign(frame, variable, ExparrayGetDatum(expanded));
    }
}

/* Between two statements nothing else points into a variable's value, as any could assign to it. */
void
expand_wanted_variables(PLpgSQL_execstate *frame)
{
    for (int number = want_count - 1; number >= 0; number--)
    {
        Want want = wants[number];

        if (frame == want.served)
            continue;
        wants[number].served = frame;
        if (frame == want.outermost || !is_running(want.outermost))
            forget(number);
        expand_in_frame(frame, want);
    }
}

void
forget_wants_of(const PLpgSQL_execstate *frame)
{
    for (int number = want_count - 1; number >= 0; number--)
        if (wants[number].outermost == frame)
            forget(number);
}

void
variable_note_waste(Datum value, Size waste, Size price)
{
    if (is_paid_for(value, waste, price))
        want_in_variables(value);
}

void
operand_note_waste(Operand *operand, Datum value, const ElementType *type, Size waste, Size price)
{
    Origin origin = operand->source.origin;

    if (!is_constant_or_variable(&operand->source) || !is_paid_for(value, waste, price))
        return;

    /* A variable is a parameter of the queries that use it. */
    if (origin != ORIGIN_CONSTANT)
        want_in_variables(value);
    if (operand->twin == NULL && origin != ORIGIN_VARIABLE)
    {
        Exparray *twin = operand_expand(operand, value, type);

        MemoryContextSetParent(twin->header.eoh_context, operand->context);
        operand->twin = twin;
        operand->flat = value;
    }
}

/* Once is how every value gets there. More means that it is being pushed out between reads. */
#define TOLERATED_MISSES 4

void
operand_note_cache_miss(const Operand *operand, Datum value)
{
    Size size;

    if (!is_constant_or_variable(&operand->source) || !stored_is_left_out(value))
        return;
    size = toast_raw_datum_size(value);
    variable_note_waste(value, size, TOLERATED_MISSES * size);
}

static inline bool
is_compressed_on_disk(Datum value)
{
    struct varatt_external pointer;

    VARATT_EXTERNAL_GET_POINTER(pointer, DatumGetPointer(value));
    return VARATT_EXTERNAL_IS_COMPRESSED(pointer);
}

/* A read at least compares its bytes. Outside the read cache, it decompresses them. */
#define READS_OF_COMPRESSED 16

Datum
operand_read_toasted(Operand *operand, Datum value, const ElementType *type)
{
    Size size;

    if (!VARATT_IS_COMPRESSED(DatumGetPointer(value)))
    {
        if (!VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(value)))
            return behind_indirection(value);
        if (is_compressed_on_disk(value))
            operand_note_cache_miss(operand, value);
        return value;
    }
    if (value != operand->flat)
    {
        size = toast_raw_datum_size(value);
        operand_note_waste(operand, value, type,
                           Max(VARSIZE(DatumGetPointer(value)), size / READS_OF_COMPRESSED), size);
    }
    return operand_twin(operand, value);
}

/* A few reads of each value are usual, as of a row's in a function. */
#define READS_OF_BLOCKS 3

Datum
operand_read_blocks(Operand *operand, Datum value, const ElementType *type, Size unpacked)
{
    if (value != operand->flat && is_constant_or_variable(&operand->source))
    {
        Size count = fetch_bounds(value, type).count;

        operand_note_waste(operand, value, type, Min(unpacked, count), READS_OF_BLOCKS * count);
    }
    return operand_twin(operand, value);
}
