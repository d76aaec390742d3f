/* Relies on the server: between two statements, nothing points into a variable's value. */
#include "postgres.h"

#include "call/wanted_variables.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "values/fetch.h"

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

void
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
