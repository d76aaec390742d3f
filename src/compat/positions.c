/* array_positions gives a built-in array. */
#include "postgres.h"

#include "call/reading_functions.h"
#include "functions/search.h"
#include "values/server_array.h"

SQL_READING_FUNCTION(exparray_positions_as_builtin, 0)
{
    View positions;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    positions = positions_of_matches(fcinfo);
    PG_RETURN_ARRAYTYPE_P(builtin_from_view(&positions));
}
