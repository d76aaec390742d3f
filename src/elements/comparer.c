/*
 * Relies on the server: after a class changes, asking the type cache for an operator also resets
 * its cached function.
 */
#include "postgres.h"

#include "access/transam.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "elements/comparer.h"

FmgrInfo *
find_operator(const ElementTraits *element, int flag)
{
    TypeCacheEntry *entry = element->operators;
    FmgrInfo *function = &entry->hash_extended_proc_finfo;

    if (flag == NEEDS_EQUALITY)
        function = &entry->eq_opr_finfo;
    else if (flag == NEEDS_ORDER)
        function = &entry->cmp_proc_finfo;
    else if (flag == TYPECACHE_HASH_PROC_FINFO)
        function = &entry->hash_proc_finfo;

    /* The element's function may be one of ours. */
    check_stack_depth();
    if (!OidIsValid(function->fn_oid))
        lookup_type_cache(entry->type_id, flag);
    return OidIsValid(function->fn_oid) ? function : NULL;
}

static __attribute__((noreturn)) void
refuse_type(Oid type, int flag)
{
    ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                    errmsg("could not identify %s for type %s",
                           flag == NEEDS_EQUALITY ? "an equality operator"
                           : flag == NEEDS_ORDER  ? "a comparison function"
                                                  : "a hash function",
                           format_type_be(type))));
    pg_unreachable();
}

FmgrInfo *
require_operator(const ElementTraits *element, int flag)
{
    FmgrInfo *function = find_operator(element, flag);

    if (function == NULL)
        refuse_type(element->type.oid, flag);
    return function;
}

FmgrInfo *
equality_of_type(Oid type)
{
    FmgrInfo *function = &lookup_type_cache(type, NEEDS_EQUALITY)->eq_opr_finfo;

    if (!OidIsValid(function->fn_oid))
        refuse_type(type, NEEDS_EQUALITY);
    return function;
}

FmgrInfo *
order_of_type(Oid type)
{
    FmgrInfo *function = &lookup_type_cache(type, NEEDS_ORDER)->cmp_proc_finfo;

    if (!OidIsValid(function->fn_oid))
        refuse_type(type, NEEDS_ORDER);
    return function;
}

/* A user may give varchar or an enum a class of its own, with another equality. */
static bool
is_bytewise(Oid base, Oid collation)
{
    /* Without a collation, the operator has an error to raise. */
    if (base == TEXTOID || (base == VARCHAROID && !has_own_order(base)))
        return OidIsValid(collation) && get_collation_isdeterministic(collation);
    return base == BYTEAOID || base == UUIDOID || base == BOOLOID || base == OIDOID ||
           (type_is_enum(base) && !has_own_order(base));
}

void
element_learn_operators(ElementTraits *element, Oid collation)
{
    TypeChanges now = type_changes;

    if (get_typtype(element->base_type) != TYPTYPE_BASE ||
        element->base_type >= FirstUnpinnedObjectId)
        watch_composites_in(element->type.oid);

    /* This asks the type cache for the operators, which so drops the function of a replaced class.
     */
    element->field = field_of_type(element->type.oid, collation, element->is_key);
    element->is_bytewise = is_bytewise(element->base_type, collation);
    element->knows_hashing = false;
    element->can_change = element->field.kind == FIELD_COMPOSITE;
    element->collation = collation;
    element->as_of = now;
}

/* The type cache may still have the hash of a composite that has lost it. */
bool
element_can_hash(ElementTraits *element)
{
    if (!element->knows_hashing)
    {
        element->can_hash = type_abilities(element->type.oid).hash;
        if (element->field.calls_out)
            element->can_change = type_can_change(element->type.oid);
        element->knows_hashing = true;
    }
    return element->can_hash && find_operator(element, TYPECACHE_HASH_PROC_FINFO) != NULL;
}

bool
call_equality(FmgrInfo *function, Oid collation, Datum left, Datum right)
{
    LOCAL_FCINFO(call, 2);
    Datum result;

    InitFunctionCallInfoData(*call, function, 2, collation, NULL, NULL);
    call->args[0] = (NullableDatum){.value = left};
    call->args[1] = (NullableDatum){.value = right};
    result = call_out(call);
    return !call->isnull && DatumGetBool(result);
}
