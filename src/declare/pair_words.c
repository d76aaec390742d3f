#include "postgres.h"

#include "access/transam.h"
#include "catalog/dependency.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/extensions.h"
#include "declare/pair_words.h"
#include "declare/rights.h"
#include "declare/type_words.h"
#include "elements/matrix.h"

/* The server calls some output functions immutable that depend on a setting. */
static const char *
volatility_of(const List *casts)
{
    bool is_stable = contain_mutable_functions((Node *)casts);
    const ListCell *cell;

    if (contain_volatile_functions((Node *)casts))
        return "VOLATILE";
    foreach (cell, casts)
        is_stable |= IsA(lfirst(cell), CoerceViaIO);
    return is_stable ? "STABLE" : "IMMUTABLE";
}

static char
parallel_safety_of(const List *casts)
{
    Query *query = makeNode(Query);
    const ListCell *cell;

    foreach (cell, casts)
        query->targetList =
            lappend(query->targetList, makeTargetEntry(lfirst(cell), 1, NULL, false));
    return max_parallel_hazard(query);
}

/* NIL unless each source can be cast to its target. */
static List *
casts_between(const List *sources, const List *targets, CoercionContext context)
{
    List *casts = NIL;
    const ListCell *source;
    const ListCell *target;

    forboth(source, sources, target, targets)
    {
        Node *cast =
            cast_of_placeholder(lfirst_oid(source), lfirst_oid(target), InvalidOid, context);

        if (cast == NULL)
            return NIL;
        casts = lappend(casts, cast);
    }
    return casts;
}

List *
with_cast(List *words, const char *direction, const List *sources, const List *targets)
{
    const List *casts = casts_between(sources, targets, COERCION_EXPLICIT);
    bool is_assignment =
        casts != NIL && casts_between(sources, targets, COERCION_ASSIGNMENT) != NIL;

    words = with_condition(words, direction, casts != NIL);
    words = with_word(words, psprintf("%s labels", direction),
                      casts != NIL ? psprintf("%s PARALLEL %s", volatility_of(casts),
                                              safety_word(parallel_safety_of(casts)))
                                   : NULL);
    return with_word(words, psprintf("%s context", direction),
                     is_assignment ? "AS ASSIGNMENT" : "");
}

/* The type whose words are being made. */
typedef struct Own
{
    Oid type;
    Oid element;
    Oid base;
    Oid extension;
    bool is_standard;
    Oid innermost; /* the element of its rows, if it has rows */
} Own;

/* What it is paired with: a built-in array, a vector or an exparray. */
typedef struct Other
{
    Oid element;
    Oid array;
    Oid exparray;
    bool is_matrix; /* its elements may be cast to or from the innermost ones */
    bool is_only_matrix;
} Other;

static List *
add_direction(List *words, const char *direction, Oid source, Oid target, bool is_wanted)
{
    return with_cast(words, direction, is_wanted ? list_make1_oid(source) : NIL,
                     list_make1_oid(target));
}

/*
 * pg_dump would leave a declared type's function out of pg_catalog, where a standard type may be.
 */
static const char *
function_to_exparray(const Own *own, Oid other)
{
    Oid schema = schema_of_functions(is_standard_type(other) ? own->type : other);

    return quote_qualified_identifier(get_namespace_name(schema), declared_name(other));
}

static Oid
wider_type(const Own *own, const Other *other)
{
    int own_width = number_width(own->element);
    int other_width = number_width(other->element);

    if (!own->is_standard || !OidIsValid(other->exparray) || own_width == 0 || other_width == 0)
        return InvalidOid;
    return other_width > own_width ? other->exparray : own->type;
}

static List *
words_of_pair(const Own *own, Other other)
{
    bool is_exparray = OidIsValid(other.exparray);
    bool is_vector = !is_exparray && other.array != get_array_type(other.element);
    List *words = with_word(NIL, "other array", type_name(other.array));

    words = with_word(
        words, "to other array",
        quote_identifier(psprintf("exparray_to_%s_array", bare_type_name(other.element))));
    words = with_word(words, "other type", type_name(other.exparray));
    words = with_word(words, "to other type",
                      is_exparray ? function_to_exparray(own, other.exparray) : NULL);
    words = with_word(words, "wider type", type_name(wider_type(own, &other)));
    words = add_direction(words, "inward", other.element, own->element, !other.is_only_matrix);

    /* Where a row can be cast, as from text, that cast takes a matrix too. */
    words = add_direction(words, "matrix inward", other.element, own->innermost,
                          other.is_matrix && !find_word(words, "inward")->holds);

    /* A row can be cast to text or jsonb, but a column that was a matrix must become one again. */
    words = add_direction(words, "matrix outward", own->innermost, other.element,
                          other.is_matrix && other.element != own->base);

    /* The server casts no array to a vector either. */
    return add_direction(words, "outward", own->element, other.element,
                         !is_vector && !other.is_only_matrix &&
                             !find_word(words, "matrix outward")->holds);
}

