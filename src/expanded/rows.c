#include "postgres.h"

#include "base/copies.h"
#include "expanded/edit.h"
#include "expanded/edit_steps.h"
#include "expanded/journal.h"
#include "expanded/rows.h"
#include "flat/writer.h"

/* It lies in the row's own context. */
typedef struct OpenRow
{
    char pointer[EXPANDED_POINTER_SIZE]; /* first, as the slot points to it */
    Exparray *row;
    int64 position;
    dlist_node node;
} OpenRow;

typedef struct Rows
{
    dlist_head open;
    dlist_head retired;
} Rows;

static inline int64
position_of(const Exparray *array, int32 subscript)
{
    return array->window.start + ((int64)subscript - array->window.lower);
}

static inline Size
payload_of_row(const Exparray *array, const Exparray *row)
{
    return element_align(&array->store->type, version_flat_size(row));
}

static void
retire(Rows *rows, OpenRow *open)
{
    dlist_delete(&open->node);
    dlist_push_tail(&rows->retired, &open->node);
}

/* No other version can see these slots, so they are written without the journal. */
void
rows_close(Exparray *array)
{
    Store *store = array->store;

    check_stack_depth();
    while (!dlist_is_empty(&array->rows->open))
    {
        OpenRow *open = dlist_head_element(OpenRow, node, &array->rows->open);
        View view = version_view(open->row);
        Size size = version_flat_size(open->row);
        char *flat;

        Assert(version_is_current(array));
        note_copy(
            size,
            "It is a row, and was made flat since the array of rows was shared or read whole.");
        arena_reserve(&store->arena, store->context, payload_of_row(array, open->row));
        flat = arena_take(&store->arena, payload_of_row(array, open->row));
        flat_write(&view, view.lower, flat, size);
        *(Datum *)store_slot(store, open->position) = PointerGetDatum(flat);
        retire(array->rows, open);
    }
}

void
rows_free_retired(Exparray *array)
{
    Rows *rows = array->rows;

    while (!dlist_is_empty(&rows->retired))
    {
        OpenRow *open = dlist_container(OpenRow, node, dlist_pop_head_node(&rows->retired));

        MemoryContextDelete(open->row->header.eoh_context);
    }
    if (dlist_is_empty(&rows->open))
    {
        pfree(rows);
        array->rows = NULL;
    }
}

Totals
rows_retire(Exparray *array, const Datum *slot)
{
    OpenRow *open = (OpenRow *)DatumGetPointer(*slot);

    retire(array->rows, open);
    return (Totals){.count = 1, .payload = payload_of_row(array, open->row)};
}

void
rows_note_move(const Datum *slot, int64 position)
{
    ((OpenRow *)DatumGetPointer(*slot))->position = position;
}

void
edit_note_row_written(Exparray *array, int32 subscript)
{
    int64 position = position_of(array, subscript);

    store_note_write(array->store, (Span){position, position + 1});
    edit_finish(array);
}

/* The totals once the row in a slot has given way to one of that payload, or SQLSTATE 54000. */
static Totals
totals_with(const Exparray *array, const Datum *slot, Size payload)
{
    const ElementType *type = &array->store->type;
    Totals totals = array->window.totals;

    totals.payload +=
        payload - (is_open_row(slot)
                       ? payload_of_row(array, ((OpenRow *)DatumGetPointer(*slot))->row)
                       : element_payload_size(type, *slot));
    limit_check_size_after(array->front_size, type, &totals);
    return totals;
}

/* Cannot fail. */
static void
replace_row(Exparray *array, int32 subscript, Datum stored, const Totals *totals)
{
    Datum *slot = row_slot(array, subscript);

    if (is_open_row(slot))
        retire(array->rows, (OpenRow *)DatumGetPointer(*slot));
    *slot = stored;
    array->window.totals = *totals;
    edit_note_row_written(array, subscript);
}

void
edit_open_row(Exparray *array, int32 subscript, Exparray *row)
{
    Store *store = array->store;
    const Datum *slot = row_slot(array, subscript);
    Totals totals = totals_with(array, slot, payload_of_row(array, row));
    OpenRow *open = allocate_in(row->header.eoh_context, sizeof(OpenRow));

    Assert(version_is_current(array) && version_is_current(row));
    if (array->rows == NULL)
    {
        array->rows = allocate_in(array->header.eoh_context, sizeof(Rows));
        dlist_init(&array->rows->open);
        dlist_init(&array->rows->retired);
    }
    open->row = row;
    open->position = position_of(array, subscript);
    memcpy(open->pointer, row->header.eoh_ro_ptr, EXPANDED_POINTER_SIZE);
    if (store_is_shared(store) && !is_open_row(slot))
    {
        journal_reserve(store, journal_record_size(store->type.width, 1, true));
        journal_save_one(store, store->type.width, open->position);
    }

    MemoryContextSetParent(row->header.eoh_context, array->header.eoh_context);
    dlist_push_tail(&array->rows->open, &open->node);
    replace_row(array, subscript, PointerGetDatum(open), &totals);
}

void
edit_replace_open_row(Exparray *array, int32 subscript, Datum value)
{
    Store *store = array->store;
    Size payload = element_payload_size(&store->type, value);
    Totals totals = totals_with(array, row_slot(array, subscript), payload);

    arena_reserve(&store->arena, store->context, payload);
    replace_row(array, subscript, arena_put(&store->arena, &store->type, value), &totals);
}

bool
edit_in_open_row(Exparray *array, int32 subscript, int32 inner_subscript, Datum value, bool isnull)
{
    Exparray *row = ((OpenRow *)DatumGetPointer(*row_slot(array, subscript)))->row;
    const ElementType *type = &row->store->type;
    Size before = payload_of_row(array, row);
    int64 index = (int64)inner_subscript - row->window.lower;
    int32 count = row->window.totals.count;
    Size growth;

    if (!isnull)
        value = element_detoast(type, value);
    growth =
        limit_growth(type, count,
                     count == 0  ? 1
                     : index < 0 ? -index
                                 : Max(index + 1 - count, 0),
                     !isnull && element_is_varlena(type) ? element_payload_size(type, value) : 0);
    if (unlikely(
            limit_is_near(&array->store->type, &array->window.totals, array->front_size + growth)))
        return false;

    version_ready_for_edit(row);
    edit_set(row, inner_subscript, value, isnull);
    array->window.totals.payload += payload_of_row(array, row) - before;
    edit_note_row_written(array, subscript);
    return true;
}
