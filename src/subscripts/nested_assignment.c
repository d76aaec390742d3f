/*
 * An assignment goes down through the rows that are private, and edits the innermost in place. Any
 * other row is edited on the side and then put in its slot, so a failure changes nothing.
 *
 * An edit in place cannot be taken back if a value around it then proves too large. So each step is
 * told how many bytes lie around it, and declines if it might pass the limit. The outermost row is
 * then edited on the side, which has the limit checked exactly.
 */
#include "postgres.h"

#include "call/row_assignment.h"
#include "expanded/edit.h"
#include "flat/writer.h"
#include "maps/edit.h"
#include "maps/reader.h"
#include "maps/sorted.h"
#include "subscripts/nested_subscripts.h"
#include "subscripts/slice.h"

/* Where a path's first subscript leads. */
typedef struct Place
{
    Exparray *array;
    int32 subscript; /* for a map, that of the entry's value; 0 if the key is absent */
    bool is_new_entry;
    Comparer comparer; /* this and the rest are for a map */
    Datum key;
    ShortCopy room;
} Place;

typedef struct Assignment
{
    NullableDatum value; /* not toasted, but a long row may be expanded */
    bool is_expanded;
    const Source *source; /* of a row that may be taken over, or NULL */
} Assignment;

void
refuse_null_subscript(void)
{
    ereport(ERROR, (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("array subscript in assignment must not be null")));
    pg_unreachable();
}

void
check_subscripts_not_null(const SubscriptingRefState *state)
{
    const Workspace *workspace = state->workspace;

    for (int i = 0; i < state->numupper; i++)
    {
        if (likely(!state->upperindexnull[i]) || !state->upperprovided[i])
            continue;
        if (workspace->levels[i].map != NULL)
            refuse_null_key();
        refuse_null_subscript();
    }
}

static pg_noinline void
locate_key(Place *place, MapTraits *traits, Datum key)
{
    place->comparer = key_comparer(&traits->key);
    place->key = element_unpack(&traits->type.key, key, &place->room);
    place->subscript = find_key(&place->comparer, place->array->keys, place->key) + 1;
    place->is_new_entry = place->subscript == 0;
}

static inline void
locate(Place *place, Exparray *array, const Path *path)
{
    place->array = array;
    place->is_new_entry = false;
    if (path->levels->map != NULL)
        locate_key(place, path->levels->map, path->subscripts[0]);
    else
        place->subscript = DatumGetInt32(path->subscripts[0]);
}

static inline bool
might_pass_limit(const Place *place, NullableDatum value, Size around)
{
    const Exparray *array = place->array;
    const ElementType *type = &array->store->type;
    int32 count = array->window.totals.count;
    int64 index = (int64)place->subscript - array->window.lower;
    int64 added = count == 0 ? 1 : index < 0 ? -index : Max(index + 1 - count, 0);
    Size growth =
        limit_growth(type, count, added,
                     !value.isnull && element_is_varlena(type) ? whole_size(value.value) : 0);

    if (place->is_new_entry)
    {
        const ElementType *key = &array->keys->store->type;

        growth += limit_growth(key, count, 1,
                               element_is_varlena(key) ? element_payload_size(key, place->key) : 0);
    }
    return limit_is_near(type, &array->window.totals, around + array->front_size + growth);
}

/* This and the next two return false, having done nothing, only if around is not 0. */
static inline bool
put(const Place *place, NullableDatum value, const Source *source, Size around)
{
    if (around > 0 && unlikely(might_pass_limit(place, value, around)))
        return false;
    if (place->is_new_entry)
        map_add(place->array, &place->comparer, place->key, value);
    else if (source != NULL && !value.isnull)
        assign_row(place->array, place->subscript, value.value, source);
    else
        edit_set(place->array, place->subscript, value.value, value.isnull);
    return true;
}

static bool assign_within(Exparray *array, Path path, const Assignment *assignment, Size around);

