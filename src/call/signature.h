/* The types of a function that makes one collection from another. */
#ifndef EXPARRAY_SIGNATURE_H
#define EXPARRAY_SIGNATURE_H

#include "catalog/pg_type.h"
#include "utils/lsyscache.h"

#include "base/element.h"
#include "catalog/types.h"

typedef struct Signature
{
    Oid source;
    Oid target;
} Signature;

static inline Oid
given_type(FunctionCallInfo fcinfo, int argno)
{
    Oid type = get_fn_expr_argtype(fcinfo->flinfo, argno);

    if (!OidIsValid(type))
        elog(ERROR, "could not determine the type of argument %d", argno + 1);
    return type;
}

/*
 * The declaration may leave either type open, and then the caller must check it. An open target is
 * the type of the second argument, which is there for nothing else.
 */
static inline Signature
signature_of_call(FunctionCallInfo fcinfo)
{
    Oid *declared;
    int count;
    Oid result = get_func_signature(fcinfo->flinfo->fn_oid, &declared, &count);
    bool is_source_open = declared[0] == ANYOID || declared[0] == ANYELEMENTOID;

    return (Signature){is_source_open ? getBaseType(given_type(fcinfo, 0)) : declared[0],
                       result == ANYELEMENTOID ? given_type(fcinfo, 1) : result};
}

/* Raises SQLSTATE 42804 for a type that the caller chose. The kind completes "must be". */
static inline void
require_kind(bool is_of_kind, int argno, const char *kind)
{
    if (!is_of_kind)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("argument %d must be %s", argno + 1, kind)));
}

/* An exparray or a built-in array. */
typedef struct ArrayKind
{
    ElementType element;
    bool is_exparray;
} ArrayKind;

static inline ArrayKind
array_kind(Oid type)
{
    Oid element = exparray_element_of(type);
    bool is_exparray = OidIsValid(element);

    return (ArrayKind){element_type_lookup(is_exparray ? element : get_element_type(type)),
                       is_exparray};
}

#endif
