#include "postgres.h"

#include "utils/builtins.h"

#include "call/element_comparer.h"

FmgrInfo *
find_operator(const CallSite *site, int flag)
{
    TypeCacheEntry *entry = site->operators;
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

FmgrInfo *
require_operator(const CallSite *site, int flag)
{
    FmgrInfo *function = find_operator(site, flag);

    if (function == NULL)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("could not identify %s for type %s",
                               flag == NEEDS_EQUALITY ? "an equality operator"
                               : flag == NEEDS_ORDER  ? "a comparison function"
                                                      : "a hash function",
                               format_type_be(site->type.oid))));
    return function;
}

bool
equal_by_operator(const Comparer *comparer, Datum left, Datum right)
{
    LOCAL_FCINFO(call, 2);
    Datum result;

    CHECK_FOR_INTERRUPTS();
    InitFunctionCallInfoData(*call, &comparer->operators->eq_opr_finfo, 2, comparer->collation,
                             NULL, NULL);
    call->args[0] = (NullableDatum){.value = left};
    call->args[1] = (NullableDatum){.value = right};
    result = FunctionCallInvoke(call);
    return !call->isnull && DatumGetBool(result);
}

static int32
find_null(const View *view, int32 from)
{
    const bool *found = NULL;

    if (view->totals.null_count > 0)
        found = memchr(view->nulls + from, true, view->totals.count - from);
    return found != NULL ? (int32)(found - view->nulls) : view->totals.count;
}

int32
find_element(const Comparer *comparer, const View *view, int32 from, NullableDatum sought)
{
    int32 count = view->totals.count;

    if (sought.isnull)
        return find_null(view, from);
    for (int32 i = from; i < count; i++)
    {
        check_interrupts_at(i);
        if (view_is_null(view, i))
            continue;
        if (equal_values(comparer, sought.value, view_value(view, i)))
            return i;

        /* The kernel may stop at the zero in the slot of a NULL; the next turn looks again. */
        if (comparer->kernel != KERNEL_NONE)
        {
            KernelKey key = kernel_key(&view->type, sought.value);

            i += kernel_find(comparer->kernel, view_slot(view, i + 1), count - i - 1, &key);
        }
    }
    return count;
}
