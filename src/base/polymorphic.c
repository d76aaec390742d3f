#include "postgres.h"

#include "nodes/makefuncs.h"

#include "base/polymorphic.h"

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
