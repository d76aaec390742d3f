/*
 * a[i], a[i:j], and assignment to them. a[i][j] reaches into a row.
 *
 * Relies on the server:
 * - The built-in arrays' transform serves any container with an element type.
 * - sbs_check_subscripts may be left out.
 */
#include "postgres.h"

#include "executor/execExpr.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_node.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/repeated_reads.h"
#include "catalog/modifier.h"
#include "catalog/types.h"
#include "expanded/builder.h"
#include "expanded/edit.h"
#include "call/row_assignment.h"
#include "subscripts/nested_subscripts.h"
#include "subscripts/slice.h"
#include "values/server_array.h"

static void
transform(SubscriptingRef *reference, List *indirection, ParseState *parse, bool is_slice,
          bool is_assignment)
{
    const SubscriptRoutines *builtin = (const SubscriptRoutines *)DatumGetPointer(
        DirectFunctionCall1(array_subscript_handler, (Datum)0));

    if (is_assignment)
        indirection = without_dumped_colons(indirection);
    builtin->transform(reference, list_make1(linitial(indirection)), parse,
                       ((const A_Indices *)linitial(indirection))->is_slice, is_assignment);

    /* An element does not share the modifier, and a slice is not packed until it is cast. */
    reference->reftypmod = -1;
    if (reference->reflowerindexpr != NIL && list_length(indirection) > 1)
        ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg(TOO_MANY_DIMENSIONS_MESSAGE),
                        errhint("To subscript an element or a slice, write (a[i])[j]."),
                        parser_errposition(parse, exprLocation((Node *)reference->refexpr))));
    transform_inner_subscripts(reference, indirection, parse, is_assignment);
}

static inline const ElementType *
element_types(const SubscriptingRefState *state)
{
    return &((const Workspace *)state->workspace)->levels[0].type;
}

static inline Operand *
container_of(const SubscriptingRefState *state)
{
    return &((Workspace *)state->workspace)->container;
}

static inline bool
has_null_subscript(const SubscriptingRefState *state)
{
    for (int i = 0; i < state->numupper; i++)
        if (state->upperprovided[i] && state->upperindexnull[i])
            return true;
    return has_null_lower_bound(state);
}

static void
fetch(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;
    int32 subscript = DatumGetInt32(state->upperindex[0]);
    Datum array = *step->resvalue;

    if (unlikely(state->upperindexnull[0]))
        *step->resnull = true;
    else
    {
        if (unlikely(!is_expanded(array)))
            array = operand_for_small_read(container_of(state), array, element_types(state));
        *step->resvalue = fetch_element(array, element_types(state), subscript, step->resnull);
    }
}

static void
fetch_nested(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;
    Datum array = *step->resvalue;

    if (unlikely(has_null_subscript(state)))
        *step->resnull = true;
    else
    {
        if (unlikely(!is_expanded(array)))
            array = operand_for_small_read(container_of(state), array, element_types(state));
        *step->resvalue = fetch_along(array, state, step->resnull);
    }
}

/* For a[i].field := x. */
static void
fetch_old(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    SubscriptingRefState *state = step->d.sbsref.state;

    state->prevnull = *step->resnull || has_null_subscript(state);
    state->prevvalue =
        state->prevnull ? (Datum)0 : fetch_along(*step->resvalue, state, &state->prevnull);
}

static inline void
set_result(ExprEvalStep *step, Exparray *array)
{
    const Workspace *workspace = step->d.sbsref.state->workspace;

    /* The result has the container's modifier, so no cast follows. */
    if (unlikely(workspace->is_packed))
        array->is_packed = true;
    *step->resvalue = hand_on(array, workspace->container.source.consumer);
    *step->resnull = false;
}

static pg_attribute_always_inline Exparray *
writable_or_empty(const ExprEvalStep *step)
{
    const SubscriptingRefState *state = step->d.sbsref.state;

    if (unlikely(*step->resnull))
        return build_empty(element_types(state));
    return take_writable(*step->resvalue, &container_of(state)->source, element_types(state));
}

static void
assign(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;
    Exparray *array;

    if (unlikely(state->upperindexnull[0]))
        refuse_null_subscript();
    array = writable_or_empty(step);
    edit_set(array, DatumGetInt32(state->upperindex[0]), state->replacevalue, state->replacenull);
    set_result(step, array);
}

static void
assign_whole_row(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;
    Exparray *array;

    if (unlikely(state->upperindexnull[0] || state->replacenull))
    {
        assign(expression, step, context);
        return;
    }
    array = writable_or_empty(step);
    assign_row(array, DatumGetInt32(state->upperindex[0]), state->replacevalue,
               ((const Workspace *)state->workspace)->row);
    set_result(step, array);
}

static void
assign_nested(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;
    Exparray *array;

    if (unlikely(has_null_subscript(state)))
        check_subscripts_not_null(state);
    array = writable_or_empty(step);
    assign_along(array, state);
    set_result(step, array);
}

static Datum
slice(const SubscriptingRefState *state, Datum value)
{
    const ElementType *type = element_types(state);
    Datum array = operand_for_small_read(container_of(state), value, type);
    Bounds bounds = fetch_bounds(array, type);
    Span span = span_intersection(slice_span(state, bounds),
                                  (Span){bounds.lower, (int64)bounds.lower + bounds.count});

    if (span_length(span) <= 0)
        span = (Span){bounds.lower, bounds.lower};
    return range_result(array, &container_of(state)->source, type,
                        (int32)(span.begin - bounds.lower), (int32)span_length(span), 1);
}

static void
fetch_slice(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;

    if (has_null_subscript(state))
        *step->resnull = true;
    else
        *step->resvalue = slice(state, *step->resvalue);
}

static void
assign_slice(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;
    Exparray *array;

    if (has_null_subscript(state))
        refuse_null_subscript();
    array = writable_or_empty(step);
    assign_to_slice(array, state);
    set_result(step, array);
}

static void
exec_setup(const SubscriptingRef *reference, SubscriptingRefState *state, SubscriptExecSteps *steps)
{
    Workspace *workspace = workspace_create(reference);

    workspace->is_packed = reference->reftypmod == MODIFIER_PACKED;
    state->workspace = workspace;

    /* Each step checks its own subscripts, which saves the executor a step. */
    if (state->numlower == 1)
    {
        /* No fetch_old: a slice has no fields to assign to. */
        steps->sbs_fetch = fetch_slice;
        steps->sbs_assign = assign_slice;
    }
    else
    {
        steps->sbs_fetch = state->numupper > 1 || workspace->picks_row ? fetch_nested : fetch;
        steps->sbs_assign = state->numupper > 1    ? assign_nested
                            : workspace->picks_row ? assign_whole_row
                                                   : assign;
        steps->sbs_fetch_old = fetch_old;
    }
}

const SubscriptRoutines subscript_routines = {
    .transform = transform,
    .exec_setup = exec_setup,
    .fetch_strict = true,
    .fetch_leakproof = true,
    .store_leakproof = false,
};

SQL_FUNCTION(exparray_subscript_handler)
{
    PG_RETURN_POINTER(&subscript_routines);
}