static pg_noinline bool
assign_on_the_side(const Place *place, Datum old, Path inner, const Assignment *assignment,
                   Size around)
{
    static const Source lent = {.origin = ORIGIN_OTHER};
    static const Source owned = {.origin = ORIGIN_OWNER};
    const Level *level = inner.levels;
    Exparray *row;

    if (old != (Datum)0 && !is_open_row(old))
        old = row_or_twin(place->array->store, old, level);
    if (level->map != NULL)
        row = take_writable_map((NullableDatum){old, old == (Datum)0}, &lent, level->map);
    else
        row = old == (Datum)0 ? build_empty(&level->type) : take_writable(old, &lent, &level->type);

    /* This row may yet be dropped, so it takes nothing over. */
    check_stack_depth();
    assign_within(row, inner, &(Assignment){assignment->value, assignment->is_expanded, NULL}, 0);
    return put(place, (NullableDatum){.value = ExparrayGetDatum(row)}, &owned, around);
}

/* Opens the values of a flat map where they lie, and gives the key's index; or else NO_ENTRY. */
static pg_noinline int32
open_flat_values(FlatReader *values, Datum row, MapTraits *traits, Datum key)
{
    MapReader reader;

    if (map_form(bytes_of_plain(row)) != MAP_FORM_PLAIN)
        return NO_ENTRY;
    map_open(&reader, row, traits, NULL);
    *values = reader.flat.values.reader;

    /* A map whose keys have another order now is read from a sorted copy. */
    if (PointerGetDatum(values->image) - row >= VARSIZE(DatumGetPointer(row)))
        return NO_ENTRY;
    return map_find(&reader, key);
}

/* Returns false, having done nothing, unless the row keeps its size. */
static pg_attribute_always_inline bool
overwrite_in_flat_row(Datum row, const Path *path, NullableDatum value)
{
    const ElementType *type = &path->levels[path->length - 1].type;

    if (value.isnull && (element_is_varlena(type) || type->is_domain))
        return false;
    for (int i = 0;; i++)
    {
        const Level *level = &path->levels[i];
        FlatReader reader;
        int64 index;
        bool is_missing;

        if (level->map != NULL)
            index = open_flat_values(&reader, row, level->map, path->subscripts[i]);
        else if (unlikely(is_packed(row)))
            return false;
        else
        {
            flat_open_image(&reader, &level->type, DatumGetPointer(row));
            index = (int64)DatumGetInt32(path->subscripts[i]) - reader.lower;
        }
        if (unlikely(index < 0 || index >= reader.count))
            return false;
        if (i == path->length - 1)
            return element_is_varlena(type)
                       ? flat_overwrite_payload(&reader, (int32)index, value.value)
                       : flat_overwrite(&reader, (int32)index, value.value, value.isnull);
        row = flat_get(&reader, (int32)index, &is_missing);
        if (is_missing)
            return false;
    }
}

/* A short flat array with one element replaced, made without expanding it; or else 0. */
static pg_noinline Datum
joined_row(Datum row, Path path, NullableDatum element)
{
    const ElementType *type = &path.levels->type;
    FlatReader reader;
    FlatPart parts[3];
    ExparrayFlat *copy;
    int64 index;

    if (path.length != 1 || path.levels->map != NULL ||
        VARSIZE(DatumGetPointer(row)) > LONGEST_COPIED_ROW || is_packed(row) ||
        (element.isnull && type->is_domain))
        return (Datum)0;
    flat_open_image(&reader, type, DatumGetPointer(row));
    index = (int64)DatumGetInt32(path.subscripts[0]) - reader.lower;
    if (index < 0 || index >= reader.count)
        return (Datum)0;
    if (element_is_varlena(type) && !element.isnull &&
        (copy = flat_with_payload(&reader, (int32)index, element.value)) != NULL)
        return PointerGetDatum(copy);
    parts[0] = part_of_range(&reader, 0, (int32)index);
    parts[1] = part_of_element(element);
    parts[2] = part_of_range(&reader, (int32)index + 1, reader.count - (int32)index - 1);
    return PointerGetDatum(flat_join(type, parts, 3, reader.lower));
}

/*
 * The short way for the last step of most assignments, which sets or appends a plain element of a
 * private open row. Returns false, having done nothing, for any other, or near the limit.
 */
