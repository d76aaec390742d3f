/* An element argument that is declared polymorphic, and so may come as another type. */
#ifndef EXPARRAY_LOOSE_ARGUMENT_H
#define EXPARRAY_LOOSE_ARGUMENT_H

#include "elements/cast.h"

typedef enum Conversion
{
    CONVERT_NOTHING,
    CONVERT_BY_CAST,
    CONVERT_INTEGER,  /* it may be out of the element's range */
    CONVERT_ELEMENTS, /* it is wider, and they have to be cast to its type */
} Conversion;

typedef struct LooseArgument
{
    Conversion conversion;
    Oid type; /* under any domains */
    Oid element;
    ElementCast cast;
} LooseArgument;

/*
 * Both raise 42883 for a type that does not fit, and last as long as the call site. What is only
 * sought may be wider than the element, and need not satisfy its domain.
 */
extern LooseArgument *loose_argument_to_store(FunctionCallInfo fcinfo, int argno, Oid element);
extern LooseArgument *loose_argument_to_seek(FunctionCallInfo fcinfo, int argno, Oid element);

/* For CONVERT_INTEGER. Returns false if no element can have the value. */
extern bool loose_narrow_integer(const LooseArgument *argument, Datum *value);

#endif
