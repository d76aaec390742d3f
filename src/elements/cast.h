/* Casts between element types, as the server would make them. */
#ifndef EXPARRAY_ELEMENT_CAST_H
#define EXPARRAY_ELEMENT_CAST_H

#include "executor/executor.h"
#include "utils/builtins.h"

#include "base/callout.h"
#include "elements/literals.h"
#include "elements/record_cast.h"
#include "expanded/builder.h"

extern bool is_integer_type(Oid type);

/*
 * A built-in array would widen to take a value; ours cannot. So we take what casts without asking,
 * and also any integer for an integer and any string for a string: those keep the value or fail.
 */
extern bool casts_without_loss(Oid source, Oid element);

extern __attribute__((noreturn)) void refuse_element_type(Oid source, Oid element);

/*
 * Whether the value is a record that only an ElementCast can make into the target: any but a
 * ROW(...) of other things, and one with a literal whose meaning can change, such as a date's.
 */
extern bool is_cast_at_run_time(const Node *value, Oid target);

/*
 * An expression that casts value, or NULL if the context allows no such cast. It prints as an
 * explicit cast, since postgres_fdw leaves the others out of what it sends.
 *
 * It is also NULL if is_cast_at_run_time.
 */
extern Node *cast_expression(Node *value, Oid target, CoercionContext context);

/* The same, for a value that is yet to be given. */
extern Node *cast_of_placeholder(Oid source, Oid target, Oid collation, CoercionContext context);

typedef struct ElementCast
{
    ExprState *expression;
    ExprContext *context;
    RecordCast *record; /* in place of the expression */
    bool reads_text;
    Oid number_type; /* the source's base type, if cast_numbers can do the same */
    Oid domain;      /* to check the result against, if any */
    void **domain_state;
} ElementCast;

/* The assignment cast, or else the explicit one. It lasts as long as CurrentMemoryContext. */
extern ElementCast element_cast_create(Oid source, Oid target, Oid collation);

/* The assignment cast, or else by way of text, as PL/pgSQL has it. */
extern ElementCast field_cast_create(Oid source, Oid target, int32 modifier);

/* By way of the two types' text forms. */
extern ElementCast element_cast_by_text(Oid source, Oid target);

/* A NULL is cast too, as a domain may refuse it. */
static inline NullableDatum
element_cast_apply(const ElementCast *cast, Datum value, bool isnull)
{
    NullableDatum result = {.isnull = isnull};
    Callout callout;

    callout_begin(&callout);
    if (likely(cast->record == NULL))
    {
        int level = cast->reads_text ? literals_begin() : 0;

        cast->context->caseValue_datum = value;
        cast->context->caseValue_isNull = isnull;
        result.value = ExecEvalExpr(cast->expression, cast->context, &result.isnull);
        literals_end(level);
    }
    else if (!isnull)
        result.value = record_cast_apply(cast->record, value);
    if (unlikely(OidIsValid(cast->domain)))
        domain_check(result.value, result.isnull, cast->domain, cast->domain_state,
                     cast->context->ecxt_per_query_memory);
    callout_end(&callout);
    return result;
}

extern Builder cast_elements(const ElementCast *cast, const View *source, const ElementType *type);

#endif
