#include "postgres.h"

#include "call/row_assignment.h"
#include "expanded/edit.h"
#include "expanded/rows.h"
#include "flat/writer.h"
#include "subscripts/nested_subscripts.h"

void
refuse_null_subscript(void)
{
    ereport(ERROR, (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("array subscript in assignment must not be null")));
    pg_unreachable();
}

static inline int32
subscript_at(const Path *path, int level)
{
    return DatumGetInt32(path->subscripts[level]);
}

static inline Datum
descend(Datum array, const Path *path, int level, bool *isnull)
{
    for (; level < path->length && !*isnull; level++)
        array = fetch_element(array, &path->types[level], subscript_at(path, level), isnull);
    return array;
}

/* A version that has a store pinned hands out copies, which must not be of the whole row. */
static pg_noinline Datum
fetch_without_lending(const Exparray *array, const Path *path, bool *isnull)
{
    const ElementType *type = &path->types[path->length - 1];
    const Datum *slot = row_slot(array, subscript_at(path, 0));
    Datum element;

    *isnull = slot == NULL;
    element = descend(*isnull ? (Datum)0 : *slot, path, 1, isnull);
    return *isnull ? (Datum)0 : datumCopy(element, type->by_value, type->length);
}

Datum
fetch_along(Datum array, const Path *path, bool *isnull)
{
    if (is_expanded(array) && unlikely(expanded_array(array)->pinned != NULL) &&
        version_is_current(expanded_array(array)))
        return fetch_without_lending(expanded_array(array), path, isnull);
    return descend(array, path, 0, isnull);
}

/* Returns false, having done nothing, unless the row keeps its size. */
static inline bool
overwrite_in_flat_row(Datum row, const Path *path, Datum value, bool isnull)
{
    const ElementType *type = &path->types[path->length - 1];

    if (isnull && (element_is_varlena(type) || type->is_domain))
        return false;
    for (int level = 1;; level++)
    {
        FlatReader reader;
        int64 index;
        bool is_missing;

        if (unlikely(is_packed(row)))
            return false;
        flat_open_image(&reader, &path->types[level], DatumGetPointer(row));
        index = (int64)subscript_at(path, level) - reader.lower;
        if (unlikely(index < 0 || index >= reader.count))
            return false;
        if (level == path->length - 1)
            return element_is_varlena(type) ? flat_overwrite_payload(&reader, (int32)index, value)
                                            : flat_overwrite(&reader, (int32)index, value, isnull);
        row = flat_get(&reader, (int32)index, &is_missing);
        if (is_missing)
            return false;
    }
}

/* Replaces a short flat row without unpacking it. Returns false, having done nothing, for others.
 */
static bool
assign_by_joining(Exparray *array, const Path *path, Datum row, NullableDatum element)
{
    const ElementType *type = &path->types[1];
    FlatReader reader;
    FlatPart parts[3];
    int64 index;

    if (path->length != 2 || VARSIZE(DatumGetPointer(row)) > LONGEST_COPIED_ROW || is_packed(row) ||
        (element.isnull && type->is_domain))
        return false;
    flat_open_image(&reader, type, DatumGetPointer(row));
    index = (int64)subscript_at(path, 1) - reader.lower;
    if (index < 0 || index >= reader.count)
        return false;
    parts[0] = part_of_range(&reader, 0, (int32)index);
    parts[1] = part_of_element(element);
    parts[2] = part_of_range(&reader, (int32)index + 1, reader.count - (int32)index - 1);
    edit_set(array, subscript_at(path, 0), PointerGetDatum(flat_join(type, parts, 3, reader.lower)),
             false);
    return true;
}

Exparray *
edited_row(const Datum *slot, const Path *path, Datum value, bool isnull)
{
    Path rest = {path->subscripts + 1, path->types + 1, path->length - 1};
    Exparray *row = slot == NULL
                        ? build_empty(rest.types)
                        : take_writable(*slot, &(Source){.origin = ORIGIN_OTHER}, rest.types);

    check_stack_depth();
    if (rest.length == 1)
        edit_set(row, subscript_at(&rest, 0), value, isnull);
    else
        assign_along(row, &rest, value, isnull);
    return row;
}

/* The row is edited on the side, so that a failure leaves the array as it was. */
static pg_noinline void
assign_by_new_row(Exparray *array, const Path *path, Datum value, bool isnull)
{
    int32 subscript = subscript_at(path, 0);
    Exparray *row = edited_row(row_slot(array, subscript), path, value, isnull);

    if (is_worth_opening(array, subscript, row))
        edit_open_row(array, subscript, row);
    else
        edit_set(array, subscript, ExparrayGetDatum(row), false);
}

void
assign_along(Exparray *array, const Path *path, Datum value, bool isnull)
{
    int32 subscript = subscript_at(path, 0);
    ShortCopy room;
    const Datum *slot;

    if (likely(!isnull))
        value = element_unpack(&path->types[path->length - 1], value, &room);
    slot = row_slot(array, subscript);
    if (likely(slot != NULL) && !is_open_row(slot))
    {
        if (likely(owns_flat_rows(array) && overwrite_in_flat_row(*slot, path, value, isnull)))
        {
            edit_note_row_written(array, subscript);
            return;
        }
        if (assign_by_joining(array, path, *slot, (NullableDatum){value, isnull}))
            return;
    }
    else if (slot != NULL && path->length == 2 &&
             edit_in_open_row(array, subscript, subscript_at(path, 1), value, isnull))
        return;
    assign_by_new_row(array, path, value, isnull);
}
