/* m[k], and assignment to it. m[k][i] reaches into a value that is an array or a map. */
#include "postgres.h"

#include "maps/edit.h"
#include "maps/reader.h"
#include "subscripts/nested_subscripts.h"

static void
transform(SubscriptingRef *reference, List *indirection, ParseState *parse, bool is_slice,
          bool is_assignment)
{
    MapParts parts = map_parts_of(reference->refcontainertype);

    reference->refrestype = parts.value;
    reference->reflowerindexpr = NIL;
    reference->refupperindexpr =
        list_make1(transform_key(parse, linitial(indirection), parts.key, is_assignment));
    transform_inner_subscripts(reference, indirection, parse, is_assignment);
}

static inline bool
has_null_subscript(const SubscriptingRefState *state)
{
    for (int i = 0; i < state->numupper; i++)
        if (state->upperindexnull[i])
            return true;
    return false;
}

static pg_attribute_always_inline Datum
fetch_value(const SubscriptingRefState *state, Datum map, bool *isnull)
{
    Workspace *workspace = state->workspace;
    MapReader reader;

    *isnull = has_null_subscript(state);
    if (unlikely(*isnull))
        return (Datum)0;
    if (unlikely(state->numupper > 1 || workspace->picks_row))
        return fetch_along(map, state, isnull);
    map_open(&reader, map, workspace->levels[0].map, &workspace->container);
    return map_value(&reader, map_find(&reader, state->upperindex[0]), isnull);
}

static void
fetch(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    *step->resvalue = fetch_value(step->d.sbsref.state, *step->resvalue, step->resnull);
}

/* For m[k].field := x. */
static void
fetch_old(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    SubscriptingRefState *state = step->d.sbsref.state;

    state->prevnull = *step->resnull;
    state->prevvalue =
        state->prevnull ? (Datum)0 : fetch_value(state, *step->resvalue, &state->prevnull);
}

static void
assign(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;
    Workspace *workspace = state->workspace;
    const Source *source = &workspace->container.source;
    MapTraits *traits = workspace->levels[0].map;
    NullableDatum value = {state->replacevalue, state->replacenull};
    Exparray *map;

    if (unlikely(has_null_subscript(state)))
        check_subscripts_not_null(state);
    map = take_writable_map((NullableDatum){*step->resvalue, *step->resnull}, source, traits);
    if (likely(state->numupper == 1))
        map_put(map, traits, state->upperindex[0], value, workspace->row);
    else
        assign_along(map, state);
    *step->resvalue = hand_on(map, source->consumer);
    *step->resnull = false;
}

static void
exec_setup(const SubscriptingRef *reference, SubscriptingRefState *state, SubscriptExecSteps *steps)
{
    Workspace *workspace = workspace_create(reference);

    workspace->container.map = &workspace->levels[0].map->type;
    state->workspace = workspace;
    steps->sbs_fetch = fetch;
    steps->sbs_fetch_old = fetch_old;
    steps->sbs_assign = assign;
}

/* A comparison of keys may fail, so not even a read is leakproof. */
SQL_FUNCTION(expmap_subscript_handler)
{
    static const SubscriptRoutines routines = {
        .transform = transform, .exec_setup = exec_setup, .fetch_strict = true};

    PG_RETURN_POINTER(&routines);
}