static pg_attribute_always_inline bool
set_in_open_row(const Exparray *outer, Exparray *row, Path inner, const Assignment *assignment,
                Size around)
{
    const ElementType *type = &inner.levels->type;
    Datum value = assignment->value.value;
    int32 subscript = DatumGetInt32(inner.subscripts[0]);

    if (inner.length != 1 || inner.levels->map != NULL || assignment->value.isnull ||
        assignment->source != NULL || assignment->is_expanded ||
        (uint64)((int64)subscript - row->window.lower) > (uint64)row->window.totals.count ||
        limit_is_near(
            &outer->store->type, &outer->window.totals,
            around + outer->front_size +
                (element_is_varlena(type) ? VARSIZE(DatumGetPointer(value)) : type->width)))
        return false;
    edit_set(row, subscript, value, false);
    return true;
}

static pg_attribute_always_inline bool
take_step(Exparray *array, Path path, const Assignment *assignment, Size around)
{
    const Path inner = rest_of(&path);
    Place place;
    Datum old;

    locate(&place, array, &path);
    if (path.length == 1)
        return put(&place, assignment->value, assignment->source, around);
    old = row_at(array, place.subscript);
    if (is_open_row(old))
    {
        Exparray *row;

        if (inner.length == 1 && inner.levels->type.by_value && inner.levels->map == NULL &&
            !assignment->value.isnull &&
            edit_overwrite_in_open_row(array, place.subscript, old,
                                       DatumGetInt32(inner.subscripts[0]), assignment->value.value))
            return true;
        row = private_open_row(array, old);
        if (row != NULL &&
            (set_in_open_row(array, row, inner, assignment, around) ||
             assign_within(row, inner, assignment, around + version_flat_size(array))))
        {
            edit_note_row_written(array, place.subscript);
            return true;
        }
    }
    else if (likely(old != (Datum)0 && !assignment->is_expanded))
    {
        Datum joined;

        if (likely(is_private_flat_row(array, old) &&
                   overwrite_in_flat_row(old, &inner, assignment->value)))
        {
            edit_note_row_written(array, place.subscript);
            return true;
        }
        joined = joined_row(old, inner, assignment->value);
        if (joined != (Datum)0)
            return put(&place, (NullableDatum){.value = joined}, NULL, around);
    }
    return assign_on_the_side(&place, old, inner, assignment, around);
}

static bool
assign_within(Exparray *array, Path path, const Assignment *assignment, Size around)
{
    if (path.length == 1)
        return take_step(array, (Path){path.subscripts, path.levels, 1}, assignment, around);
    return take_step(array, path, assignment, around);
}

/* m[k][i:j] := x edits a fork of the row, and assigns that to m[k]. */
static pg_noinline void
assign_slice_of_row(Exparray *array, const SubscriptingRefState *state)
{
    static const Source lent = {.origin = ORIGIN_OTHER};
    const ElementType *type = &path_of(state).levels[state->numupper - 1].type;
    SubscriptingRefState whole = *state;
    NullableDatum old;
    Exparray *row;

    if (has_null_lower_bound(state))
        refuse_null_subscript();
    whole.numupper--;
    whole.numlower = 0;
    old.value = fetch_along(EOHPGetRODatum(&array->header), &whole, &old.isnull);
    row = old.isnull ? build_empty(type) : take_writable(old.value, &lent, type);
    assign_to_slice(row, state);
    whole.replacevalue = ExparrayGetDatum(row);
    whole.replacenull = false;
    assign_along(array, &whole);
}

void
assign_along(Exparray *array, const SubscriptingRefState *state)
{
    const Workspace *workspace = state->workspace;
    Path path = path_of(state);
    Assignment assignment = {{state->replacevalue, state->replacenull}, false, workspace->row};
    NullableDatum *value = &assignment.value;
    ShortCopy room;

    if (unlikely(state->numlower > 0))
    {
        assign_slice_of_row(array, state);
        return;
    }
    if (likely(!value->isnull))
    {
        assignment.is_expanded = workspace->picks_row && is_expanded(value->value) &&
                                 whole_size(value->value) > LONGEST_COPIED_ROW;
        if (!assignment.is_expanded)
            value->value = element_unpack(&path.levels[path.length - 1].type, value->value, &room);
    }

    /* Most paths have two subscripts, and the constant makes for shorter code. */
    if (likely(path.length == 2))
        take_step(array, (Path){path.subscripts, path.levels, 2}, &assignment, 0);
    else
        assign_within(array, path, &assignment, 0);
}
