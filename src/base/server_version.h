/* What differs between PostgreSQL 15 and 19. */
#ifndef EXPARRAY_SERVER_VERSION_H
#define EXPARRAY_SERVER_VERSION_H

#include "fmgr.h"

#if PG_VERSION_NUM < 150000
#error "exparray needs PostgreSQL 15 or later"
#endif

#if PG_VERSION_NUM >= 160000
#include "nodes/miscnodes.h"
#include "varatt.h"
#else
/* Every error is a hard one. */
#define SOFT_ERROR_OCCURRED(context) false
#define ereturn(context, value, ...) ereport(ERROR, __VA_ARGS__)
#define InputFunctionCallSafe(function, text, parameter, modifier, context, result)                \
    (*(result) = InputFunctionCall(function, text, parameter, modifier))
#define DirectInputFunctionCallSafe(function, text, parameter, modifier, context, result)          \
    (*(result) = DirectFunctionCall1(function, CStringGetDatum(text)))

#define object_aclcheck(catalog, function, role, mode) pg_proc_aclcheck(function, role, mode)

/* Servers before 16 expect every symbol to be visible, and mark none. */
#undef PGDLLEXPORT
#define PGDLLEXPORT __attribute__((visibility("default")))
#endif

#define HAVE_JSON_POPULATE_TYPE (PG_VERSION_NUM >= 170000)
#define HAVE_ORDERED_ANY_ON_LATER_COLUMNS (PG_VERSION_NUM >= 170000)
#define HAVE_MODIFY_IN_PLACE (PG_VERSION_NUM >= 180000)

#if PG_VERSION_NUM >= 170000
#define AT_SET_EXPRESSION AT_SetExpression
#define MY_LOCAL_TRANSACTION MyProc->vxid.lxid
#else
#define AT_SET_EXPRESSION AT_AlterColumnType
#define MY_LOCAL_TRANSACTION MyProc->lxid
#endif

#if PG_VERSION_NUM >= 190000
#define T_ClusterStmt T_RepackStmt
#define MORE_PLANNER_PARAMETERS , struct ExplainState *explain
#define MORE_PLANNER_ARGUMENTS , explain
#define domain_has_constraints(type) DomainHasConstraints(type, &(bool){false})
#else
#define MORE_PLANNER_PARAMETERS
#define MORE_PLANNER_ARGUMENTS
#define domain_has_constraints(type) DomainHasConstraints(type)
#endif

/* Starts the definition of a function that SQL can call. */
#define SQL_FUNCTION(name)                                                                         \
    extern PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                                               \
    PG_FUNCTION_INFO_V1(name);                                                                     \
    Datum name(PG_FUNCTION_ARGS)

#endif
