/* m[k], assignment to it, and m[lo:hi]. m[k][i] reaches into a value that is an array or a map. */
#include "postgres.h"

#include "nodes/nodeFuncs.h"

#include "catalog/modifier.h"
#include "maps/edit.h"
#include "maps/labels.h"
#include "maps/part.h"
#include "subscripts/nested_subscripts.h"

static void
transform_range(SubscriptingRef *reference, List *indirection, ParseState *parse, Oid key,
                bool is_assignment)
{
    const A_Indices *range = linitial(indirection);
    int location = exprLocation((Node *)reference->refexpr);

    if (is_assignment)
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("cannot assign to a range of a map"),
                        errhint("Write m := expmap_delete(m, lo, hi) || other."),
                        parser_errposition(parse, location)));
    if (list_length(indirection) > 1)
        ereport(ERROR,
                (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR), errmsg("too many subscripts for a map"),
                 errhint("To subscript a range, write (m[lo:hi])[k]."),
                 parser_errposition(parse, location)));
    reference->refrestype = reference->refcontainertype;
    reference->reflowerindexpr =
        list_make1(range->lidx != NULL ? transform_key(parse, range->lidx, key, false) : NULL);
    reference->refupperindexpr =
        list_make1(range->uidx != NULL ? transform_key(parse, range->uidx, key, false) : NULL);
}

static void
transform(SubscriptingRef *reference, List *indirection, ParseState *parse, bool is_slice,
          bool is_assignment)
{
    MapParts parts = map_parts_of(reference->refcontainertype);
    const A_Indices *first;

    if (is_assignment)
        indirection = without_dumped_colons(indirection);
    first = linitial(indirection);

    /* A value does not share the modifier, and a range is not packed until it is cast. */
    reference->reftypmod = -1;
    if (first->is_slice)
    {
        transform_range(reference, indirection, parse, parts.key, is_assignment);
        return;
    }
    reference->refrestype = parts.value;
    reference->reflowerindexpr = NIL;
    reference->refupperindexpr =
        list_make1(transform_key(parse, first->uidx, parts.key, is_assignment));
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

/* Returns false for a map that is not such. */
static pg_noinline bool
fetch_label(Datum map, const MapTraits *traits, Datum key, NullableDatum *value)
{
    CompactMap labels;
    int32 index;

    if (!open_labels_of_row(&labels, map, traits) || !is_plain(key))
        return false;
    index = find_label(&labels, key);
    *value = index != NO_ENTRY ? compact_element(&labels.values, index, NULL)
                               : (NullableDatum){.isnull = true};
    return true;
}

static pg_attribute_always_inline Datum
fetch_value(const SubscriptingRefState *state, Datum map, bool *isnull)
{
    Workspace *workspace = state->workspace;
    MapReader reader;
    NullableDatum label;

    *isnull = has_null_subscript(state);
    if (unlikely(*isnull))
        return (Datum)0;
    if (unlikely(state->numupper > 1 || workspace->picks_row))
        return fetch_along(map, state, isnull);
    if (!is_expanded(map) &&
        fetch_label(map, workspace->levels[0].map, state->upperindex[0], &label))
    {
        *isnull = label.isnull;
        return label.value;
    }
    map_open(&reader, map, workspace->levels[0].map, &workspace->container);
    return map_value(&reader, map_find(&reader, state->upperindex[0]), isnull);
}

static void
fetch(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    *step->resvalue = fetch_value(step->d.sbsref.state, *step->resvalue, step->resnull);
}

static void
fetch_range(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;
    Workspace *workspace = state->workspace;
    const Source *source = &workspace->container.source;
    MapTraits *traits = workspace->levels[0].map;
    KeyRange range = {{state->lowerindex[0], !state->lowerprovided[0]},
                      {state->upperindex[0], !state->upperprovided[0]}};
    Datum map = behind_indirection(*step->resvalue);
    MapReader reader;

    if ((!range.low.isnull && state->lowerindexnull[0]) ||
        (!range.high.isnull && state->upperindexnull[0]))
        *step->resnull = true;
    else if (range.low.isnull && range.high.isnull && is_expanded(map))
        *step->resvalue = hand_on(take_writable(map, source, NULL), source->consumer);
    else
    {
        range = detoasted_range(&traits->type.key, range);
        map_open(&reader, map, traits, &workspace->container);
        *step->resvalue = hand_on_part(map_range(&reader, traits, range), source->consumer);
    }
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

    /* The result has the container's modifier, so no cast follows. */
    if (unlikely(workspace->is_packed))
        map->is_packed = true;
    *step->resvalue = hand_on(map, source->consumer);
    *step->resnull = false;
}

static void
exec_setup(const SubscriptingRef *reference, SubscriptingRefState *state, SubscriptExecSteps *steps)
{
    Workspace *workspace = workspace_create(reference);

    workspace->container.map = &workspace->levels[0].map->type;
    workspace->is_packed = reference->reftypmod == MODIFIER_PACKED;
    state->workspace = workspace;
    steps->sbs_fetch = state->numlower > 0 ? fetch_range : fetch;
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
