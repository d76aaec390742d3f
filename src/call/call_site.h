/*
 * Arguments of SQL-callable functions. One C function serves every exparray type, and learns the
 * element type from its own declaration, never from the value: that way it can refuse a value of
 * another type.
 */
#ifndef EXPARRAY_CALL_SITE_H
#define EXPARRAY_CALL_SITE_H

#include "utils/typcache.h"

#include "ownership/sharing.h"
#include "core/fetch.h"
#include "kernels/kernels.h"

/* In place of an argument number: the function's result. */
#define RESULT_TYPE (-1)

/* Kept in fn_extra. */
typedef struct CallSite
{
    ElementType type;
    Oid base_type; /* under any domains */
    KernelType kernel;
    bool is_unshared[2]; /* of the first two arguments; see gives_unshared_value */
    TypeCacheEntry *operators;
    FmgrInfo *delegate; /* a server function that this one calls, with its own fn_extra */
} CallSite;

/* InvalidOid if the type is not an exparray. */
extern Oid exparray_element_of(Oid type);

extern CallSite *call_site_create(FunctionCallInfo fcinfo, int argno);

/* argno names an exparray argument, and is the same on every call. */
static inline CallSite *
call_site(FunctionCallInfo fcinfo, int argno)
{
    if (unlikely(fcinfo->flinfo->fn_extra == NULL))
        fcinfo->flinfo->fn_extra = call_site_create(fcinfo, argno);
    return fcinfo->flinfo->fn_extra;
}

static inline const ElementType *
arg_type(FunctionCallInfo fcinfo, int argno)
{
    return &call_site(fcinfo, argno)->type;
}

static inline View
arg_view(FunctionCallInfo fcinfo, int argno)
{
    return fetch_view(PG_GETARG_DATUM(argno), arg_type(fcinfo, argno));
}

static inline void
arg_reader(FunctionCallInfo fcinfo, int argno, Reader *reader)
{
    reader_open(reader, PG_GETARG_DATUM(argno), arg_type(fcinfo, argno));
}

/* An exparray argument that is not NULL, made read-only unless it is this function's to edit. */
static inline Datum
arg_editable(FunctionCallInfo fcinfo, int argno)
{
    Datum datum = PG_GETARG_DATUM(argno);

    if (VARATT_IS_EXTERNAL_EXPANDED_RW(DatumGetPointer(datum)) &&
        unlikely(!call_site(fcinfo, argno)->is_unshared[argno]))
        return read_only(datum);
    return datum;
}

extern Exparray *arg_writable_slowly(FunctionCallInfo fcinfo, int argno);

/* A NULL counts as empty. Fetch this before any view: it may move the elements. */
static pg_attribute_always_inline Exparray *
arg_writable(FunctionCallInfo fcinfo, int argno)
{
    Datum datum = PG_GETARG_DATUM(argno);

    if (unlikely(PG_ARGISNULL(argno) || fcinfo->context != NULL || !is_expanded(datum)))
        return arg_writable_slowly(fcinfo, argno);
    return fetch_writable(arg_editable(fcinfo, argno), NULL);
}

/* The read-write pointer to hand to the executor. */
static inline Datum
as_result(Exparray *array)
{
    if (array->guard == GUARD_NOT_YET)
        version_guard(array);
    return ExparrayGetDatum(array);
}

/* The same, for the functions that have exparray_edit_support. */
static inline Datum
as_edit_result(FunctionCallInfo fcinfo, Exparray *array)
{
    return has_one_consumer(fcinfo->flinfo->fn_expr) ? ExparrayGetDatum(array) : as_result(array);
}

/* Refuses NULL: for a strict function to return NULL would lose the array being edited. */
static inline Datum
arg_required(FunctionCallInfo fcinfo, int argno, const char *name)
{
    if (unlikely(PG_ARGISNULL(argno)))
        ereport(ERROR,
                (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("%s must not be null", name)));
    return PG_GETARG_DATUM(argno);
}

static inline int32
arg_int32(FunctionCallInfo fcinfo, int argno, const char *name)
{
    return DatumGetInt32(arg_required(fcinfo, argno, name));
}

/* An element, detoasted. */
static inline NullableDatum
arg_element(FunctionCallInfo fcinfo, int argno, const ElementType *type)
{
    if (PG_ARGISNULL(argno))
        return (NullableDatum){.isnull = true};
    return (NullableDatum){.value = element_detoast(type, PG_GETARG_DATUM(argno))};
}

/* A server function, set up to last as long as this call site. */
extern FmgrInfo *call_site_delegate(FunctionCallInfo fcinfo, CallSite *site, Oid function);

/* A polymorphic function learns its argument types from the expression that calls it. */
extern void prepare_polymorphic(FmgrInfo *info, Oid function, Oid result_type,
                                List *argument_types);

#endif
