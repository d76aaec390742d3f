/* Finding, removing and replacing the elements that equal a value. NULL finds NULL. */
#include "postgres.h"

#include "catalog/pg_type.h"

#include "expanded/accumulator.h"
#include "functions/search.h"
#include "search/haystack.h"

typedef struct Search
{
    Haystack haystack;
    NullableDatum sought;
    ShortCopy room;
    bool is_hopeless;           /* it is outside the element type's range */
    const LooseArgument *wider; /* if the elements have to be cast to its type */
    FmgrInfo *wider_equality;
} Search;

static pg_noinline void
convert_sought(FunctionCallInfo fcinfo, CallSite *site, Search *search)
{
    const LooseArgument *loose;

    if (site->sought == NULL)
        site->sought = loose_argument_to_seek(fcinfo, 1, site->element.type.oid);
    loose = site->sought;
    if (search->sought.isnull)
        return;
    if (loose->conversion == CONVERT_BY_CAST)
        search->sought = element_cast_apply(&loose->cast, search->sought.value, false);
    else if (loose->conversion == CONVERT_INTEGER)
        search->is_hopeless = !loose_narrow_integer(loose, &search->sought.value);
    else if (loose->conversion == CONVERT_ELEMENTS)
    {
        search->wider = loose;
        search->wider_equality = equality_of_type(loose->type);
    }
}

/* For an array in the first argument, and a value in the second. */
static inline void
search_open(Search *search, FunctionCallInfo fcinfo)
{
    CallSite *site = call_site(fcinfo, 0);

    search->sought = fcinfo->args[1];
    search->is_hopeless = false;
    search->wider = NULL;
    if (site->is_loose)
        convert_sought(fcinfo, site, search);
    if (search->wider == NULL)
    {
        search->sought = unpacked(&site->element.type, search->sought, &search->room);
        haystack_prepare(PG_GETARG_DATUM(0));
        arg_haystack(fcinfo, 0, &search->haystack);
    }
    else /* a twin would gain nothing, and a cast could push it out of the cache */
        haystack_open(&search->haystack, arg_comparer(fcinfo, NEEDS_EQUALITY),
                      PointerGetDatum(PG_DETOAST_DATUM(PG_GETARG_DATUM(0))), NULL);
}

static pg_noinline int32
next_wider_match(const Search *search, int32 from)
{
    const Reader *reader = &search->haystack.reader;

    for (; from < reader->count; from++)
    {
        NullableDatum element = reader_element(reader, from);

        CHECK_FOR_INTERRUPTS();
        if (!element.isnull)
            element = element_cast_apply(&search->wider->cast, element.value, false);
        if (!element.isnull &&
            DatumGetBool(call_out_2(search->wider_equality, search->haystack.comparer.collation,
                                    search->sought.value, element.value)))
            break;
    }
    return from;
}

/* The index of the next match, or the count. A caller that goes on to the end gains by scanning. */
static inline int32
next_match(Search *search, int32 from, bool scans)
{
    if (unlikely(search->is_hopeless))
        return search->haystack.reader.count;
    if (unlikely(search->wider != NULL))
        return next_wider_match(search, from);
    if (!scans)
        return haystack_find(&search->haystack, search->sought, from);
    CHECK_FOR_INTERRUPTS();
    return haystack_scan(&search->haystack, search->sought, from);
}

/*
 * In a loop of look-ups, opening a search would cost as much as the index does. This gives the
 * array's window if it has found the index of the first match, or the count, without that.
 */
static inline const Window *
find_at_once(FunctionCallInfo fcinfo, int32 *found)
{
    const CallSite *site = call_site(fcinfo, 0);
    Exparray *array;
    Comparer comparer;
    ShortCopy room;
    NullableDatum sought;

    if (site->is_loose || PG_ARGISNULL(1) || !is_expanded(PG_GETARG_DATUM(0)))
        return NULL;
    array = expanded_array(PG_GETARG_DATUM(0));
    if (array->store->index == NULL)
        return NULL;
    comparer = arg_comparer(fcinfo, NEEDS_EQUALITY);
    if (may_call_out(&comparer))
        return NULL;
    sought = unpacked(&site->element.type, fcinfo->args[1], &room);
    return version_is_current(array) && is_worth_indexing(&comparer, array) &&
                   indexed_find(&comparer, array, sought, 0, found)
               ? &array->window
               : NULL;
}

