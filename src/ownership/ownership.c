#include "postgres.h"

#include "nodes/execnodes.h"
#include "utils/lsyscache.h"

#include "core/edit.h"
#include "core/flat_join.h"
#include "ownership/ownership.h"

/* Dropping this many more elements than are kept is still cheaper than a new store. */
#define SHORT_RUN 16

static dlist_head open_leases = DLIST_STATIC_INIT(open_leases);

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
    return (Source){origin, operand, consumer, is_simple_expression && plpgsql_assigns(consumer)};
}

Source
source_of_argument(FunctionCallInfo fcinfo, int argno)
{
    const Node *call = fcinfo->flinfo->fn_expr;
    const List *arguments = NIL;

    if (AggCheckCallContext(fcinfo, NULL) != 0)
        return (Source){.origin = argno == 0 ? ORIGIN_OWNER : ORIGIN_OTHER, .consumer = call};
    if (call == NULL)
        return (Source){.origin = ORIGIN_OWNER};

    /* Not ANY, which evaluates its left operand once for many calls. */
    if (IsA(call, FuncExpr))
        arguments = ((const FuncExpr *)call)->args;
    else if (IsA(call, OpExpr))
        arguments = ((const OpExpr *)call)->args;
    if (argno >= list_length(arguments))
        return (Source){.origin = ORIGIN_OTHER, .consumer = call};
    return source_of_operand(call, list_nth(arguments, argno), fcinfo->flinfo->fn_mcxt);
}

/* Functions that edit their variables, by address. One that loses its place makes one more copy. */
static uintptr_t editors[251];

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

    return function != 0 && editors[function % lengthof(editors)] == function;
}

Exparray *
copy_to_edit(Datum datum, const Source *source, const ElementType *type)
{
    if (source->origin == ORIGIN_VARIABLE)
    {
        uintptr_t function = running_function();

        editors[function % lengthof(editors)] = function;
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

        reader_open(&reader, datum, type);
        flat_check(&reader.flat, first, count);
        part = part_of_range(&reader.flat, first, count);
        return PointerGetDatum(flat_join(type, &part, 1, lower));
    }
    else
        array = copy_range(datum, type, first, count, lower);
    return hand_on(array, source->consumer);
}

/* Those have a context each; the other aggregates of a window share one. */
static bool
is_moving_aggregate(FunctionCallInfo fcinfo, MemoryContext aggregate_context)
{
    return IsA(fcinfo->context, WindowAggState) &&
           ((WindowAggState *)fcinfo->context)->aggcontext != aggregate_context;
}

/*
 * The executor flattens a new transition state unless it is a child of the aggregate's context. A
 * function of one argument is a final function, whose result need not stay there. A moving
 * aggregate's state must not: an inverse function in PL/pgSQL would free it.
 */
void
keep_if_aggregate_state(FunctionCallInfo fcinfo, Exparray *array)
{
    MemoryContext aggregate_context;

    if (PG_NARGS() > 1 && AggCheckCallContext(fcinfo, &aggregate_context) != 0 &&
        !is_moving_aggregate(fcinfo, aggregate_context))
        MemoryContextSetParent(array->header.eoh_context, aggregate_context);
}

/* An earlier lease of the version has no holder left, or nobody could have edited or adopted it. */
Datum
issue_lease(Exparray *array, const Node *issuer)
{
    Lease *lease = &array->lease;

    lease->issuer = issuer;
    if (!lease->is_open)
    {
        memcpy(lease->pointer, array->header.eoh_rw_ptr, EXPANDED_POINTER_SIZE);
        dlist_push_head(&open_leases, &lease->among_open);
        lease->is_open = true;
    }
    return PointerGetDatum(lease->pointer);
}

/* Whoever adopted a version has the owner's pointer by now, and loses nothing. */
void
close_leases(void)
{
    while (!dlist_is_empty(&open_leases))
    {
        Lease *lease = dlist_container(Lease, among_open, dlist_pop_head_node(&open_leases));

        SET_VARTAG_EXTERNAL(lease->pointer, VARTAG_EXPANDED_RO);
        lease->is_open = false;
    }
}

static bool
returns_varlena(const PLpgSQL_execstate *frame)
{
    const PLpgSQL_function *function = frame->func;

    return function->fn_is_trigger == PLPGSQL_NOT_TRIGGER && function->fn_rettyplen == -1 &&
           !function->fn_retset;
}

/* NULL for a flat value, and for another type's expanded one. */
static Exparray *
version_at(Datum varlena)
{
    if (!is_expanded(varlena) || expanded_array(varlena)->header.eoh_methods != &version_methods)
        return NULL;
    return expanded_array(varlena);
}

/* RETURN would copy all that is behind a read-only pointer. */
void
fork_returnable_arguments(PLpgSQL_execstate *frame)
{
    const PLpgSQL_function *function = frame->func;

    if (!returns_varlena(frame))
        return;
    for (int i = 0; i < function->fn_nargs; i++)
    {
        PLpgSQL_var *variable = (PLpgSQL_var *)frame->datums[function->fn_argvarnos[i]];
        Exparray *array;

        if (variable->dtype != PLPGSQL_DTYPE_VAR || variable->isnull || variable->freeval ||
            variable->datatype->typoid != function->fn_rettype)
            continue;

        /* Bringing an old version up to date may take a copy, which could be for nothing. */
        array = version_at(variable->value);
        if (array != NULL && version_is_current(array))
        {
            version_ready_for_edit(array);
            plpgsql_assign(frame, variable, ExparrayGetDatum(version_fork(array)));
        }
    }
}

/*
 * A cast of the result may have given NULL, which the frame does not record: retval is then any
 * bits, and must not be followed. Our casts, and those in PL/pgSQL, leave a lease to know it by.
 */
static Exparray *
returned_version(const PLpgSQL_execstate *frame)
{
    Oid declared = frame->func->fn_rettype;
    dlist_iter each;

    if (likely(frame->rettype == declared) || getBaseType(frame->rettype) == getBaseType(declared))
        return version_at(frame->retval);
    dlist_foreach (each, &open_leases)
    {
        Exparray *array = dlist_container(Exparray, lease.among_open, each.cur);

        if (frame->retval == ExparrayGetDatum(array))
            return array;
    }
    return NULL;
}

/* PL/pgSQL has moved the result to its caller's context, and returns what it finds in retval. */
void
lease_result(PLpgSQL_execstate *frame)
{
    Exparray *array = returns_varlena(frame) && !frame->retisnull ? returned_version(frame) : NULL;

    if (array != NULL && frame->retval == ExparrayGetDatum(array))
        frame->retval = issue_lease(array, NULL);
}
