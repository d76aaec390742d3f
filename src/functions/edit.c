/* Edits that cost no more than the elements they add or move. */
#include "postgres.h"

#include "utils/builtins.h"

#include "base/copies.h"
#include "call/call_site.h"
#include "expanded/edit.h"
#include "flat/writer.h"

static pg_attribute_always_inline bool
arg_is_joined_flat(FunctionCallInfo fcinfo, int argno)
{
    return !PG_ARGISNULL(argno) && unlikely(!is_expanded(PG_GETARG_DATUM(argno))) &&
           is_joined_flat(PG_GETARG_DATUM(argno),
                          &call_site(fcinfo, argno)->operands[argno].source);
}

/* array_prepend goes by way of the subscript before the first, and fails if there is none. */
static inline void
check_room_in_front(int32 lower)
{
    if (unlikely(lower == PG_INT32_MIN))
        ereport(ERROR,
                (errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE), errmsg("integer out of range")));
}

static inline Datum
joined(const ElementType *type, const FlatPart parts[2], int32 lower)
{
    ExparrayFlat *flat = flat_join(type, parts, 2, lower);

    if (unlikely(VARSIZE(flat) > SHORT_VALUE_SIZE))
        note_copy(VARSIZE(flat), "It was flat, and was copied to be added to.");
    return PointerGetDatum(flat);
}

static pg_noinline Datum
add_to_flat(FunctionCallInfo fcinfo, int argno, NullableDatum element)
{
    const ElementType *type = arg_type(fcinfo, argno);
    ShortCopy room;
    Reader reader;
    FlatPart parts[2];

    arg_reader(fcinfo, argno, &reader);
    flat_check(&reader.flat, 0, reader.count);
    if (argno == 1)
        check_room_in_front(reader.lower);
    if (element.isnull)
        element_check_null(type);
    parts[argno] = part_of_all(&reader.flat);
    parts[1 - argno] = part_of_element(unpacked(type, element, &room));
    return joined(type, parts, reader.lower);
}

SQL_FUNCTION(exparray_append)
{
    NullableDatum element = arg_new_element(fcinfo, 1, call_site(fcinfo, 0));
    Exparray *array;

    if (arg_is_joined_flat(fcinfo, 0))
        return add_to_flat(fcinfo, 0, element);
    array = arg_writable(fcinfo, 0);
    edit_insert_one(array, array->window.totals.count, element.value, element.isnull);
    return as_result(fcinfo, array);
}

SQL_FUNCTION(exparray_prepend)
{
    NullableDatum element = arg_new_element(fcinfo, 0, call_site(fcinfo, 1));
    Exparray *array;

    if (arg_is_joined_flat(fcinfo, 1))
        return add_to_flat(fcinfo, 1, element);
    array = arg_writable(fcinfo, 1);
    check_room_in_front(array->window.lower);
    edit_insert_one(array, 0, element.value, element.isnull);
    return as_result(fcinfo, array);
}

/* A damaged element stays so, and is refused when it is read. */
static pg_noinline Datum
cat_flat(FunctionCallInfo fcinfo, const ElementType *type)
{
    Reader readers[2];
    FlatPart parts[2];

    for (int argno = 0; argno < 2; argno++)
    {
        reader_open(&readers[argno], PG_GETARG_DATUM(argno), type);
        parts[argno] = part_of_all(&readers[argno].flat);
    }
    if (parts[1].count == 0 && is_plain(PG_GETARG_DATUM(0)))
        return PG_GETARG_DATUM(0);
    return joined(type, parts, readers[parts[0].count > 0 ? 0 : 1].lower);
}

/* Whether "a := b || a" can be done by putting the few elements of b in front. */
static bool
is_cheaper_from_right(FunctionCallInfo fcinfo, const ElementType *type)
{
    return !PG_ARGISNULL(0) && !PG_ARGISNULL(1) && fcinfo->context == NULL &&
           is_expanded(PG_GETARG_DATUM(1)) &&
           fetch_bounds(PG_GETARG_DATUM(1), type).count / 2 >
               fetch_bounds(PG_GETARG_DATUM(0), type).count;
}

