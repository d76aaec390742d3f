/* m[k], and assignment to it. m[k][i] reaches into a value that is an exparray. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "executor/execExpr.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"
#include "parser/parse_expr.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "maps/edit.h"
#include "maps/keys.h"
#include "maps/reader.h"
#include "maps/sorted.h"
#include "subscripts/nested_subscripts.h"

typedef struct Workspace
{
    Operand container;
    MapTraits traits;
    const Source *row;                        /* of what is assigned, if that is an exparray */
    ElementType types[FLEXIBLE_ARRAY_MEMBER]; /* of what each subscript picks */
} Workspace;

static Node *
transform_subscript(ParseState *parse, const A_Indices *subscript, Oid wanted)
{
    Node *given = transformExpr(parse, subscript->uidx, parse->p_expr_kind);
    Node *converted = coerce_to_target_type(parse, given, exprType(given), wanted, -1,
                                            COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);

    if (converted == NULL)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("subscript must have type %s, not %s", format_type_be(wanted),
                               format_type_be(exprType(given))),
                        parser_errposition(parse, exprLocation(given))));
    return converted;
}

/* A key that its domain forbids is merely absent, so only an assignment checks it. */
static void
transform(SubscriptingRef *reference, List *indirection, ParseState *parse, bool is_slice,
          bool is_assignment)
{
    MapParts parts = map_parts_of(reference->refcontainertype);
    int location = exprLocation((Node *)reference->refexpr);

    if (is_slice)
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("a map has no slices"),
                        parser_errposition(parse, location)));
    reference->refrestype = parts.value;
    reference->reflowerindexpr = NIL;
    reference->refupperindexpr = list_make1(transform_subscript(
        parse, linitial(indirection), is_assignment ? parts.key : getBaseType(parts.key)));
    for (int level = 1; level < list_length(indirection); level++)
    {
        reference->refrestype = exparray_element_of(reference->refrestype);
        if (!OidIsValid(reference->refrestype) || level == MAXDIM)
            ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                            errmsg("too many subscripts for a map"),
                            errhint("To subscript a value that is no exparray, write (m[k])[j]."),
                            parser_errposition(parse, location)));
        reference->refupperindexpr =
            lappend(reference->refupperindexpr,
                    transform_subscript(parse, list_nth(indirection, level), INT4OID));
    }
}

static inline bool
has_null_subscript(const SubscriptingRefState *state)
{
    for (int i = 0; i < state->numupper; i++)
        if (state->upperindexnull[i])
            return true;
    return false;
}

static pg_noinline Datum
fetch_in_row(const SubscriptingRefState *state, const MapReader *reader, int32 index, bool *isnull)
{
    const Workspace *workspace = state->workspace;
    Datum subscripts[MAXDIM];
    Path path = {subscripts, workspace->types, state->numupper};
    Datum row;

    memcpy(subscripts, state->upperindex, path.length * sizeof(Datum));
    subscripts[0] = Int32GetDatum(index + 1);
    *isnull = false;
    if (reader->expanded != NULL)
        return fetch_along(EOHPGetRODatum(&reader->expanded->header), &path, isnull);
    row = map_value(reader, index, isnull);
    path = (Path){subscripts + 1, path.types + 1, path.length - 1};
    return *isnull ? (Datum)0 : fetch_along(row, &path, isnull);
}

static pg_attribute_always_inline Datum
fetch_value(const SubscriptingRefState *state, Datum map, bool *isnull)
{
    Workspace *workspace = state->workspace;
    MapReader reader;
    int32 index;

    *isnull = has_null_subscript(state);
    if (unlikely(*isnull))
        return (Datum)0;
    map_open(&reader, map, &workspace->traits, &workspace->container);
    index = map_find(&reader, state->upperindex[0]);
    return likely(state->numupper == 1) ? map_value(&reader, index, isnull)
                                        : fetch_in_row(state, &reader, index, isnull);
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

/* m[key][i] := value. The path's first subscript is the key. */
static void
map_put_along(Exparray *map, MapTraits *traits, const Path *path, NullableDatum value)
{
    Comparer comparer = key_comparer(&traits->key);
    Datum subscripts[MAXDIM];
    Path by_index = {subscripts, path->types, path->length};
    ShortCopy room;
    Datum key = element_unpack(&traits->type.key, path->subscripts[0], &room);
    int32 index = find_key(&comparer, map->keys, key);

    memcpy(subscripts, path->subscripts, path->length * sizeof(Datum));
    subscripts[0] = Int32GetDatum(index + 1);
    if (index != NO_ENTRY)
        assign_along(map, &by_index, value.value, value.isnull);
    else
        map_add(map, &comparer, key,
                (NullableDatum){.value = ExparrayGetDatum(
                                    edited_row(NULL, &by_index, value.value, value.isnull))});
}

static void
assign(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;
    Workspace *workspace = state->workspace;
    const Source *source = &workspace->container.source;
    NullableDatum value = {state->replacevalue, state->replacenull};
    Exparray *map;

    if (unlikely(state->upperindexnull[0]))
        refuse_null_key();
    if (unlikely(has_null_subscript(state)))
        refuse_null_subscript();
    map = take_writable_map((NullableDatum){*step->resvalue, *step->resnull}, source,
                            &workspace->traits);
    if (likely(state->numupper == 1))
        map_put(map, &workspace->traits, state->upperindex[0], value, workspace->row);
    else
        map_put_along(map, &workspace->traits,
                      &(Path){state->upperindex, workspace->types, state->numupper}, value);
    *step->resvalue = hand_on(map, source->consumer);
    *step->resnull = false;
}

static void
exec_setup(const SubscriptingRef *reference, SubscriptingRefState *state, SubscriptExecSteps *steps)
{
    const Node *node = (const Node *)reference;
    MapParts parts = map_parts_of(reference->refcontainertype);
    Workspace *workspace =
        palloc0(offsetof(Workspace, types) + state->numupper * sizeof(ElementType));

    workspace->traits = map_traits(parts);
    workspace->container = operand_from(
        source_of_operand(node, (const Node *)reference->refexpr, CurrentMemoryContext),
        CurrentMemoryContext);
    workspace->container.map = &workspace->traits.type;
    workspace->types[0] = workspace->traits.type.value;
    for (int level = 1; level < state->numupper; level++)
        workspace->types[level] =
            element_type_lookup(exparray_element_of(workspace->types[level - 1].oid));
    if (reference->refassgnexpr != NULL && workspace->traits.holds_rows)
    {
        Source *row = palloc(sizeof(Source));

        *row = source_of_operand(node, (const Node *)reference->refassgnexpr, CurrentMemoryContext);
        workspace->row = row;
    }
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
