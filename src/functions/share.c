/*
 * exparray_share gives its argument back, in a form that is cheap to hand on. The planner puts it
 * around a variable that is assigned to another, and around a parameter that a query passes to a
 * function. Around a row that is assigned, it forks a long one, or reports the copy of a flat one.
 * A call that is to return void, which no query can spell, keeps its argument for an assignment.
 */
#include "postgres.h"

#include "catalog/pg_type.h"

#include "base/copies.h"
#include "call/call_site.h"
#include "ownership/assigned_result.h"

/* A long result is expanded, so that the next turn of a loop can fork it. */
static Datum
keep_result(const Operand *operand, Datum value, const ElementType *type)
{
    if (is_expanded(value))
        value = ExparrayGetDatum(take_to_keep(value, &operand->source));
    else if (is_plain(value) && VARSIZE_ANY(DatumGetPointer(value)) > SHORT_VALUE_SIZE)
        value = ExparrayGetDatum(operand_expand(operand, value, type));
    keep_for_assignment(value);
    PG_RETURN_VOID();
}

static inline bool
returns_void(const Node *call)
{
    return call != NULL && IsA(call, FuncExpr) &&
           ((const FuncExpr *)call)->funcresulttype == VOIDOID;
}

SQL_FUNCTION(exparray_share)
{
    CallSite *site = call_site(fcinfo, 0);
    Operand *operand = &site->operands[0];
    bool is_variable = operand->source.origin == ORIGIN_VARIABLE;
    bool is_row = operand->source.origin == ORIGIN_CALL;
    Datum value = behind_indirection(PG_GETARG_DATUM(0));
    Size size;

    if (unlikely(returns_void(fcinfo->flinfo->fn_expr)))
        return keep_result(operand, value, &site->element.type);
    if (is_expanded(value))
        return is_variable || is_row ? as_result(fcinfo, take_to_keep(value, &operand->source))
                                     : EOHPGetRODatum(&expanded_array(value)->header);

    /* A pointer into a table is short too. */
    size = VARSIZE_ANY(DatumGetPointer(value));
    if (size <= SHORT_VALUE_SIZE)
        return value;

    /* The server would copy it anyway, and an expanded copy can be shared from then on. */
    if (is_variable)
    {
        operand_note_waste(operand, value, &site->element.type, WASTE_OF_COPY);
        return as_result(fcinfo, operand_expand(operand, value, &site->element.type));
    }
    if (is_row)
        note_copy(size, "It is a row, and was taken out of its array.");
    else if (value != operand->flat)
        operand_note_waste(operand, value, &site->element.type, WASTE_OF_CALL);
    return operand_twin(operand, value);
}
