/*
 * The decisions behind the tables of ownership.h. In order: where an operand comes from, what
 * becomes of flat and short values, the states of aggregates, and the events of PL/pgSQL functions.
 *
 * Relies on the server:
 * - A pointer is read-write by its tag, wherever it lies.
 * - TransferExpandedObject returns the object's own pointer.
 * - func_setup comes before PL/pgSQL takes its arguments.
 * - func_end comes after it has moved the result out, and what is then in retval is returned,
 *   unless a cast made it NULL.
 * - An aggregate's expanded state is kept as it is if it is a child of the aggregate's context.
 * - Only a window's moving aggregates have a context each.
 */
#include "postgres.h"

#include "access/transam.h"
#include "common/hashfn.h"
#include "nodes/execnodes.h"

#include "catalog/types.h"
#include "expanded/edit.h"
#include "flat/writer.h"
#include "ownership/ownership.h"

/*
 * A slice either narrows a version, which takes time for each element dropped, or copies those kept
 * to a new store. Making a store costs about as much as dropping this many elements.
 */
#define SHORT_RUN 16

/*
 * The result of a call goes to the node above it and nowhere else, and a cast that only relabels
 * does not change that. Any other node may give its value to several consumers.
 *
 * A parameter is a PL/pgSQL variable only in a simple expression, which PL/pgSQL evaluates itself.
 * In a query it is a read-only value that stays the same from the first row to the last.
 */
Source
source_of_operand(const Node *consumer, const Node *operand, MemoryContext home)
{
    bool is_simple_expression = plpgsql_keeps_expressions_in(home);
    Origin origin = ORIGIN_OTHER;

    while (IsA(operand, RelabelType))
        operand = (const Node *)((const RelabelType *)operand)->arg;
    if (IsA(operand, FuncExpr) || IsA(operand, OpExpr) || IsA(operand, SubscriptingRef))
        origin = ORIGIN_CALL;
    else if (IsA(operand, Const))
        origin = ORIGIN_CONSTANT;
    else if (is_parameter(operand))
        origin = is_simple_expression ? ORIGIN_VARIABLE : ORIGIN_PARAMETER;
    return (Source){origin, operand, consumer, is_simple_expression && plpgsql_assigns(consumer),
                    !is_simple_expression};
}

/*
 * An aggregate owns its state, which is the first argument of its functions. A caller in C leaves
 * no expression behind, and goes by the server's rule: a read-write pointer is the owner's.
 */
Source
source_of_argument(FunctionCallInfo fcinfo, int argno)
{
    const Node *call = fcinfo->flinfo->fn_expr;
    const List *arguments = NIL;

    if (AggCheckCallContext(fcinfo, NULL) != 0)
        return (Source){.origin = argno == 0 ? ORIGIN_OWNER : ORIGIN_OTHER, .consumer = call};
    if (call == NULL)
        return (Source){.origin = ORIGIN_OWNER};

    /* In "x op ANY (list)" the one x goes to many calls, so its origin has to stay unknown. */
    if (IsA(call, FuncExpr))
        arguments = ((const FuncExpr *)call)->args;
    else if (IsA(call, OpExpr))
        arguments = ((const OpExpr *)call)->args;
    if (argno >= list_length(arguments))
        return (Source){.origin = ORIGIN_OTHER, .consumer = call};
    return source_of_operand(call, list_nth(arguments, argno), fcinfo->flinfo->fn_mcxt);
}

/*
 * The PL/pgSQL functions that have expanded a flat variable in order to edit it. In those, a cast
 * of a short built-in array gives an expanded value at once, since it will probably be edited too.
 *
 * This is a hash table of their addresses, in which a newcomer overwrites whatever has its place.
 * A function that is forgotten so gets a flat value again, copies it at the first edit, and is
 * thereby entered anew. No answer depends on the table.
 */
static uintptr_t editors[256];

static inline uintptr_t *
place_among_editors(uintptr_t function)
{
    return &editors[murmurhash32((uint32)function) % lengthof(editors)];
}

static uintptr_t
running_function(void)
{
    const PLpgSQL_execstate *frame = plpgsql_frame_of(error_context_stack);

    return frame != NULL ? (uintptr_t)frame->func : 0;
}

bool
function_edits_variables(void)
{
    uintptr_t function = running_function();

    return function != 0 && *place_among_editors(function) == function;
}

/* The first row of the first table: a value that is not expanded is never edited where it lies. */
Exparray *
copy_to_edit(Datum datum, const Source *source, const ElementType *type)
{
    if (source->origin == ORIGIN_VARIABLE)
    {
        uintptr_t function = running_function();

        *place_among_editors(function) = function;
    }
    return expand_flat(datum, type);
}

