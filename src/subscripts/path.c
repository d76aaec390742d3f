/*
 * Relies on the server: a transform may turn the reference that it is given into one of another
 * container, when it is no assignment.
 */
#include "postgres.h"

#include "access/transam.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"
#include "parser/parse_expr.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "maps/sorted.h"
#include "subscripts/path.h"
#include "values/server_array.h"

bool
describe_level(Level *level, Oid type)
{
    Oid element = exparray_element_of(type);
    MapParts parts;

    if (OidIsValid(element))
    {
        level->type = element_type_lookup(element);
        return true;
    }
    parts = map_parts_of(type);
    if (!OidIsValid(parts.key))
        return false;
    level->map = palloc(sizeof(MapTraits));
    *level->map = map_traits(parts);
    level->type = level->map->type.value;
    return true;
}

Workspace *
workspace_for(Oid container, Operand operand, int length)
{
    Workspace *workspace = palloc0(offsetof(Workspace, levels) + (length + 1) * sizeof(Level));
    Level *levels = workspace->levels;
    const ElementType *picked = &levels[length - 1].type;

    workspace->container = operand;
    for (int i = 0; i < length; i++)
    {
        Oid type = i == 0 ? container : levels[i - 1].type.oid;

        if (!describe_level(&levels[i], type))
            elog(ERROR, "type %u is no exparray and no map", type);
        workspace->wants_twins |= i > 0 && levels[i].map != NULL;
    }
    workspace->picks_row = element_is_varlena(picked) && picked->oid >= FirstUnpinnedObjectId &&
                           describe_level(&levels[length], getBaseType(picked->oid));
    workspace->wants_twins |= workspace->picks_row;
    return workspace;
}

static bool
needs_no_hold(const Level *levels, int length)
{
    for (int i = 0; i < length; i++)
        if (levels[i].map != NULL && !has_fixed_order(&levels[i].map->key))
            return false;
    return levels[length - 1].type.by_value;
}

Workspace *
workspace_create(const SubscriptingRef *reference)
{
    const Node *node = (const Node *)reference;
    bool assigns_slice_of_row = list_length(reference->reflowerindexpr) > 1;
    int length = list_length(reference->refupperindexpr) - assigns_slice_of_row;
    Source source = source_of_operand(node, (const Node *)reference->refexpr, CurrentMemoryContext);
    Workspace *workspace = workspace_for(reference->refcontainertype,
                                         operand_from(source, CurrentMemoryContext), length);

    workspace->container.needs_no_hold = needs_no_hold(workspace->levels, length);
    if (workspace->picks_row && reference->refassgnexpr != NULL)
    {
        Source *row = palloc(sizeof(Source));

        *row = assigns_slice_of_row ? (Source){.origin = ORIGIN_OWNER}
                                    : source_of_operand(node, (const Node *)reference->refassgnexpr,
                                                        CurrentMemoryContext);
        workspace->row = row;
    }
    return workspace;
}

static Node *
transform_subscript(ParseState *parse, Node *subscript, Oid wanted)
{
    Node *given = transformExpr(parse, subscript, parse->p_expr_kind);
    Node *converted = coerce_to_target_type(parse, given, exprType(given), wanted, -1,
                                            COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);

    if (converted == NULL)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("subscript must have type %s, not %s", format_type_be(wanted),
                               format_type_be(exprType(given))),
                        parser_errposition(parse, exprLocation(given))));
    return converted;
}

Node *
transform_key(ParseState *parse, Node *subscript, Oid key, bool is_assignment)
{
    return transform_subscript(parse, subscript, is_assignment ? key : getBaseType(key));
}

static __attribute__((noreturn)) void
refuse_subscript(const SubscriptingRef *reference, ParseState *parse, bool is_after_key,
                 const char *hint)
{
    ereport(ERROR,
            (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
             is_after_key ? errmsg("too many subscripts for a map")
                          : errmsg(TOO_MANY_DIMENSIONS_MESSAGE),
             errhint("%s", hint), parser_errposition(parse, exprLocation((Node *)reference))));
    pg_unreachable();
}

/*
 * m[k][2:] becomes (m[k])[2:]. One reference with both would need a lower bound for the key, and a
 * view that has it would be dumped as m[:k][2:].
 */
static void
become_slice_of_row(SubscriptingRef *reference, List *slice, ParseState *parse)
{
    SubscriptingRef *row = palloc(sizeof(SubscriptingRef));

    *row = *reference;
    *reference =
        *transformContainerSubscripts(parse, (Node *)row, row->refrestype, -1, slice, false);
}

/*
 * An assignment has to be one reference, and that needs a place for a lower bound at each level. So
 * a rule or a function's body that has m[k][i:j] = x is dumped with m[:k][i:j] = x.
 */
static void
add_slice(SubscriptingRef *reference, List *slice, ParseState *parse)
{
    const SubscriptingRef *of_row = transformContainerSubscripts(
        parse, (Node *)reference->refexpr, reference->refrestype, -1, slice, true);

    for (int i = 0; i < list_length(reference->refupperindexpr); i++)
        reference->reflowerindexpr = lappend(reference->reflowerindexpr, NULL);
    reference->reflowerindexpr = list_concat(reference->reflowerindexpr, of_row->reflowerindexpr);
    reference->refupperindexpr = list_concat(reference->refupperindexpr, of_row->refupperindexpr);
}

List *
without_dumped_colons(List *indirection)
{
    List *plain = NIL;

    if (!llast_node(A_Indices, indirection)->is_slice)
        return indirection;
    for (int i = 0; i < list_length(indirection) - 1; i++)
    {
        A_Indices *subscript = copyObjectImpl(list_nth(indirection, i));

        subscript->is_slice &= subscript->lidx != NULL || subscript->uidx == NULL;
        plain = lappend(plain, subscript);
    }
    return lappend(plain, llast(indirection));
}

void
transform_inner_subscripts(SubscriptingRef *reference, List *indirection, ParseState *parse,
                           bool is_assignment)
{
    bool is_after_key = !OidIsValid(exparray_element_of(reference->refcontainertype));

    for (int level = 1; level < list_length(indirection); level++)
    {
        const A_Indices *subscript = list_nth(indirection, level);
        Oid element = exparray_element_of(reference->refrestype);
        MapParts parts = map_parts_of(reference->refrestype);
        bool is_key = OidIsValid(parts.key);

        if ((!OidIsValid(element) && !is_key) || level == MAXDIM)
            refuse_subscript(reference, parse, is_after_key,
                             is_after_key
                                 ? "To subscript a value that is no exparray, write (m[k])[j]."
                                 : "To subscript an element or a slice, write (a[i])[j].");

        /* A built-in matrix would read g[i][2:] as g[1:i][2:]. */
        if (subscript->is_slice && !is_key && !is_after_key)
            refuse_subscript(reference, parse, false, "To slice a row, write (g[i])[2:].");
        if (subscript->is_slice)
        {
            List *slice = list_copy_tail(indirection, level);

            if (is_assignment)
                add_slice(reference, slice, parse);
            else
                become_slice_of_row(reference, slice, parse);
            return;
        }
        reference->refupperindexpr =
            lappend(reference->refupperindexpr,
                    is_key ? transform_key(parse, subscript->uidx, parts.key, is_assignment)
                           : transform_subscript(parse, subscript->uidx, INT4OID));
        reference->refrestype = is_key ? parts.value : element;
        is_after_key = is_key;
    }
}
