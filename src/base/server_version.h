/* What differs between PostgreSQL 15 and 19. */
#ifndef EXPARRAY_SERVER_VERSION_H
#define EXPARRAY_SERVER_VERSION_H

#include "fmgr.h"

#if PG_VERSION_NUM < 150000
#error "exparray needs PostgreSQL 15 or later"
#endif

#ifndef HAVE_INT128
#error "exparray needs a 64-bit platform"
#endif

#if PG_VERSION_NUM >= 160000
#include "nodes/miscnodes.h"
#include "varatt.h"
#define FORCES_PARALLEL_PLANS (debug_parallel_query != DEBUG_PARALLEL_OFF)
#define JSON_ACTION JsonParseErrorType
#define JSON_GO_ON return JSON_SUCCESS
#else
#include "catalog/pg_database_d.h"
#include "catalog/pg_namespace_d.h"
#include "catalog/pg_proc_d.h"
#include "catalog/pg_type_d.h"
#define FORCES_PARALLEL_PLANS (force_parallel_mode != FORCE_PARALLEL_OFF)
#define JSON_ACTION void
#define JSON_GO_ON (void)0

/* Every error is a hard one. */
#define SOFT_ERROR_OCCURRED(context) false
#define ereturn(context, value, ...) ereport(ERROR, __VA_ARGS__)
#define InputFunctionCallSafe(function, text, parameter, modifier, context, result)                \
    (*(result) = InputFunctionCall(function, text, parameter, modifier))
#define DirectInputFunctionCallSafe(function, text, parameter, modifier, context, result)          \
    (*(result) = DirectFunctionCall3(function, CStringGetDatum(text), ObjectIdGetDatum(parameter), \
                                     Int32GetDatum(modifier)))

#define object_aclcheck(catalog, object, role, mode)                                               \
    ((catalog) == ProcedureRelationId  ? pg_proc_aclcheck                                          \
     : (catalog) == DatabaseRelationId ? pg_database_aclcheck                                      \
     : (catalog) == TypeRelationId     ? pg_type_aclcheck                                          \
                                       : pg_namespace_aclcheck)(object, role, mode)
#define object_ownercheck(catalog, object, role)                                                   \
    ((catalog) == ProcedureRelationId ? pg_proc_ownercheck                                         \
     : (catalog) == TypeRelationId    ? pg_type_ownercheck                                         \
                                      : pg_namespace_ownercheck)(object, role)
#define pg_parse_json_or_errsave(lexer, actions, context)                                          \
    (pg_parse_json_or_ereport(lexer, actions), true)

/* Servers before 16 expect every symbol to be visible, and mark none. */
#undef PGDLLEXPORT
#define PGDLLEXPORT __attribute__((visibility("default")))
#endif

#define HAVE_JSON_POPULATE_TYPE (PG_VERSION_NUM >= 170000)
#define HAVE_JSON_TABLE (PG_VERSION_NUM >= 170000)
#define HAVE_ORDERED_ANY_ON_LATER_COLUMNS (PG_VERSION_NUM >= 170000)
#define ARRAY_TYPES_ARE_MEMBERS (PG_VERSION_NUM >= 170000)
#define HAVE_MODIFY_IN_PLACE (PG_VERSION_NUM >= 180000)
#define HAVE_GROUP_ENTRY (PG_VERSION_NUM >= 180000)

#if PG_VERSION_NUM >= 170000
#define EVENT_TRIGGERS_FIRE (IsUnderPostmaster && event_triggers)
#define AT_SET_EXPRESSION AT_SetExpression
#define MY_LOCAL_TRANSACTION MyProc->vxid.lxid
#define json_lexer(text, length, encoding)                                                         \
    makeJsonLexContextCstringLen(NULL, text, length, encoding, true)
#else
#define EVENT_TRIGGERS_FIRE IsUnderPostmaster
#define AT_SET_EXPRESSION AT_AlterColumnType
#define MY_LOCAL_TRANSACTION MyProc->lxid
#define json_lexer(text, length, encoding)                                                         \
    makeJsonLexContextCstringLen(text, length, encoding, true)
#endif

#if PG_VERSION_NUM >= 180000
#define MORE_RUN_PARAMETERS
#define MORE_RUN_ARGUMENTS
#else
#define MORE_RUN_PARAMETERS , bool execute_once
#define MORE_RUN_ARGUMENTS , execute_once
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
