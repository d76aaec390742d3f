/* What differs between PostgreSQL 15 and 19. */
#ifndef EXPARRAY_COMPAT_H
#define EXPARRAY_COMPAT_H

#include "fmgr.h"
#include "utils/guc.h"

#if PG_VERSION_NUM < 150000
#error "exparray needs PostgreSQL 15 or later"
#endif

#if PG_VERSION_NUM >= 160000
#include "nodes/miscnodes.h"
#include "varatt.h"
#else
#define SOFT_ERROR_OCCURRED(context) false

/* Servers before 16 expect every symbol to be visible, and mark none. */
#undef PGDLLEXPORT
#define PGDLLEXPORT __attribute__((visibility("default")))
#endif

#if PG_VERSION_NUM >= 190000
#define push_jsonb(state, token, value) pushJsonbValue(state, token, value)
#else
typedef struct JsonbInState
{
    struct JsonbValue *result;
    struct JsonbParseState *parseState;
} JsonbInState;

#define push_jsonb(state, token, value)                                                            \
    ((state)->result = pushJsonbValue(&(state)->parseState, token, value))
#define TupleDescFinalize(row_type) ((void)0)
#endif

#define HAVE_SOFT_ERRORS (PG_VERSION_NUM >= 160000)
#define HAVE_MODIFY_IN_PLACE (PG_VERSION_NUM >= 180000)

/* Starts the definition of a function that SQL can call. */
#define SQL_FUNCTION(name)                                                                         \
    extern PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                                               \
    PG_FUNCTION_INFO_V1(name);                                                                     \
    Datum name(PG_FUNCTION_ARGS)

#endif
