/*
 * exparray_share gives its argument back, in a form that is cheap to hand on. The planner puts it
 * around a variable that is assigned to another, and around a parameter that a query passes to a
 * function. Around a row that is assigned, it only reports the copy.
 */
#include "postgres.h"

#include "base/copies.h"
#include "call/call_site.h"

SQL_FUNCTION(exparray_share)
{
    CallSite *site = call_site(fcinfo, 0);
    Operand *operand = &site->operands[0];
    bool is_variable = operand->source.origin == ORIGIN_VARIABLE;
    Datum value = behind_indirection(PG_GETARG_DATUM(0));
    Size size;

    if (is_expanded(value))
        return is_variable ? as_result(fcinfo, take_to_keep(value, &operand->source))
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
    if (operand->source.expression != NULL && IsA(operand->source.expression, SubscriptingRef))
        note_copy(size, "It is a row, and was taken out of its array.");
    else if (value != operand->flat)
        operand_note_waste(operand, value, &site->element.type, WASTE_OF_CALL);
    return operand_twin(operand, value);
}