SQL_READING_FUNCTION(exparray_position, 0)
{
    Search search;
    const Reader *reader = &search.haystack.reader;
    const Window *window;
    int32 found;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    if (PG_NARGS() == 2 && (window = find_at_once(fcinfo, &found)) != NULL)
    {
        fcinfo->isnull = found == window->totals.count;
        PG_RETURN_INT32(window->lower + found);
    }
    search_open(&search, fcinfo);
    found = reader->count;

    /* array_position gives these answers before it looks at the start. */
    if (reader->count > 0 && (!search.sought.isnull || reader_has_nulls(reader)))
    {
        int64 from = 0;

        if (PG_NARGS() == 3)
            from = (int64)arg_int32(fcinfo, 2, "initial position") - reader->lower;
        found = next_match(&search, (int32)Min(Max(from, 0), reader->count), false);
    }
    haystack_close(&search.haystack);
    fcinfo->isnull = found == reader->count;
    PG_RETURN_INT32(reader->lower + found);
}

/* x = ANY (a) */
SQL_READING_FUNCTION(exparray_has, 0)
{
    Search search;
    const Reader *reader = &search.haystack.reader;
    const Window *window;
    int32 found;
    bool is_found;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    if ((window = find_at_once(fcinfo, &found)) != NULL)
    {
        fcinfo->isnull = found == window->totals.count && window->totals.null_count > 0;
        PG_RETURN_BOOL(found < window->totals.count);
    }
    search_open(&search, fcinfo);
    is_found = !search.sought.isnull && next_match(&search, 0, false) < reader->count;
    fcinfo->isnull =
        !is_found && reader->count > 0 && (search.sought.isnull || reader_has_nulls(reader));
    haystack_close(&search.haystack);
    PG_RETURN_BOOL(is_found);
}

View
positions_of_matches(FunctionCallInfo fcinfo)
{
    static const ElementType int4 = {
        .oid = INT4OID, .width = 4, .length = 4, .alignment = 4, .by_value = true};
    Accumulator *positions = accumulator_create(&int4, CurrentMemoryContext);
    Search search;
    Haystack *haystack = &search.haystack;
    int32 *found;
    int32 count;

    search_open(&search, fcinfo);
    if (!search.is_hopeless && search.wider == NULL && haystack_wants_index(haystack) &&
        indexed_find_all(&haystack->comparer, haystack->array, search.sought, &found, &count))
        for (int32 i = 0; i < count; i++)
            accumulator_add(positions, Int32GetDatum(haystack->reader.lower + found[i]), false);
    else
        for (int32 i = next_match(&search, 0, true); i < haystack->reader.count;
             i = next_match(&search, i + 1, true))
            accumulator_add(positions, Int32GetDatum(haystack->reader.lower + i), false);
    haystack_close(haystack);
    return positions->view;
}

SQL_READING_FUNCTION(exparray_positions, 0)
{
    View positions;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    positions = positions_of_matches(fcinfo);
    return copied_result(fcinfo, &positions, 1);
}

/* The argument, for a function that found nothing to change. It takes constant time. */
static Datum
unchanged(FunctionCallInfo fcinfo)
{
    const CallSite *site = call_site(fcinfo, 0);

    /* PL/pgSQL would copy a flat value on assignment, on every turn of a loop. */
    if (is_expanded(PG_GETARG_DATUM(0)) || site->operands[0].source.origin == ORIGIN_VARIABLE)
        return as_result(fcinfo, arg_writable(fcinfo, 0));
    return PG_GETARG_DATUM(0);
}

/* Without a replacement, the matches are removed. */
static Datum
substitute(FunctionCallInfo fcinfo, const NullableDatum *replacement)
{
    Search search;
    const Reader *reader = &search.haystack.reader;
    int32 match;
    View view;
    Builder builder;
    Datum result;

    search_open(&search, fcinfo);
    match = next_match(&search, 0, false);
    if (match == reader->count)
    {
        haystack_close(&search.haystack);
        return unchanged(fcinfo);
    }

    view = reader_range(reader, 0, reader->count);
    builder = builder_start(&view.type, reader->count);
    for (int32 from = 0;; from = match + 1, match = next_match(&search, from, true))
    {
        builder_add_range(&builder, &view, from, match - from);
        if (match == reader->count)
            break;
        if (replacement != NULL)
            builder_add(&builder, replacement->value, replacement->isnull);
    }
    result = built_result(fcinfo, &builder, view.lower);
    haystack_close(&search.haystack);
    return result;
}

SQL_FUNCTION(exparray_remove)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    return substitute(fcinfo, NULL);
}

SQL_FUNCTION(exparray_replace)
{
    CallSite *site = call_site(fcinfo, 0);
    NullableDatum replacement;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    replacement = detoasted(&site->element.type, arg_new_element(fcinfo, 2, site));
    return substitute(fcinfo, &replacement);
}
