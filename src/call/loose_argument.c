#include "postgres.h"

#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"

#include "call/loose_argument.h"
#include "ownership/ownership.h"

/* The parser makes text of an untyped literal or parameter. */
static bool
is_untyped(FunctionCallInfo fcinfo, int argno, Oid type)
{
    Source source = source_of_argument(fcinfo, argno);

    return type == TEXTOID && is_constant_or_variable(&source);
}

static LooseArgument *
create(FunctionCallInfo fcinfo, int argno, Oid element, bool is_sought)
{
    Oid type = get_fn_expr_argtype(fcinfo->flinfo, argno);
    MemoryContext previous = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
    LooseArgument *argument = palloc0(sizeof(LooseArgument));

    if (!OidIsValid(type))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("could not determine the type of an argument")));
    argument->element = element;
    argument->type = type == element ? type : getBaseType(type);
    if (argument->type == element)
        argument->conversion = CONVERT_NOTHING;
    else if (is_sought && is_integer_type(type) && is_integer_type(element))
        argument->conversion = CONVERT_INTEGER;
    else if (casts_without_loss(type, element))
    {
        argument->conversion = CONVERT_BY_CAST;
        argument->cast = element_cast_create(type, element, PG_GET_COLLATION());
    }
    else if (is_untyped(fcinfo, argno, type))
    {
        argument->conversion = CONVERT_BY_CAST;
        argument->cast = element_cast_by_text(type, element);
    }
    else if (is_sought && TypeCategory(element) == TypeCategory(argument->type) &&
             can_coerce_type(1, &element, &argument->type, COERCION_IMPLICIT))
    {
        argument->conversion = CONVERT_ELEMENTS;
        argument->cast = element_cast_create(element, argument->type, PG_GET_COLLATION());
    }
    else
        refuse_element_type(type, element);
    MemoryContextSwitchTo(previous);
    return argument;
}

LooseArgument *
loose_argument_to_store(FunctionCallInfo fcinfo, int argno, Oid element)
{
    return create(fcinfo, argno, element, false);
}

LooseArgument *
loose_argument_to_seek(FunctionCallInfo fcinfo, int argno, Oid element)
{
    return create(fcinfo, argno, getBaseType(element), true);
}

bool
loose_narrow_integer(const LooseArgument *argument, Datum *value)
{
    int64 number = argument->type == INT2OID   ? DatumGetInt16(*value)
                   : argument->type == INT4OID ? DatumGetInt32(*value)
                                               : DatumGetInt64(*value);

    switch (argument->element)
    {
        case INT2OID:
            *value = Int16GetDatum((int16)number);
            return number == (int16)number;
        case INT4OID:
            *value = Int32GetDatum((int32)number);
            return number == (int32)number;
        default:
            *value = Int64GetDatum(number);
            return true;
    }
}
