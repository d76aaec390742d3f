/*
 * In a DO block or a procedure, PL/pgSQL fetches an out-of-line value into the variable but leaves
 * it compressed. Such a value has no TOAST pointer to know it by, its address may be reused, and
 * comparing its megabytes on every a[i] would make a loop quadratic.
 *
 * A plain variable has a field, promise, that every assignment zeroes and that nothing reads: only
 * trigger variables, which have another dtype, use it. That is where the read cache's stamp goes.
 */
#include "postgres.h"

#include "plpgsql.h"

#include "ownership/plpgsql_stamp.h"

StaticAssertDecl(sizeof(PLpgSQL_promise_type) == sizeof(StoredStamp) && PLPGSQL_PROMISE_NONE == 0,
                 "a promise must be able to hold a stamp");

static bool
belongs_to_plpgsql(ParamListInfo parameters)
{
    static void *parser_setup;

    if (!HAVE_PLPGSQL_STAMP || parameters == NULL || parameters->parserSetup == NULL)
        return false;
    if (parser_setup == NULL)
        parser_setup =
            (void *)load_external_function("$libdir/plpgsql", "plpgsql_parser_setup", true, NULL);
    return (void *)parameters->parserSetup == parser_setup;
}

StoredStamp *
plpgsql_stamp(ParamListInfo parameters, int parameter, Datum value)
{
    const PLpgSQL_execstate *state;
    PLpgSQL_var *variable;

    if (!belongs_to_plpgsql(parameters))
        return NULL;
    state = parameters->paramFetchArg;
    variable = (PLpgSQL_var *)state->datums[parameter - 1];
    if (variable->dtype != PLPGSQL_DTYPE_VAR || variable->isnull || variable->value != value)
        return NULL;
    return (StoredStamp *)&variable->promise;
}
