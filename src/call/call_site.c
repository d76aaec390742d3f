#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"
#include "core/flat_write.h"

/* The types whose default ordering is that of a plain number. */
static KernelType
kernel_for(Oid base_type)
{
    switch (base_type)
    {
        case INT2OID:
            return KERNEL_INT16;
        case INT4OID:
        case DATEOID:
            return KERNEL_INT32;
        case INT8OID:
        case TIMEOID:
        case TIMESTAMPOID:
        case TIMESTAMPTZOID:
        case MONEYOID:
            return KERNEL_INT64;
        case FLOAT4OID:
            return KERNEL_FLOAT32;
        case FLOAT8OID:
            return KERNEL_FLOAT64;
        default:
            return KERNEL_NONE;
    }
}

CallSite
call_site_for_element(Oid element)
{
    Oid base_type = getBaseType(element);

    return (CallSite){.type = element_type_lookup(element),
                      .base_type = base_type,
                      .kernel = kernel_for(base_type),
                      .operators = lookup_type_cache(element, 0)};
}

CallSite *
call_site_create(FunctionCallInfo fcinfo, int argno)
{
    Oid *argument_types;
    int argument_count;
    Oid result_type = get_func_signature(fcinfo->flinfo->fn_oid, &argument_types, &argument_count);
    Oid declared = argno == RESULT_TYPE ? result_type : argument_types[argno];
    Oid element = exparray_element_of(getBaseType(declared));
    CallSite *site = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, sizeof(CallSite));

    if (!OidIsValid(element))
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("type %s is not an exparray", format_type_be(declared))));
    *site = call_site_for_element(element);
    for (int i = 0; i < argument_count; i++)
        site->is_loose |= argument_types[i] == ANYCOMPATIBLEOID;
    pfree(argument_types);
    for (int i = 0; i < Min(PG_NARGS(), (int)lengthof(site->operands)); i++)
        site->operands[i] = operand_from(source_of_argument(fcinfo, i), fcinfo->flinfo->fn_mcxt);
    return site;
}

NullableDatum
arg_loose_element(FunctionCallInfo fcinfo, int argno, CallSite *site)
{
    if (site->to_store == NULL)
        site->to_store = loose_argument_to_store(fcinfo, argno, site->type.oid);
    if (site->to_store->conversion == CONVERT_NOTHING)
        return fcinfo->args[argno];
    return element_cast_apply(&site->to_store->cast, PG_GETARG_DATUM(argno), PG_ARGISNULL(argno));
}

Datum
copied_result(FunctionCallInfo fcinfo, const View *view, int32 lower)
{
    Size size = totals_flat_size(&view->type, &view->totals);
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

void
prepare_polymorphic(FmgrInfo *info, Oid function, Oid result_type, List *argument_types)
{
    List *arguments = NIL;
    ListCell *cell;

    foreach (cell, argument_types)
        arguments = lappend(arguments, makeNullConst(lfirst_oid(cell), -1, InvalidOid));
    fmgr_info(function, info);
    fmgr_info_set_expr((Node *)makeFuncExpr(function, result_type, arguments, InvalidOid,
                                            InvalidOid, COERCE_EXPLICIT_CALL),
                       info);
}
