#include "postgres.h"

#include "access/detoast.h"
#include "utils/lsyscache.h"

#include "call/repeated_reads.h"
#include "catalog/types.h"

#define TALLIES 8

/* Kept by address, which another value may have had. That only brings an expansion forward. */
typedef struct Tally
{
    Datum value;
    Size waste;
} Tally;

/* A value that variables should hold expanded. An error can leave this stale, so it is a hint. */
static struct
{
    Datum value;
    const PLpgSQL_execstate *outermost; /* of the functions that have it in a variable */
    const PLpgSQL_execstate *served;
} wanted;

/* Tallies outlive their call sites, because a query in a loop may read a variable just once. */
static bool
is_paid_for(Datum value, Size waste, Size price)
{
    static Tally tallies[TALLIES];
    static int oldest;
    Tally *tally = tallies;

    while (tally < tallies + TALLIES && tally->value != value)
        tally++;
    if (tally == tallies + TALLIES)
    {
        tally = &tallies[oldest];
        oldest = (oldest + 1) % TALLIES;
        *tally = (Tally){value, 0};
    }
    tally->waste += waste;
    if (tally->waste <= price)
        return false;
    tally->waste = 0;
    return true;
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
    for (const ErrorContextCallback *entry = error_context_stack; entry != NULL;
         entry = entry->previous)
    {
        const PLpgSQL_execstate *frame = plpgsql_frame_of(entry);
        int number = 0;

        if (frame == NULL || next_holder(frame, value, &number) == NULL)
            continue;
        wanted.value = value;
        wanted.outermost = frame;
        wanted.served = NULL;
        plugin_keep_slot();
        plugin_watch_statements(WATCH_BEFORE, true);
    }
}

static bool
is_running(const PLpgSQL_execstate *frame)
{
    const ErrorContextCallback *entry = error_context_stack;

    while (entry != NULL && plpgsql_frame_of(entry) != frame)
        entry = entry->previous;
    return entry != NULL;
}

/* Between two statements nothing else points into a variable's value, as any could assign to it. */
void
expand_wanted_variables(PLpgSQL_execstate *frame)
{
    PLpgSQL_var *variable;
    int number = 0;

    if (frame == wanted.served)
        return;
    wanted.served = frame;
    if (frame == wanted.outermost || !is_running(wanted.outermost))
        forget_wanted_variables(wanted.outermost);
    while ((variable = next_holder(frame, wanted.value, &number)) != NULL)
    {
        Oid element = exparray_element_of(getBaseType(variable->datatype->typoid));
        ElementType type;

        if (!OidIsValid(element) || VARATT_IS_EXTERNAL(DatumGetPointer(variable->value)))
            continue;
        type = element_type_lookup(element);
        plpgsql_assign(frame, variable, ExparrayGetDatum(expand_flat(variable->value, &type)));
    }
}

void
forget_wanted_variables(const PLpgSQL_execstate *frame)
{
    if (unlikely(frame == wanted.outermost))
    {
        wanted.outermost = NULL;
        plugin_watch_statements(WATCH_BEFORE, false);
    }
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
        Exparray *twin = expand_flat(value, type);

        MemoryContextSetParent(twin->header.eoh_context, operand->context);
        operand->twin = twin;
        operand->flat = value;
    }
}

Datum
operand_read_compressed(Operand *operand, Datum value, const ElementType *type)
{
    if (value != operand->flat)
        operand_note_waste(operand, value, type, VARSIZE(DatumGetPointer(value)),
                           toast_raw_datum_size(value));
    return operand_twin(operand, value);
}
