#include "postgres.h"

#include "common/hashfn.h"

#include "base/copies.h"
#include "expanded/membership.h"
#include "expanded/rows.h"
#include "flat/writer.h"

/* A flat row that has been read or closed. */
typedef struct Twin
{
    Datum flat;
    Row *row; /* NULL until it has one */
    double waste;
    char status;
} Twin;

#define SH_PREFIX twins
#define SH_ELEMENT_TYPE Twin
#define SH_KEY_TYPE Datum
#define SH_KEY flat
#define SH_HASH_KEY(table, key) murmurhash32((uint32)((key) >> 2))
#define SH_EQUAL(table, left, right) ((left) == (right))
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

typedef struct Rows
{
    Span span;           /* has every slot that holds an open row, and no slot that is unwritten */
    dlist_head young;    /* the rows whose birth is known, oldest first */
    dlist_head departed; /* those that are in no slot and are no twins, as they left */
    twins_hash *twins;   /* NULL until it is needed */
    Row *spare;
} Rows;

static inline Datum *
slot_at(const Store *store, int64 position)
{
    return (Datum *)store_slot(store, position);
}

static inline void
set_weight(Store *store, Row *row, Size weight)
{
    store->rows_size += weight - row->weight;
    row->weight = weight;
}

static inline bool
has_departed(const Row *row)
{
    return row->slots == 0 && row->flat == NULL;
}

static void
depart(Store *store, Row *row)
{
    row->left = store->journal.end;
    dlist_push_tail(&store->rows->departed, &row->among_departed);
    set_weight(store, row, (Size)2 * LONGEST_COPIED_ROW + (row->is_outlived ? 0 : row->payload));
}

static inline void
enter_slot(Store *store, Row *row)
{
    if (has_departed(row))
        dlist_delete(&row->among_departed);
    row->slots++;
    set_weight(store, row, row->payload);
}

static inline void
leave_slot(Store *store, Row *row)
{
    Assert(row->slots > 0);
    if (--row->slots > 0)
        return;
    if (row->flat == NULL)
        depart(store, row);
    else
        set_weight(store, row, 0);
}

static inline void
forget_birth(Row *row)
{
    if (row->born >= 0)
        dlist_delete(&row->among_young);
    row->born = -1;
}

/* A journal record that still has a freed row lies before every version's mark. */
static void
free_departed(Store *store)
{
    Rows *rows = store->rows;

    while (store->pins == 0 && !dlist_is_empty(&rows->departed))
    {
        Row *row = dlist_head_element(Row, among_departed, &rows->departed);

        if (store_is_shared(store) && row->left > oldest_version(store)->mark)
            break;
        dlist_delete(&row->among_departed);
        forget_birth(row);
        set_weight(store, row, 0);
        version_free(row->version);
        if (rows->spare == NULL)
            rows->spare = row;
        else
            pfree(row);
    }
}

static Rows *
rows_of(Store *store)
{
    if (store->rows == NULL)
    {
        Rows *rows = allocate_in(store->context, sizeof(Rows));

        *rows = (Rows){0};
        dlist_init(&rows->young);
        dlist_init(&rows->departed);
        store->rows = rows;
    }
    return store->rows;
}

void
rows_reserve(Store *store)
{
    Rows *rows = rows_of(store);

    if (rows->spare == NULL)
        rows->spare = allocate_in(store->context, sizeof(Row));
}

static inline void
take_version(Store *store, Row *row, Exparray *version, Size payload)
{
    MemoryContextSetParent(version->header.eoh_context, store->context);
    memcpy(row->pointer, version->header.eoh_ro_ptr, EXPANDED_POINTER_SIZE);
    row->version = version;
    row->payload = payload;
}

static Row *
new_row(Store *store, Exparray *version)
{
    Row *row = store->rows->spare;

    store->rows->spare = NULL;
    *row = (Row){.born = -1, .first_store = version->store};
    take_version(store, row, version, payload_of_row(store, version));
    return row;
}

Datum
rows_adopt(Store *store, Exparray *version)
{
    Row *row = new_row(store, version);

    row->born = store->journal.end;
    dlist_push_tail(&store->rows->young, &row->among_young);
    depart(store, row);
    return PointerGetDatum(row->pointer);
}

void
rows_replace_version(Store *store, Row *row, Exparray *version, Size payload)
{
    Exparray *old = row->version;

    take_version(store, row, version, payload);
    set_weight(store, row, row->payload);
    version_free(old);
}

void
rows_resize(Store *store, Row *row, Size payload)
{
    row->payload = payload;
    set_weight(store, row, row->payload);
}

void
rows_before_write(Store *store, Span target, const Datum *incoming)
{
    Rows *rows = store->rows;
    Span overwritten = span_intersection(target, rows->span);
    bool brings_rows = false;

    for (int64 i = 0; incoming != NULL && i < span_length(target); i++)
        if (is_open_row(incoming[i]))
        {
            enter_slot(store, open_row(incoming[i]));
            brings_rows = true;
        }
    for (int64 position = overwritten.begin; position < overwritten.end; position++)
        if (is_open_row(*slot_at(store, position)))
            leave_slot(store, open_row(*slot_at(store, position)));
    if (brings_rows)
        rows->span = span_length(rows->span) > 0 ? span_union(rows->span, target) : target;
}

void
rows_before_shuffle(Store *store, Span span)
{
    if (span_length(store->rows->span) > 0)
        store->rows->span = span_union(store->rows->span, span);
}

static void
let_go(Store *store, Span span)
{
    for (int64 position = span.begin; position < span.end; position++)
        if (is_open_row(*slot_at(store, position)))
        {
            leave_slot(store, open_row(*slot_at(store, position)));
            *slot_at(store, position) = (Datum)0;
        }
}

