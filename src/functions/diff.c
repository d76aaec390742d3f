/* Says in a few words how two arrays or two maps differ, for tests. */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "call/call_site.h"
#include "elements/comparer.h"
#include "maps/arguments.h"
#include "maps/keys.h"
#include "values/server_array.h"

/* In characters. Two values and the words around them stay under 300. */
#define LONGEST_VALUE 120
#define SHOWN_BEFORE_DIFFERENCE 20

#define ELLIPSIS "..."

static const char *
bounds_of(const View *view)
{
    if (view->totals.count == 0)
        return "an empty array";
    return psprintf("bounds [%d:%d]", view->lower, view->lower + (view->totals.count - 1));
}

/*
 * An argument, and its bounds in words. It has no elements if it is NULL, or has more dimensions.
 */
typedef struct Side
{
    View view;
    const char *bounds;
} Side;

static Side
builtin_side(FunctionCallInfo fcinfo, ArrayType *array, const ElementType *type)
{
    ElementType source = element_type_lookup(ARR_ELEMTYPE(array));
    Oid base = getBaseType(type->oid);
    Side side = {0};

    if (!casts_without_loss(source.oid, base))
        refuse_element_type(source.oid, type->oid);
    if (ARR_NDIM(array) > 1)
    {
        side.bounds =
            psprintf("bounds %s",
                     TextDatumGetCString(DirectFunctionCall1(array_dims, PointerGetDatum(array))));
        return side;
    }
    side.view = view_from_builtin(array, &source);
    side.bounds = bounds_of(&side.view);
    if (getBaseType(source.oid) != base)
    {
        ElementCast cast = element_cast_create(source.oid, base, PG_GET_COLLATION());
        ElementType target = element_type_lookup(base);
        Builder builder = cast_elements(&cast, &side.view, &target);
        int32 lower = side.view.lower;

        side.view = builder_view(&builder);
        side.view.lower = lower;
    }
    return side;
}

static Side
arg_side(FunctionCallInfo fcinfo, int argno, bool is_builtin)
{
    const ElementType *type = arg_type(fcinfo, 0);
    View view;

    if (PG_ARGISNULL(argno))
        return (Side){.bounds = "NULL"};
    if (is_builtin)
        return builtin_side(fcinfo, PG_GETARG_ARRAYTYPE_P(argno), type);
    view = fetch_view(PG_GETARG_DATUM(argno), type);
    return (Side){view, bounds_of(&view)};
}

/* NULL for a NULL. */
static const char *
printed(const View *view, int32 index)
{
    Oid output;
    bool is_varlena;

    if (view_is_null(view, index))
        return NULL;
    getTypeOutputInfo(view->type.oid, &output, &is_varlena);
    return OidOutputFunctionCall(output, view_value(view, index));
}

/* How many characters to leave out, so that long values show where they part. */
static int
skipped_characters(const char *have, const char *want)
{
    int same = 0;

    if (have == NULL || want == NULL || Max(pg_mbstrlen(have), pg_mbstrlen(want)) <= LONGEST_VALUE)
        return 0;
    while (have[same] != '\0' && have[same] == want[same])
        same++;
    same = pg_mbstrlen_with_len(have, pg_mbcliplen(have, (int)strlen(have), same));
    return Max(same - SHOWN_BEFORE_DIFFERENCE, 0);
}

static const char *
excerpt(const char *value, int skipped)
{
    int length;

    if (value == NULL)
        return "NULL";
    value += skipped > 0 ? pg_mbcharcliplen(value, (int)strlen(value), skipped) : 0;
    length = pg_mbcharcliplen(value, (int)strlen(value), LONGEST_VALUE);
    return psprintf("%s'%s'%s", skipped > 0 ? ELLIPSIS : "", pnstrdup(value, length),
                    value[length] != '\0' ? ELLIPSIS : "");
}

static const char *
both_elements(const View *have, int32 had_at, const View *want, int32 wanted_at)
{
    const char *had = printed(have, had_at);
    const char *wanted = printed(want, wanted_at);
    int skipped = skipped_characters(had, wanted);

    return psprintf("have %s, want %s", excerpt(had, skipped), excerpt(wanted, skipped));
}

static Datum
difference(FunctionCallInfo fcinfo, bool wants_builtin)
{
    Comparer comparer = arg_comparer(fcinfo, NEEDS_EQUALITY);
    Side have = arg_side(fcinfo, 0, false);
    Side want = arg_side(fcinfo, 1, wants_builtin);

    if (strcmp(have.bounds, want.bounds) != 0)
        return CStringGetTextDatum(psprintf("have %s, want %s", have.bounds, want.bounds));
    for (int32 i = 0; i < have.view.totals.count; i++)
    {
        check_interrupts_at(i);
        if (!equal_nullable(&comparer, view_element(&have.view, i), view_element(&want.view, i)))
            return CStringGetTextDatum(psprintf("at subscript %d: %s", have.view.lower + i,
                                                both_elements(&have.view, i, &want.view, i)));
    }
    PG_RETURN_NULL();
}

SQL_FUNCTION(exparray_diff)
{
    return difference(fcinfo, false);
}

SQL_FUNCTION(exparray_diff_builtin)
{
    return difference(fcinfo, true);
}

static Datum
difference_at_key(const Entries *entries, int32 index, const char *difference)
{
    return CStringGetTextDatum(
        psprintf("at key %s: %s", excerpt(printed(&entries->keys, index), 0), difference));
}

SQL_FUNCTION(expmap_diff)
{
    MapTraits *traits = arg_map_traits(fcinfo);
    Comparer keys = key_comparer(&traits->key);
    Comparer values = value_comparer(traits, NEEDS_EQUALITY);
    Entries have;
    Entries want;

    if (PG_ARGISNULL(0) && PG_ARGISNULL(1))
        PG_RETURN_NULL();
    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        return CStringGetTextDatum(PG_ARGISNULL(0) ? "have NULL, want a map"
                                                   : "have a map, want NULL");
    have = arg_entries(fcinfo, 0);
    want = arg_entries(fcinfo, 1);
    for (int32 i = 0; i < Max(have.keys.totals.count, want.keys.totals.count); i++)
    {
        int order = i == have.keys.totals.count ? 1
                    : i == want.keys.totals.count
                        ? -1
                        : compare_keys(&keys, view_value(&have.keys, i), view_value(&want.keys, i));

        check_interrupts_at(i);
        if (order < 0)
            return difference_at_key(
                &have, i, psprintf("have %s, want no entry", excerpt(printed(&have.values, i), 0)));
        if (order > 0)
            return difference_at_key(
                &want, i, psprintf("have no entry, want %s", excerpt(printed(&want.values, i), 0)));
        if (!equal_nullable(&values, view_element(&have.values, i), view_element(&want.values, i)))
            return difference_at_key(&have, i, both_elements(&have.values, i, &want.values, i));
    }
    PG_RETURN_NULL();
}