Datum
range_result(Datum datum, const Source *source, const ElementType *type, int32 first, int32 count,
             int32 lower)
{
    Exparray *array;

    if (is_expanded(datum) &&
        expanded_array(datum)->window.totals.count - count <= count + SHORT_RUN)
    {
        array = take_writable(datum, source, type);
        edit_keep(array, first, count, lower);
    }
    else if (stays_flat(datum, source))
    {
        Reader reader;
        FlatPart part;

        if (count == 0)
            return PointerGetDatum(flat_empty(type));
        reader_open(&reader, datum, type);
        flat_check(&reader.flat, first, count);
        part = part_of_range(&reader.flat, first, count);
        return PointerGetDatum(flat_join(type, &part, 1, lower));
    }
    else
        array = copy_range(datum, type, first, count, lower);
    return hand_on(array, source->consumer);
}

/*
 * A moving aggregate takes rows out of its state as they leave a window's frame. The executor gives
 * each such aggregate a context of its own, while the other aggregates of the window share one.
 */
static bool
is_moving_aggregate(FunctionCallInfo fcinfo, MemoryContext aggregate_context)
{
    return IsA(fcinfo->context, WindowAggState) &&
           ((WindowAggState *)fcinfo->context)->aggcontext != aggregate_context;
}

/*
 * After each row, the executor copies a new transition state into the aggregate's context, and so
 * flattens it, unless it is an expanded object that is a child of that context already. Moving it
 * there keeps an aggregate such as SFUNC = exparray_append linear.
 *
 * Two cases are left alone. A function of one argument is a final function, whose result is no
 * state. And a moving aggregate would pass its state read-write to the inverse function, which
 * frees it if it is written in PL/pgSQL.
 */
void
keep_if_aggregate_state(FunctionCallInfo fcinfo, Exparray *array)
{
    MemoryContext aggregate_context;

    if (PG_NARGS() > 1 && AggCheckCallContext(fcinfo, &aggregate_context) != 0 &&
        !is_moving_aggregate(fcinfo, aggregate_context))
        MemoryContextSetParent(array->header.eoh_context, aggregate_context);
}

/*
 * A PL/pgSQL function moves a read-write argument into its own memory, and frees it when it
 * returns. Another consumer of the same result would be left with a dangling pointer, so no lease
 * may reach a function read-write. A variable that adopted a lease is not affected: the assignment
 * gave it the owner's pointer.
 */
void
close_leases(void)
{
    leases_close_all();
}

/* A set or a row holds flat copies. Any other function is left alone, at next to no cost. */
static bool
may_return_exparray(const PLpgSQL_execstate *frame)
{
    const PLpgSQL_function *function = frame->func;

    return function->fn_is_trigger == PLPGSQL_NOT_TRIGGER && function->fn_rettyplen == -1 &&
           function->fn_rettype >= FirstUnpinnedObjectId && !function->fn_retistuple &&
           !function->fn_retset;
}

/*
 * RETURN moves a read-write value to the caller in constant time, but flattens a read-only one. So
 * a function that returns its argument unedited, as "IF done THEN RETURN a" does, would copy it.
 * Each argument that has the result's type, and that the function does not own, is therefore
 * replaced by a fork that it does own.
 */
void
fork_returnable_arguments(PLpgSQL_execstate *frame)
{
    const PLpgSQL_function *function = frame->func;

    if (!may_return_exparray(frame))
        return;
    Assert(CurrentMemoryContext == frame->datum_context);
    for (int i = 0; i < function->fn_nargs; i++)
    {
        PLpgSQL_var *variable = (PLpgSQL_var *)frame->datums[function->fn_argvarnos[i]];
        Exparray *array;

        if (variable->dtype != PLPGSQL_DTYPE_VAR || variable->isnull || variable->freeval ||
            variable->datatype->typoid != function->fn_rettype)
            continue;

        /* Sharing an old version may copy it, and the function may never return this one. */
        array = version_at(variable->value);
        if (array != NULL && version_is_current(array))
        {
            variable->value = ExparrayGetDatum(version_share(array));
            variable->freeval = true;
        }
    }
}

/*
 * The version that the function is returning, if any. rettype is the type of the RETURN expression.
 * If that had to be cast to the declared type, the cast may have given NULL, and the frame does not
 * record it: retval is then any bits, and must not be followed. A cast of ours, or one written in
 * PL/pgSQL, leaves its result with an open lease, so we can recognise the pointer by comparing.
 */
static Exparray *
returned_version(const PLpgSQL_execstate *frame)
{
    Oid declared = frame->func->fn_rettype;

    /* The function may have dropped either type, as with the row type of a temporary table. */
    if (likely(frame->rettype == declared) ||
        (OidIsValid(base_type_if_exists(declared)) &&
         base_type_if_exists(frame->rettype) == base_type_if_exists(declared)))
        return version_at(frame->retval);
    return (Exparray *)leased_object_owned_by(frame->retval);
}

/*
 * Makes the function's result a lease, like that of our own calls. By this event PL/pgSQL has moved
 * the result to its caller's context, and it returns whatever it then finds in retval. The lease
 * has no issuer, so an assignment can adopt it but no call edits it in place.
 */
void
lease_result(PLpgSQL_execstate *frame)
{
    Exparray *array =
        may_return_exparray(frame) && !frame->retisnull ? returned_version(frame) : NULL;

    if (array != NULL && frame->retval == ExparrayGetDatum(array))
        frame->retval = issue_lease(array, NULL);
}
