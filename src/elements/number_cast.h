/* The server's casts between its six number types, for a whole array at once. */
#ifndef EXPARRAY_NUMBER_CAST_H
#define EXPARRAY_NUMBER_CAST_H

#include "catalog/pg_type.h"

#include "expanded/builder.h"
#include "kernels/kernels.h"

/* KERNEL_NONE for numeric, and for what is no number. */
static inline KernelType
kernel_for_number(Oid type)
{
    return type == INT2OID     ? KERNEL_INT16
           : type == INT4OID   ? KERNEL_INT32
           : type == INT8OID   ? KERNEL_INT64
           : type == FLOAT4OID ? KERNEL_FLOAT32
           : type == FLOAT8OID ? KERNEL_FLOAT64
                               : KERNEL_NONE;
}

static inline bool
is_number_type(Oid type)
{
    return type == NUMERICOID || kernel_for_number(type) != KERNEL_NONE;
}

/*
 * Fills an empty builder of one number type from elements of another. Returns false if an element
 * has no such value, and leaves it to the caller to raise that one's error.
 */
extern bool cast_numbers(Builder *builder, Oid source_type, const View *source);

#endif
