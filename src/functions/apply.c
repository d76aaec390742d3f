/* A function of the caller's choice, applied to each element. */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/objectaccess.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "nodes/makefuncs.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/regproc.h"
#include "utils/syscache.h"

#include "base/scratch.h"
#include "base/server_version.h"
#include "call/call_site.h"
#include "elements/hidden_functions.h"

/* An OID names a function without the look-up that would have checked its schema. */
static void
require_callable(Oid function, Oid element)
{
    HeapTuple row = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));
    const FormData_pg_proc *facts;

    if (!HeapTupleIsValid(row))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("function with OID %u does not exist", function)));
    facts = (Form_pg_proc)GETSTRUCT(row);
    if (object_aclcheck(NamespaceRelationId, facts->pronamespace, GetUserId(), ACL_USAGE) !=
        ACLCHECK_OK)
        aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_SCHEMA, get_namespace_name(facts->pronamespace));
    if (object_aclcheck(ProcedureRelationId, function, GetUserId(), ACL_EXECUTE) != ACLCHECK_OK)
        aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FUNCTION, NameStr(facts->proname));
    if (facts->prokind != PROKIND_FUNCTION || facts->proretset || facts->pronargs != 1 ||
        facts->proargtypes.values[0] != element || facts->prorettype != element)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("%s is not a plain function that takes and returns one %s",
                               format_procedure(function), format_type_be(element))));
    if (facts->provolatile != PROVOLATILE_IMMUTABLE)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("function %s is not immutable", format_procedure(function))));
    heap_freetuple(row);
    InvokeFunctionExecuteHook(function);
}

static NullableDatum
call_on(FunctionCallInfo call, NullableDatum element)
{
    if (element.isnull && call->flinfo->fn_strict)
        return element;
    call->args[0] = element;
    call->isnull = false;
    element.value = call_out(call);
    element.isnull = call->isnull;
    return element;
}

SQL_FUNCTION(exparray_apply)
{
    const ElementType *type = arg_type(fcinfo, 0);
    Oid function = PG_GETARG_OID(1);
    LOCAL_FCINFO(call, 1);
    FmgrInfo callee;
    MemoryContext lasting;
    Scratch scratch;
    Builder builder;
    View view;

    require_callable(function, type->oid);
    watch_hidden_functions((Node *)makeFuncExpr(function, type->oid, NIL, InvalidOid, InvalidOid,
                                                COERCE_EXPLICIT_CALL),
                           NULL);
    lasting = AllocSetContextCreate(CurrentMemoryContext, "exparray_apply", ALLOCSET_SMALL_SIZES);
    fmgr_info_cxt(function, &callee, lasting);
    InitFunctionCallInfoData(*call, &callee, 1, PG_GET_COLLATION(), NULL, NULL);

    view = arg_view(fcinfo, 0);
    builder = builder_start(type, view.totals.count);
    scratch = scratch_start();
    for (int32 i = 0; i < view.totals.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        scratch_enter(&scratch);
        builder_add_made(&builder, &scratch, call_on(call, view_element(&view, i)));
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
    MemoryContextDelete(lasting);
    return built_result(fcinfo, &builder, view.lower);
}
