#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"
#include "flat/writer.h"

/*
 * The planner's rewrites may pass a record or an integer of any width where an element is
 * declared.
 */
static bool
comes_loose(Oid declared, Oid given)
{
    if (declared == given || !OidIsValid(given))
        return declared == ANYCOMPATIBLEOID;
    return declared == ANYCOMPATIBLEOID || given == RECORDOID ||
           (is_integer_type(given) && is_integer_type(declared) &&
            getBaseType(given) != getBaseType(declared));
}

CallSite *
call_site_create(FunctionCallInfo fcinfo, int argno)
{
    Oid *argument_types;
    int argument_count;
    Oid result_type = get_func_signature(fcinfo->flinfo->fn_oid, &argument_types, &argument_count);
    Oid declared = argno == RESULT_TYPE ? result_type : argument_types[argno];
    CallSite *site = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, sizeof(CallSite));
    MapParts parts;
    Oid element;

    if (declared == ANYELEMENTOID)
        declared = get_fn_expr_argtype(fcinfo->flinfo, argno);
    declared = getBaseType(declared);
    element = exparray_element_of(declared);
    parts = OidIsValid(element) ? (MapParts){.value = element} : map_parts_of(declared);
    if (!OidIsValid(parts.value))
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("type %s is not an exparray", format_type_be(declared))));
    *site = (CallSite){.element = element_traits(parts.value)};
    for (int i = 0; i < argument_count; i++)
        site->is_loose |= comes_loose(argument_types[i], get_fn_expr_argtype(fcinfo->flinfo, i));
    pfree(argument_types);
    for (int i = 0; i < Min(PG_NARGS(), (int)lengthof(site->operands)); i++)
        site->operands[i] = operand_from(source_of_argument(fcinfo, i), fcinfo->flinfo->fn_mcxt);
    if (OidIsValid(parts.key))
    {
        site->map = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, sizeof(MapTraits));
        *site->map = map_traits(parts);
        site->operands[0].map = &site->map->type;
    }
    return site;
}

NullableDatum
arg_loose_element(FunctionCallInfo fcinfo, int argno, CallSite *site)
{
    if (site->to_store == NULL)
        site->to_store = loose_argument_to_store(fcinfo, argno, site->element.type.oid);
    if (site->to_store->conversion == CONVERT_NOTHING)
        return fcinfo->args[argno];
    return element_cast_apply(&site->to_store->cast, PG_GETARG_DATUM(argno), PG_ARGISNULL(argno));
}

Datum
copied_result(FunctionCallInfo fcinfo, const View *view, int32 lower)
{
    Size size = flat_size(&view->type, &view->totals);
    ExparrayFlat *flat;

    if (!is_made_flat(size, &((const CallSite *)fcinfo->flinfo->fn_extra)->operands[0].source))
        return as_result(fcinfo, build_copy(view, lower));
    limit_check_bounds(lower, view->totals.count);
    flat = allocate(size);
    flat_write(view, lower, flat, size);
    PG_RETURN_POINTER(flat);
}

Datum
built_result(FunctionCallInfo fcinfo, Builder *builder, int32 lower)
{
    View view;

    if (!builder->is_scratch)
        return as_result(fcinfo, builder_finish(builder, lower));
    view = builder_view(builder);
    return copied_result(fcinfo, &view, lower);
}

FmgrInfo *
call_site_delegate(FunctionCallInfo fcinfo, CallSite *site, Oid function)
{
    MemoryContext context = fcinfo->flinfo->fn_mcxt;
    FmgrInfo *delegate = MemoryContextAlloc(context, sizeof(FmgrInfo));

    fmgr_info_cxt(function, delegate, context);
    site->delegate = delegate;
    return delegate;
}
