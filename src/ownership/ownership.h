/*
 * Who may edit an exparray, and who frees it. Every decision to edit or to fork a value is made in
 * this module. A twin, which nobody edits, is freed with the cache entry or call site that made it.
 *
 * The server's rule is that whoever has a read-write pointer owns the value. But the executor gives
 * one result to several consumers without making it read-only: a column beside a set-returning
 * function, a column's new value and its CHECK, an aggregate's input over grouping sets, a window
 * function's result, the left operand of ANY, an argument of EXECUTE. So we ask where a read-write
 * pointer came from, and hand out our own results as leases.
 *
 * A lease is a second read-write pointer to a version, told from the owner's by its address. Like
 * any other, it lets a PL/pgSQL assignment adopt the version. But every open lease turns read-only
 * when a PL/pgSQL function starts, since that would otherwise move or free its argument.
 *
 * Taking a value to edit (take_writable):
 *
 *   Pointer       Came from                                We     Who frees the value we edit
 *   ------------  ---------------------------------------  -----  ------------------------------
 *   not expanded  anywhere (2)                             copy   the current context
 *   read-only     the variable that the running statement  edit   the variable
 *                 assigns this call's result to (1)
 *   read-only     anywhere else                            fork   the current context
 *   lease         the call that issued it, directly        edit   the current context
 *   lease         anywhere else                            fork   the current context
 *   owner's       a caller in C, or a call, directly       edit   whoever did before
 *   owner's       an aggregate's state                     edit   the aggregate
 *   owner's       a variable, in a simple expression       edit   PL/pgSQL
 *   owner's       anywhere else                            fork   the current context
 *
 *   (1) Before version 18 only. From then on PL/pgSQL passes the owner's pointer there itself.
 *   (2) The copy of a short value may be flat; see stays_flat and is_joined_flat.
 *
 * A fork is a new version of the same store, which takes constant time. The value that it was made
 * from stays with its owner. A new state of an aggregate moves to the aggregate's context.
 *
 * Handing a value on:
 *
 *   From                 The value is                             Pointer
 *   -------------------  ---------------------------------------  ---------------------------
 *   one of our calls     in the current context, for a query      lease
 *   one of our calls     anywhere else, or for a caller in C      owner's
 *   a PL/pgSQL function  its read-write result                    lease
 *   a PL/pgSQL function  a read-only argument that it may return  owner's, to a fork in the
 *                                                                 argument's variable
 *
 * Holding a value for a reader, while its owner may edit or free it (hold_for_reading):
 *
 *   Reader                          Owner           Who frees the reader's fork
 *   ------------------------------  --------------  ---------------------------
 *   a cursor                        a variable      the cursor's portal
 *   a search that runs users' code  the read cache  the current context
 *   a read of a long element        the read cache  the current context
 *
 * Relies on the server:
 * - The direct operand of a function, operator or subscript has one consumer.
 * - PL/pgSQL passes a variable read-write only where it may be edited.
 */
#ifndef EXPARRAY_OWNERSHIP_H
#define EXPARRAY_OWNERSHIP_H

#include "nodes/primnodes.h"

#include "expanded/builder.h"
#include "ownership/plpgsql_plugin.h"
#include "values/fetch.h"

typedef enum Origin
{
    ORIGIN_OWNER, /* a caller in C, or an aggregate's state */
    ORIGIN_CALL,
    ORIGIN_VARIABLE,  /* of PL/pgSQL, in one of its simple expressions */
    ORIGIN_PARAMETER, /* of a query, for which it does not change */
    ORIGIN_CONSTANT,
    ORIGIN_OTHER,
} Origin;

/* Where an operand comes from. It is the same on every evaluation. */
typedef struct Source
{
    Origin origin;
    const Node *expression;
    const Node *consumer;
    bool is_for_variable; /* the consumer's result goes straight into a variable */
    bool is_in_query;     /* as against a simple expression of PL/pgSQL */
} Source;

/* home is the memory that the expression was compiled in. */
extern Source source_of_operand(const Node *consumer, const Node *operand, MemoryContext home);
extern Source source_of_argument(FunctionCallInfo fcinfo, int argno);

static inline bool
is_parameter(const Node *expression)
{
    return IsA(expression, Param) && ((const Param *)expression)->paramkind == PARAM_EXTERN;
}

static inline bool
is_constant_or_variable(const Source *source)
{
    return source->origin == ORIGIN_CONSTANT || source->origin == ORIGIN_VARIABLE ||
           source->origin == ORIGIN_PARAMETER;
}

/* The variable that the operand is, if the running statement assigns it the consumer's result. */
static inline const PLpgSQL_var *
variable_being_replaced(const Source *source)
{
    if (source->origin != ORIGIN_VARIABLE)
        return NULL;
    return plpgsql_assignment_target(source->consumer,
                                     ((const Param *)source->expression)->paramid);
}