static Exparray *
cat_from_right(FunctionCallInfo fcinfo, const ElementType *type)
{
    Exparray *array = arg_writable(fcinfo, 1);
    View left = fetch_view(PG_GETARG_DATUM(0), type);

    edit_insert(array, 0, &left, left.lower);
    return array;
}

SQL_FUNCTION(exparray_cat)
{
    const ElementType *type = arg_type(fcinfo, 0);
    Exparray *array;

    if (PG_ARGISNULL(0) && PG_ARGISNULL(1))
        PG_RETURN_NULL();
    if (arg_is_joined_flat(fcinfo, 0) && arg_is_joined_flat(fcinfo, 1))
        return cat_flat(fcinfo, type);
    if (is_cheaper_from_right(fcinfo, type))
        return as_result(fcinfo, cat_from_right(fcinfo, type));
    array = arg_writable(fcinfo, 0);
    if (!PG_ARGISNULL(1))
    {
        View right = fetch_view(PG_GETARG_DATUM(1), type);
        int32 count = array->window.totals.count;

        edit_insert(array, count, &right, count > 0 ? array->window.lower : right.lower);
    }
    return as_result(fcinfo, array);
}

static inline Datum
drop_from_end(FunctionCallInfo fcinfo, bool at_front, bool keeps_lower)
{
    const ElementType *type = arg_type(fcinfo, 0);
    Bounds bounds;
    int32 count;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    bounds = fetch_bounds(PG_GETARG_DATUM(0), type);
    count = arg_int32(fcinfo, 1, "number of elements");
    if (unlikely(count < 0 || count > bounds.count))
        ereport(ERROR,
                (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                 errmsg("number of elements to drop must be between 0 and %d", bounds.count)));
    return arg_range(fcinfo, at_front ? count : 0, bounds.count - count,
                     keeps_lower ? bounds.lower : 1);
}

SQL_FUNCTION(exparray_pop)
{
    return drop_from_end(fcinfo, false, true);
}

SQL_FUNCTION(exparray_shift)
{
    return drop_from_end(fcinfo, true, true);
}

SQL_FUNCTION(exparray_trim)
{
    return drop_from_end(fcinfo, false, false);
}

SQL_FUNCTION(exparray_insert)
{
    Exparray *array = arg_writable(fcinfo, 0);
    int32 index = checked_index(array, arg_int32(fcinfo, 1, "subscript"), 0);

    edit_insert_one(array, index, PG_GETARG_DATUM(2), PG_ARGISNULL(2));
    return as_result(fcinfo, array);
}

SQL_FUNCTION(exparray_delete)
{
    Exparray *array;
    int32 count;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    array = arg_writable(fcinfo, 0);
    count = arg_int32(fcinfo, 2, "number of elements");
    edit_delete(array, checked_index(array, arg_int32(fcinfo, 1, "subscript"), count), count);
    return as_result(fcinfo, array);
}

SQL_FUNCTION(exparray_swap)
{
    Exparray *array;
    int32 pair[2];

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    array = arg_writable(fcinfo, 0);
    pair[0] = checked_index(array, arg_int32(fcinfo, 1, "subscript"), 1);
    pair[1] = checked_index(array, arg_int32(fcinfo, 2, "subscript"), 1);
    edit_rotate(array, pair, pair[0] != pair[1] ? 2 : 1);
    return as_result(fcinfo, array);
}

/* These two add an exparray to a built-in array of them. */
SQL_FUNCTION(exparray_append_to_builtin)
{
    return array_append(fcinfo);
}

SQL_FUNCTION(exparray_prepend_to_builtin)
{
    return array_prepend(fcinfo);
}
