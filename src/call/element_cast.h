/* Casts between element types, as the server would make them. */
#ifndef EXPARRAY_ELEMENT_CAST_H
#define EXPARRAY_ELEMENT_CAST_H

#include "executor/executor.h"

/*
 * An expression that casts value, or NULL if the context allows no such cast. It prints as an
 * explicit cast, since postgres_fdw leaves the others out of what it sends.
 */
extern Node *cast_expression(Node *value, Oid target, CoercionContext context);

typedef struct ElementCast
{
    ExprState *expression;
    ExprContext *context;
} ElementCast;

/* The assignment cast, or else the explicit one. It lasts as long as CurrentMemoryContext. */
extern ElementCast element_cast_create(Oid source, Oid target, Oid collation);

/* A NULL is cast too, as a domain may refuse it. */
static inline NullableDatum
element_cast_apply(const ElementCast *cast, Datum value, bool isnull)
{
    NullableDatum result;

    cast->context->caseValue_datum = value;
    cast->context->caseValue_isNull = isnull;
    result.value = ExecEvalExpr(cast->expression, cast->context, &result.isnull);
    return result;
}

#endif
