/*
 * The collection's own handler parses and runs the subscripts. This one finds the slot, and hands
 * the slot's version to that handler as its container. refelemtype has the collection's type.
 *
 * Relies on the server:
 * - Nothing compares a call's result type with its function's, or checks its arguments again.
 * - It makes no use of refelemtype.
 * - It evaluates the subscripts and the assigned value before the step that assigns.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"

#include "catalog/own_objects.h"
#include "catalog/reference_types.h"
#include "references/replace.h"
#include "references/slots.h"
#include "references/subscript.h"

static Expr *
guarded(Node *reference, bool is_write)
{
    const char *name = is_write ? "exparray_ref_write" : "exparray_ref_read";
    Oid guard = find_own_function(home_schema(), name, list_make1_oid(INTERNALOID), RECORDOID);
    Oid collation = exprCollation(reference);

    if (!OidIsValid(guard))
        ereport(ERROR,
                (errcode(ERRCODE_UNDEFINED_FUNCTION), errmsg("could not find function %s", name)));
    return (Expr *)makeFuncExpr(guard, exprType(reference), list_make1(reference), collation,
                                collation, COERCE_IMPLICIT_CAST);
}

SQL_FUNCTION(exparray_ref_read)
{
    return PG_GETARG_DATUM(0);
}

SQL_FUNCTION(exparray_ref_write)
{
    return PG_GETARG_DATUM(0);
}

Node *
value_of_reference(Node *reference)
{
    SubscriptingRef *value = makeNode(SubscriptingRef);
    Oid type = collection_behind(exprType(reference));

    value->refcontainertype = getBaseType(exprType(reference));
    value->refelemtype = value->refrestype = type;
    value->reftypmod = -1;
    value->refcollid = exprCollation(reference);
    value->refexpr = guarded(reference, false);
    return (Node *)value;
}

static bool
is_unbounded_slice(const List *indirection)
{
    const A_Indices *first = linitial(indirection);

    return list_length(indirection) == 1 && first->is_slice && first->lidx == NULL &&
           first->uidx == NULL;
}

static void
transform(SubscriptingRef *node, List *indirection, ParseState *parse, bool is_slice,
          bool is_assignment)
{
    Oid reference_type = node->refcontainertype;
    Oid type = collection_behind(reference_type);
    Expr *reference = guarded((Node *)node->refexpr, is_assignment);

    if (is_assignment && is_unbounded_slice(indirection))
    {
        node->refexpr = reference;
        node->refupperindexpr = list_make1(NULL);
        node->reflowerindexpr = list_make1(NULL);
        node->refrestype = type;
    }
    else
        *node = *transformContainerSubscripts(parse, (Node *)reference, type, -1, indirection,
                                              is_assignment);

    /* The handler may have split the subscripts between two expressions. */
    while (node->refexpr != reference)
        node = castNode(SubscriptingRef, node->refexpr);
    node->refcontainertype = reference_type;
    node->refelemtype = type;
}

/* What an expression keeps. The collection's handler has the workspace, and that points to this. */
typedef struct Access
{
    Oid type;
    ElementType picked; /* what a read gives */
    const Node *node;
    SubscriptExecSteps inner;
} Access;

static inline const Access *
access_of(const ExprEvalStep *step)
{
    return ((const Workspace *)step->d.sbsref.state->workspace)->access;
}

/* What the slot's version lends would not survive the next write. A new value is left as it is. */
static inline Datum
apart_from_slot(const Access *access, Datum value)
{
    if (access->picked.by_value)
        return value;
    if (!element_is_varlena(&access->picked) || !is_expanded(value))
        return element_apart(&access->picked, value);
    if (VARATT_IS_EXTERNAL_EXPANDED_RW(DatumGetPointer(value)))
        return value;
    return hand_on(version_share(expanded_array(value)), access->node);
}

static void
fetch(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const Access *access = access_of(step);
    Slot *slot = slot_open_to_read(*step->resvalue, access->type);

    *step->resnull = slot == NULL;
    if (slot == NULL)
        return;
    *step->resvalue = EOHPGetRODatum(&slot->content.version->header);
    if (access->inner.sbs_fetch != NULL)
        access->inner.sbs_fetch(expression, step, context);
    if (!*step->resnull)
        *step->resvalue = apart_from_slot(access, *step->resvalue);
    version_recall_lent(slot->content.version);
    slot_close(slot);
}

