/* Finding, removing and replacing the elements that equal a value. NULL finds NULL. */
#include "postgres.h"

#include "catalog/pg_type.h"

#include "call/element_comparer.h"
#include "core/builder.h"
#include "core/edit.h"

typedef struct Search
{
    Comparer comparer;
    View view;
    NullableDatum sought;
} Search;

static Search
arg_search(FunctionCallInfo fcinfo)
{
    return (Search){arg_comparer(fcinfo, NEEDS_EQUALITY), arg_view(fcinfo, 0),
                    arg_element(fcinfo, 1, arg_type(fcinfo, 0))};
}

static inline int32
next_match(const Search *search, int32 from)
{
    CHECK_FOR_INTERRUPTS();
    return find_element(&search->comparer, &search->view, from, search->sought);
}

SQL_FUNCTION(exparray_position)
{
    Search search;
    int64 from = 0;
    int32 count;
    int32 found;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    search = arg_search(fcinfo);
    count = search.view.totals.count;

    /* array_position gives these answers before it looks at the start. */
    if (count == 0 || (search.sought.isnull && search.view.totals.null_count == 0))
        PG_RETURN_NULL();
    if (PG_NARGS() == 3)
        from = (int64)arg_int32(fcinfo, 2, "initial position") - search.view.lower;
    found = next_match(&search, (int32)Min(Max(from, 0), count));
    if (found == count)
        PG_RETURN_NULL();
    PG_RETURN_INT32(search.view.lower + found);
}

SQL_FUNCTION(exparray_positions)
{
    ElementType int4 = element_type_lookup(INT4OID);
    Search search;
    Exparray *positions;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    search = arg_search(fcinfo);
    positions = build_empty(&int4);
    for (int32 i = next_match(&search, 0); i < search.view.totals.count;
         i = next_match(&search, i + 1))
        edit_insert_one(positions, positions->window.totals.count,
                        Int32GetDatum(search.view.lower + i), false);
    return as_result(fcinfo, positions);
}

/* Without a replacement, the matches are removed. */
static Datum
substitute(FunctionCallInfo fcinfo, const NullableDatum *replacement)
{
    Search search = arg_search(fcinfo);
    int32 count = search.view.totals.count;
    int32 match = next_match(&search, 0);
    Builder builder;

    if (match == count && is_expanded(PG_GETARG_DATUM(0)))
        return as_result(fcinfo, arg_writable(fcinfo, 0));

    builder = builder_start(&search.view.type, count);
    for (int32 from = 0;; from = match + 1, match = next_match(&search, from))
    {
        builder_add_range(&builder, &search.view, from, match - from);
        if (match == count)
            break;
        if (replacement != NULL)
            builder_add(&builder, replacement->value, replacement->isnull);
    }
    return as_result(fcinfo, builder_finish(&builder, search.view.lower));
}

SQL_FUNCTION(exparray_remove)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    return substitute(fcinfo, NULL);
}

SQL_FUNCTION(exparray_replace)
{
    NullableDatum replacement;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    replacement = arg_element(fcinfo, 2, arg_type(fcinfo, 0));
    return substitute(fcinfo, &replacement);
}
