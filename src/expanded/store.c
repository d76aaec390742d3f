#include "postgres.h"

#include "expanded/rows.h"
#include "expanded/store.h"

#define LEAST_SPARE_SLOTS 16

Store *
store_create_in(MemoryContext context, const ElementType *type, Span buffer)
{
    Store *store = allocate_in(context, sizeof(Store));

    /* Field by field: gcc would clear the whole with an instruction that is slow to start. */
    store->type = *type;
    store->nulls = NULL;
    store->buffer = store->visible = buffer;
    store->pins = 0;
    store->journal = (Journal){0};
    store->arena = (Arena){0};
    store->rows = NULL;
    store->rows_size = 0;
    store->index = NULL;
    store->scanned = 0;
    store->order = NULL;
    store->shape = NULL;
    store->serial = callouts.next_serial++;
    store->context = context;
    dlist_init(&store->versions);
    store->slots = allocate_in(context, span_length(buffer) * type->width);
    return store;
}

/* Half as much again at an end that is full, and at most a quarter at one that is not. */
static Span
grown_buffer(Span old, Span kept, Span needed)
{
    int64 spare = span_length(kept) / 2 + LEAST_SPARE_SLOTS;
    Span buffer = needed;

    buffer.begin -= needed.begin < old.begin ? spare : Min(needed.begin - old.begin, spare / 2);
    buffer.end += needed.end > old.end ? spare : Min(old.end - needed.end, spare / 2);
    return buffer;
}

/* The allocator can often extend a block where it lies, which copies nothing. */
static void
grow_at_back(Store *store, int64 end)
{
    int64 old_length = span_length(store->buffer);
    int64 length = end - store->buffer.begin;

    store->slots = reallocate_in(store->context, store->slots, length * store->type.width);
    if (store->nulls != NULL)
    {
        store->nulls = reallocate_in(store->context, store->nulls, length);
        memset(store->nulls + old_length, 0, length - old_length);
    }
    store->buffer.end = end;
}

static void
move_to_buffer(Store *store, Span kept, Span buffer)
{
    int32 width = store->type.width;
    int64 offset = kept.begin - buffer.begin;
    char *slots = allocate_in(store->context, span_length(buffer) * width);
    bool *volatile nulls = NULL;

    PG_TRY();
    {
        if (store->nulls != NULL)
        {
            nulls = allocate_in(store->context, span_length(buffer));
            memset(nulls, 0, span_length(buffer));
            memcpy(nulls + offset, store_null(store, kept.begin), span_length(kept));
        }
        copy_interruptibly(slots + offset * width, store_slot(store, kept.begin),
                           span_length(kept) * width);
    }
    PG_CATCH();
    {
        /* The store may outlive the error. */
        pfree(slots);
        if (nulls != NULL)
            pfree(nulls);
        PG_RE_THROW();
    }
    PG_END_TRY();

    pfree(store->slots);
    if (store->nulls != NULL)
        pfree(store->nulls);
    store->slots = slots;
    store->nulls = nulls;
    store->buffer = buffer;
}

void
store_grow(Store *store, Span kept, Span needed)
{
    Span buffer = grown_buffer(store->buffer, kept, span_union(kept, needed));

    if (buffer.begin == store->buffer.begin)
        grow_at_back(store, buffer.end);
    else
        move_to_buffer(store, kept, buffer);
}

void
store_add_nulls(Store *store)
{
    if (store->nulls == NULL)
    {
        store->nulls = allocate_in(store->context, span_length(store->buffer));
        memset(store->nulls, 0, span_length(store->buffer));
    }
}

void
store_drop_index(Store *store)
{
    aid_drop(&store->index);
    store->scanned = 0;
}

void
store_write(Store *store, Span target, const char *slots, const bool *nulls)
{
    int64 count = span_length(target);

    if (count <= 0)
        return;
    store_note_write(store, target);
    if (unlikely(store->rows != NULL))
        rows_before_write(store, target, (const Datum *)slots);
    memcpy(store_slot(store, target.begin), slots, count * store->type.width);
    if (store->nulls != NULL && nulls != NULL)
        memcpy(store_null(store, target.begin), nulls, count);
    else if (store->nulls != NULL)
        memset(store_null(store, target.begin), false, count);
}

void
store_write_nulls(Store *store, Span target)
{
    int64 count = span_length(target);

    if (count <= 0)
        return;
    store_note_write(store, target);
    if (unlikely(store->rows != NULL))
        rows_before_write(store, target, NULL);
    memset(store_slot(store, target.begin), 0, count * store->type.width);
    memset(store_null(store, target.begin), true, count);
}

void
store_move(Store *store, Span source, int64 distance)
{
    int64 count = span_length(source);
    Span target = {source.begin + distance, source.end + distance};

    if (count <= 0)
        return;
    store_note_write(store, target);
    if (unlikely(store->rows != NULL))
        rows_before_write(store, target, (const Datum *)store_slot(store, source.begin));
    memmove(store_slot(store, source.begin + distance), store_slot(store, source.begin),
            count * store->type.width);
    if (store->nulls != NULL)
        memmove(store_null(store, source.begin + distance), store_null(store, source.begin), count);
}