/* The first table, for an expanded value. */
static pg_attribute_always_inline bool
may_edit(Datum datum, const Exparray *array, const Source *source)
{
    if (!VARATT_IS_EXTERNAL_EXPANDED_RW(DatumGetPointer(datum)))
    {
        const PLpgSQL_var *variable = HAVE_MODIFY_IN_PLACE ? NULL : variable_being_replaced(source);

        return variable != NULL && variable->freeval &&
               variable->value == EOHPGetRWDatum(&array->header);
    }
    if (DatumGetPointer(datum) == array->lease.pointer)
        return source->origin == ORIGIN_CALL && source->expression == array->lease.issuer;
    return source->origin == ORIGIN_OWNER || source->origin == ORIGIN_CALL ||
           source->origin == ORIGIN_VARIABLE;
}

extern Exparray *copy_to_edit(Datum datum, const Source *source, const ElementType *type);

/* Whether the running PL/pgSQL function has had to copy a flat variable to edit it. A hint. */
extern bool function_edits_variables(void);

/* Take this before the view of any value: it ends the views of all versions of the same store. */
static pg_attribute_always_inline Exparray *
take_writable(Datum datum, const Source *source, const ElementType *type)
{
    Exparray *array;

    if (unlikely(!is_expanded(datum)))
        return copy_to_edit(datum, source, type);
    array = expanded_array(datum);
    if (!may_edit(datum, array, source))
        return version_fork_to_edit(array);
    version_ready_for_edit(array);
    if (unlikely(!array->owns_store))
        version_claim_store(array);
    return array;
}

/* As take_writable, for an expanded value that is only to be kept. An old version stays old. */
static inline Exparray *
take_to_keep(Datum datum, const Source *source)
{
    Exparray *array = expanded_array(datum);

    if (VARATT_IS_EXTERNAL_EXPANDED_RW(DatumGetPointer(datum)) && may_edit(datum, array, source))
        return array;
    return version_share(array);
}

/* The third table. Returns a read-only pointer to a fork under the current context. */
static inline Datum
hold_for_reading(Exparray *array)
{
    Exparray *fork = version_share(array);

    fork->is_held = true;
    if (fork->keys != NULL)
        fork->keys->is_held = true;
    return EOHPGetRODatum(&fork->header);
}

/* Whether to make a new value of this size flat. One for a variable is likely to be edited. */
static inline bool
is_made_flat(Size size, const Source *source)
{
    return size <= SHORT_VALUE_SIZE && !source->is_for_variable;
}

/* The same, for an edit of a value that is not NULL. One that has an owner will be edited again. */
static inline bool
stays_flat(Datum datum, const Source *source)
{
    return is_plain(datum) && is_made_flat(VARSIZE_ANY(DatumGetPointer(datum)), source) &&
           !is_in_blocks(datum) && source->origin != ORIGIN_VARIABLE &&
           source->origin != ORIGIN_OWNER;
}

/*
 * Up to this size, joining the bytes of two values is much quicker than expanding one. Even packed,
 * they then hold far fewer elements than the limit.
 */
#define LONGEST_JOINED ((Size)64 * 1024)

/*
 * The same for an operand of a concatenation, which fetches and copies all of it either way. Only a
 * query joins longer ones: in "g[i] := g[i] || x" the row has to be expanded, for the next turn.
 */
static inline bool
is_joined_flat(Datum datum, const Source *source)
{
    if (!source->is_in_query)
        return stays_flat(datum, source);
    if (is_plain(datum))
        return VARSIZE_ANY(DatumGetPointer(datum)) <= LONGEST_JOINED;
    return is_stored(datum) && toast_raw_datum_size(datum) <= LONGEST_JOINED;
}

/*
 * Takes count elements from index first, which are in range, and hands them on. It edits or forks
 * an expanded value of which it keeps most, and copies any other.
 */
extern Datum range_result(Datum datum, const Source *source, const ElementType *type, int32 first,
                          int32 count, int32 lower);

/* Call this on what take_writable gave for the first argument, if fcinfo has a context. */
extern void keep_if_aggregate_state(FunctionCallInfo fcinfo, Exparray *array);

/*
 * A version has room for one lease. That is enough: to be handed on again it must have been edited
 * or adopted, and either is allowed only when nobody else holds the earlier lease.
 */
static inline Datum
issue_lease(Exparray *array, const Node *issuer)
{
    return lease_open(&array->lease, &array->header, issuer);
}

/* The second table, for our calls. A caller in C has no expression. */
static inline Datum
hand_on(Exparray *array, const Node *call)
{
    /* The value may reach a PL/pgSQL function next. */
    plugin_keep_slot();
    if (call == NULL || array->header.eoh_context->parent != CurrentMemoryContext)
        return ExparrayGetDatum(array);
    return issue_lease(array, call);
}

/* The second table, for PL/pgSQL functions: the events of the plugin. */
extern void close_leases(void);
extern void fork_returnable_arguments(PLpgSQL_execstate *frame);
extern void lease_result(PLpgSQL_execstate *frame);

#endif