void
rows_keep_only(Store *store, Span kept)
{
    Span all = store->rows->span;

    let_go(store, (Span){all.begin, Min(kept.begin, all.end)});
    let_go(store, (Span){Max(kept.end, all.begin), all.end});
    store->rows->span = span_intersection(all, kept);
}

void
rows_after_edit(Exparray *array)
{
    Store *store = array->store;
    Span window = window_span(&array->window);
    Span span = store->rows->span;

    if (unlikely(span.begin < window.begin || span.end > window.end) && !store_is_shared(store))
        rows_keep_only(store, window);
    if (!dlist_is_empty(&store->rows->departed))
        free_departed(store);
}

/* Marks after the journal's end will be used again, so no birth may be dated by one. */
void
rows_after_undo(Store *store)
{
    Rows *rows = store->rows;

    while (!dlist_is_empty(&rows->young))
    {
        Row *row = dlist_tail_element(Row, among_young, &rows->young);

        if (row->born <= store->journal.end)
            break;
        forget_birth(row);
        if (has_departed(row))
        {
            row->left = -1;
            dlist_move_head(&rows->departed, &row->among_departed);
        }
    }
    free_departed(store);
}

void
rows_take_payloads(Store *copy, int32 count)
{
    Rows *rows = rows_of(copy);

    for (int32 i = 0; i < count; i++)
    {
        int64 position = copy->buffer.begin + i;
        Datum *slot = slot_at(copy, position);

        CHECK_FOR_INTERRUPTS();
        if (is_open_row(*slot))
        {
            Datum fork;

            rows_reserve(copy);
            fork = rows_adopt(copy, version_fork(open_row(*slot)->version));
            enter_slot(copy, open_row(fork));
            rows->span =
                (Span){span_length(rows->span) > 0 ? rows->span.begin : position, position + 1};
            *slot = fork;
        }
        else if (*slot != (Datum)0)
        {
            arena_reserve(&copy->arena, copy->context, element_payload_size(&copy->type, *slot));
            *slot = arena_put(&copy->arena, &copy->type, *slot);
        }
    }
}

static inline Twin *
find_twin(const Store *store, Datum flat)
{
    if (store->rows == NULL || store->rows->twins == NULL)
        return NULL;
    return twins_lookup(store->rows->twins, flat);
}

static Twin *
enter_twin(Store *store, Datum flat)
{
    Rows *rows = rows_of(store);
    bool is_known;
    Twin *twin;

    fault_point();
    if (rows->twins == NULL)
        rows->twins = twins_create(store->context, 4, NULL);
    twin = twins_insert(rows->twins, flat, &is_known);
    if (!is_known)
    {
        twin->row = NULL;
        twin->waste = 0;
    }
    return twin;
}

Exparray *
rows_twin(const Store *store, Datum flat)
{
    const Twin *twin = find_twin(store, flat);

    return twin != NULL && twin->row != NULL ? twin->row->version : NULL;
}

double *
rows_waste(Store *store, Datum flat)
{
    return &enter_twin(store, flat)->waste;
}

void
rows_add_twin(Store *store, Datum flat, Exparray *twin)
{
    Twin *entry = enter_twin(store, flat);

    rows_reserve(store);
    entry->row = new_row(store, twin);
    entry->row->flat = DatumGetPointer(flat);
}

void
rows_drop_twin(Store *store, Datum flat)
{
    const Twin *twin = find_twin(store, flat);
    Row *row = twin != NULL ? twin->row : NULL;

    Assert(store_is_private(store));
    if (row == NULL)
        return;
    twins_delete(store->rows->twins, flat);
    row->flat = NULL;
    if (has_departed(row))
        depart(store, row);
    free_departed(store);
}

/* A row that has been forked no longer has its store among its children. */
static Size
memory_apart(const Exparray *version)
{
    Size size = 0;

    for (const Exparray *part = version; part != NULL; part = part->keys)
        size += part->owns_store ? rows_memory_apart(part->store) : store_memory(part->store);
    return size;
}

Size
rows_memory_apart(const Store *store)
{
    twins_iterator each;
    const Twin *twin;
    Size size = 0;

    if (store->rows == NULL || store->rows->twins == NULL)
        return 0;
    twins_start_iterate(store->rows->twins, &each);
    while ((twin = twins_iterate(store->rows->twins, &each)) != NULL)
        if (twin->row != NULL)
            size += memory_apart(twin->row->version);
    return size;
}

/* In format 1, as the totals count it, even if the version is marked as packed. */
static void
make_flat(Store *store, Row *row)
{
    Exparray *version = row->version;
    Size size = version_flat_size(version);
    char *flat;

    arena_reserve(&store->arena, store->context, row->payload);
    flat = arena_take(&store->arena, row->payload);
    if (version->keys != NULL)
        EOH_flatten_into(&version->header, flat, size);
    else
    {
        View view = version_view(version);

        note_copy(size, "It is a row, and was made flat since what holds it was read whole.");
        flat_write(&view, view.lower, flat, size);
    }
    enter_twin(store, PointerGetDatum(flat))->row = row;
    row->flat = flat;
}

void
rows_close(Store *store, Span span)
{
    Rows *rows = store->rows;
    Span closed = span_intersection(span, rows->span);

    check_stack_depth();
    for (int64 position = closed.begin; position < closed.end; position++)
    {
        Row *row;

        check_interrupts_at(position);
        if (!is_open_row(*slot_at(store, position)))
            continue;
        row = open_row(*slot_at(store, position));
        if (row->flat == NULL)
            make_flat(store, row);
        *slot_at(store, position) = PointerGetDatum(row->flat);
        leave_slot(store, row);
    }
    if (span_length(closed) == span_length(rows->span))
        rows->span = (Span){0};
}