List *
castable_types(Oid base, const List *exparrays)
{
    List *types = list_make3_oid(base, TEXTOID, VARCHAROID);
    ListCell *cell;

    foreach (cell, casts_of(base))
    {
        types = lappend_oid(types, ((Form_pg_cast)lfirst(cell))->castsource);
        types = lappend_oid(types, ((Form_pg_cast)lfirst(cell))->casttarget);
    }
    if (base == TEXTOID)
        foreach (cell, exparrays)
            if (is_standard_type(lfirst_oid(cell)))
                types = lappend_oid(types, element_if_exists(lfirst_oid(cell)));
    list_sort(types, list_oid_cmp);
    list_deduplicate_oid(types);
    return types;
}

/* The other counts a string as castable, and it must not matter which was declared first. */
bool
may_be_cast(Oid own, Oid other, const List *castable)
{
    Oid base = getBaseType(own);

    return list_member_oid(castable, base_type_if_exists(other)) || base == TEXTOID ||
           base == VARCHAROID;
}

/* Until it is locked, another session may drop the other type while we look at it. */
bool
lock_as_partner(Oid type, Oid other)
{
    LockDatabaseObject(TypeRelationId, other, 0, AccessShareLock);
    return types_held_by(other) != NIL && owner_may_pair(type, other) &&
           owner_may_pair(other, type);
}

static bool
can_be_paired(const Own *own, Oid type, const List *castable)
{
    Oid element = element_if_exists(type);

    if (element == own->element || is_standard_type(type))
        return element != own->element && list_member_oid(castable, base_type_if_exists(element));
    return may_be_cast(own->element, element, castable) && lock_as_partner(own->type, type);
}

/* Nothing must come to depend on a user's type, unless it does already. */
static List *
builtin_pairs(const Own *own, const List *castable, const List *exparrays)
{
    Oid innermost_base = OidIsValid(own->innermost) ? getBaseType(own->innermost) : InvalidOid;
    const List *in_matrices =
        OidIsValid(own->innermost)
            ? list_append_unique_oid(castable_types(innermost_base, exparrays), own->innermost)
            : NIL;
    List *pairs = NIL;
    const ListCell *cell;

    foreach (cell, list_union_oid(castable, in_matrices))
    {
        Oid other = lfirst_oid(cell);

        if ((other < FirstUnpinnedObjectId || other == own->base || other == own->innermost ||
             other == innermost_base) &&
            other != own->element && OidIsValid(get_array_type(other)) &&
            get_typtype(other) != TYPTYPE_PSEUDO)
            pairs = lappend(
                pairs,
                words_of_pair(own, (Other){other, get_array_type(other),
                                           .is_matrix = list_member_oid(in_matrices, other),
                                           .is_only_matrix = !list_member_oid(castable, other)}));
    }
    return pairs;
}

static Own
own_of(Oid type)
{
    Oid element = exparray_element_of(type);
    int depth = depth_of(element);

    return (Own){type,
                 element,
                 getBaseType(element),
                 getExtensionOfObject(TypeRelationId, type),
                 is_standard_type(type),
                 depth > 1 ? element_at_depth(element, depth) : InvalidOid};
}

List *
declared_partners_of(Oid type)
{
    Own own = own_of(type);
    List *exparrays = all_exparray_types();
    const List *castable = castable_types(own.base, exparrays);
    List *partners = NIL;
    ListCell *cell;

    foreach (cell, exparrays)
        if (OidIsValid(bundle_of(lfirst_oid(cell))) &&
            can_be_paired(&own, lfirst_oid(cell), castable))
            partners = lappend_oid(partners, lfirst_oid(cell));
    return partners;
}

List *
words_of_pairs(Oid type)
{
    Own own = own_of(type);
    const List *exparrays = all_exparray_types();
    const List *castable = castable_types(own.base, exparrays);
    List *pairs = builtin_pairs(&own, castable, exparrays);
    const ListCell *cell;

    if (list_member_oid(castable, INT2OID))
        pairs = lappend(pairs, words_of_pair(&own, (Other){INT2OID, .array = INT2VECTOROID}));
    if (list_member_oid(castable, OIDOID) || own.base == TEXTOID)
        pairs = lappend(pairs, words_of_pair(&own, (Other){OIDOID, .array = OIDVECTOROID}));
    foreach (cell, exparrays)
    {
        Oid other = lfirst_oid(cell);

        /* A member must depend on no type that can be dropped without its extension. */
        if ((is_standard_type(other) ||
             getExtensionOfObject(TypeRelationId, other) == own.extension) &&
            can_be_paired(&own, other, castable))
            pairs = lappend(
                pairs, words_of_pair(&own, (Other){element_if_exists(other), .exparray = other}));
    }
    return pairs;
}
