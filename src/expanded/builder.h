/*
 * Builds a new value: a long one in the slots that it will keep. Until it is finished, the slots of
 * variable-width elements point at payloads that belong to someone else, unless it made copies.
 */
#ifndef EXPARRAY_BUILDER_H
#define EXPARRAY_BUILDER_H

#include "base/scratch.h"
#include "expanded/version.h"
#include "flat/limits.h"
#include "flat/reader.h"

/* Up to this flat size, a result is cheaper to make flat than to give two memory contexts. */
#define SHORT_VALUE_SIZE 4096

typedef struct Builder
{
    Store *store;
    int32 count;
    bool has_checked_null;
    bool is_scratch;    /* the store has no memory context of its own */
    bool owns_payloads; /* see builder_add_made */
    Size added_size;    /* the least that the elements of builder_add take when flat */
} Builder;

extern Builder builder_start(const ElementType *type, int32 capacity);

/* A new NULL has to pass the element's domain. One that is kept from an array of the type need not.
 */
extern void builder_add_nulls(Builder *builder, int32 count);
extern void builder_keep_nulls(Builder *builder, int32 count);

/* For an element that has been added, and whose payload is not the builder's own. */
extern void builder_set_null(Builder *builder, int32 index);

extern void builder_add_range(Builder *builder, const View *view, int32 first, int32 count);
extern void builder_add_picked(Builder *builder, const View *view, const int32 *indexes,
                               int32 count);

/*
 * Says which of the next count elements are NULL, with no check of a domain. The caller fills their
 * slots with zeros. nulls may be absent.
 */
extern void builder_flag_next(Builder *builder, const bool *nulls, int32 count);

extern Exparray *builder_finish(Builder *builder, int32 lower);

/* The elements so far, for use as scratch space in place of finishing. */
extern View builder_view(const Builder *builder);

static inline void
builder_discard(Builder *builder)
{
    if (!builder->is_scratch)
        MemoryContextDelete(builder->store->context);
}

/* Takes count slots, which the caller fills with elements that are not NULL. */
static inline char *
builder_add_slots(Builder *builder, int32 count)
{
    char *slots = store_slot(builder->store, builder->count);

    builder->count += count;
    Assert(builder->count <= builder->store->buffer.end);
    return slots;
}

static inline void
builder_count_payload(Builder *builder, Size size)
{
    builder->added_size += sizeof(uint32) + size;
    if (unlikely(builder->added_size > FLAT_SIZE_LIMIT))
        limit_refuse_size();
}

/*
 * The value is not toasted. It may have just been computed, so a result that grows too large is
 * refused here, before the rest of it takes memory.
 */
static inline void
builder_add(Builder *builder, Datum value, bool isnull)
{
    const ElementType *type = &builder->store->type;

    check_interrupts_at(builder->count);
    if (isnull)
    {
        builder_add_nulls(builder, 1);
        return;
    }
    slot_store(type, builder_add_slots(builder, 1), value);
    if (element_is_varlena(type))
        builder_count_payload(builder, VARSIZE(DatumGetPointer(value)));
}

/* The same for an element of another value of the type, whose NULL has passed the domain. */
static inline void
builder_keep(Builder *builder, Datum value, bool isnull)
{
    if (isnull)
        builder_keep_nulls(builder, 1);
    else
        builder_add(builder, value, false);
}

/*
 * For a value that a turn of the scratch has made, and that may be toasted. If one element of a
 * builder is added in this way, all must be.
 */
static inline void
builder_add_made(Builder *builder, const Scratch *scratch, NullableDatum element)
{
    Store *store = builder->store;
    const ElementType *type = &store->type;

    if (!element.isnull && element_is_varlena(type))
    {
        element.value = element_detoast(type, element.value);

        /* A short result is copied when it is finished, which is soon enough if nothing is freed.
         */
        if (!builder->is_scratch || scratch_has_context(scratch))
        {
            arena_reserve(&store->arena, store->context, element_payload_size(type, element.value));
            element.value = arena_put(&store->arena, type, element.value);
            builder->owns_payloads = !builder->is_scratch;
        }
    }
    builder_add(builder, element.value, element.isnull);
}

static inline void
builder_add_element(Builder *builder, const View *view, int32 index)
{
    check_interrupts_at(builder->count);
    if (view_is_null(view, index))
        builder_keep_nulls(builder, 1);
    else
        slot_copy(builder_add_slots(builder, 1), view_slot(view, index), view->type.width);
}

extern Exparray *build_empty(const ElementType *type);
extern Exparray *build_copy(const View *view, int32 lower);
extern Exparray *build_from_flat(const FlatReader *flat, int32 first, int32 count, int32 lower);

extern Exparray *build_empty_map(const MapType *type);
extern Exparray *build_from_flat_map(const FlatMap *flat);

#endif