/* For r[i].field := x. The old element is read as any other is, and the reference stays. */
static void
fetch_old(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    SubscriptingRefState *state = step->d.sbsref.state;
    NullableDatum reference = {*step->resvalue, *step->resnull};

    if (!reference.isnull)
        fetch(expression, step, context);
    state->prevvalue = *step->resvalue;
    state->prevnull = *step->resnull;
    *step->resvalue = reference.value;
    *step->resnull = reference.isnull;
}

static void
assign(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const Access *access = access_of(step);
    Datum reference = *step->resvalue;
    Slot *slot;

    if (unlikely(*step->resnull))
        refuse_null_reference();
    slot = slot_open_to_edit(reference, access->type);
    *step->resnull = slot->content.version == NULL;
    if (likely(!*step->resnull))
        *step->resvalue = ExparrayGetDatum(slot->content.version);
    access->inner.sbs_assign(expression, step, context);
    slot_close_edited(slot, expanded_array(*step->resvalue));
    *step->resvalue = reference;
}

static void
assign_whole(ExprState *expression, ExprEvalStep *step, ExprContext *context)
{
    const SubscriptingRefState *state = step->d.sbsref.state;

    replace_collection(state->workspace, (NullableDatum){*step->resvalue, *step->resnull},
                       (NullableDatum){state->replacevalue, state->replacenull});
}

static bool
replaces_collection(const SubscriptingRef *node)
{
    return node->refassgnexpr != NULL && list_length(node->reflowerindexpr) == 1 &&
           linitial(node->reflowerindexpr) == NULL && linitial(node->refupperindexpr) == NULL;
}

/* The slot owns its version, so an edit is made in place, and a read never takes it over. */
static void
set_up_inner(const SubscriptingRef *node, SubscriptingRefState *state, Access *access)
{
    SubscriptingRef *inner = memcpy(palloc(sizeof(*inner)), node, sizeof(*inner));
    Workspace *workspace;
    Source *source;

    inner->refcontainertype = access->type;
    getSubscriptingRoutines(access->type, &inner->refelemtype)
        ->exec_setup(inner, state, &access->inner);
    Assert(access->inner.sbs_check_subscripts == NULL);
    workspace = state->workspace;
    source = &workspace->container.source;
    source->origin = node->refassgnexpr != NULL ? ORIGIN_OWNER : ORIGIN_OTHER;
    source->consumer = (const Node *)node;
    access->picked = node->reflowerindexpr != NIL ? element_type_lookup(access->type)
                                                  : workspace->levels[state->numupper - 1].type;
}

static void
exec_setup(const SubscriptingRef *node, SubscriptingRefState *state, SubscriptExecSteps *steps)
{
    Access *access;

    if (replaces_collection(node))
    {
        Replacer *replacer = state->workspace = palloc(sizeof(Replacer));

        *replacer = replacer_for(node->refelemtype,
                                 source_of_operand((const Node *)node, (Node *)node->refassgnexpr,
                                                   CurrentMemoryContext));
        steps->sbs_assign = assign_whole;
        return;
    }
    access = palloc(sizeof(Access));
    *access = (Access){.type = node->refelemtype, .node = (const Node *)node};
    if (state->numupper > 0)
        set_up_inner(node, state, access);
    else
    {
        state->workspace = palloc0(sizeof(Workspace));
        access->picked = element_type_lookup(access->type);
    }
    ((Workspace *)state->workspace)->access = access;
    steps->sbs_fetch = fetch;
    steps->sbs_fetch_old = access->inner.sbs_fetch_old != NULL ? fetch_old : NULL;
    steps->sbs_assign = access->inner.sbs_assign != NULL ? assign : NULL;
}

SQL_FUNCTION(exparray_ref_subscript_handler)
{
    static const SubscriptRoutines routines = {
        .transform = transform, .exec_setup = exec_setup, .fetch_strict = true};

    PG_RETURN_POINTER(&routines);
}
