/*
 * A row is an element that is itself an exparray or a map. A short row is a flat payload like any
 * other. A long one may be open: its slot then holds a read-only pointer to a version of the row.
 * That pointer is moved, journalled and lent as a payload's is, so forking the outer value, or
 * popping it, costs nothing for its rows. Totals count an open row at its flat size.
 *
 * - An open row keeps its value for as long as another outer version can see it. An edit then forks
 *   the row, and puts the fork in the slot. A row that is private is edited in place.
 * - Reading never opens a slot, since that would end the views of the store. A long flat row that
 *   is read often gets a twin: a version of it that is found by the payload's address.
 * - A view has flat payloads only, so version_view closes the rows: it points their slots at flat
 *   copies, of which the versions become the twins. No value changes, so nothing is journalled.
 *
 * Who frees what. The outer store owns every open row and twin: the row's memory context is a child
 * of the store's, and goes with it at the latest. A copy of the store gets forks of the open rows.
 *
 *   The row is                                It is freed
 *   ----------------------------------------  ---------------------------------------------------
 *   in a slot of the buffer                   not yet; the row counts those slots
 *   in no slot, since a write at some mark    by an edit or an undo that leaves no older version
 *   in no slot, and its own write was undone  by that undo
 *   a twin                                    when the store's only version replaces its flat row
 *
 * What a version has lent is part of its value, so it lasts until that version is edited or freed.
 * A version that leaves the store pins it instead, and no row of a pinned store is freed or edited.
 * Rows that wait to be freed count as waste, so an edit moves to a fresh store if they pile up.
 */
#ifndef EXPARRAY_ROWS_H
#define EXPARRAY_ROWS_H

#include "expanded/version.h"

/* An open row costs two memory contexts, of about this size each. */
#define LONGEST_COPIED_ROW 1024

/* A row that is only added or read may never be edited, so it has to be longer to be expanded. */
#define LONGEST_RESTING_ROW 4096

typedef struct Row
{
    Exparray *version;
    Size payload;     /* what the totals count it as */
    Size weight;      /* its part of the store's rows_size */
    const void *flat; /* the payload whose twin it is, or NULL */
    int64 born;       /* no version with a lower mark can see it; -1 if that is not known */
    int64 left;       /* once it is in no slot: no version with this mark or a higher can see it */
    const Store *first_store; /* its version's at the start; compared, and never followed */
    dlist_node among_young;   /* while born is known */
    dlist_node among_departed;
    int32 slots;
    bool is_outlived; /* the row that replaced it keeps its elements alive anyway */
    char pointer[EXPANDED_POINTER_SIZE];
} Row;

StaticAssertDecl(offsetof(Row, pointer) % 2 == 1, "is_open_row needs an odd address");

static inline Row *
open_row(Datum slot)
{
    return (Row *)((char *)DatumGetPointer(slot) - offsetof(Row, pointer));
}

/* What the slot of a variable-width element counts as, if it is not NULL. */
static pg_attribute_always_inline Size
payload_in_slot(const ElementType *type, Datum slot)
{
    return unlikely(is_open_row(slot)) ? open_row(slot)->payload : element_payload_size(type, slot);
}

static inline Size
payload_of_row(const Store *store, const Exparray *row)
{
    return element_align(&store->type, version_flat_size(row));
}

/* The slot at a subscript of a current version of rows; 0 if the row is NULL or absent. */
static inline Datum
row_at(const Exparray *array, int32 subscript)
{
    int64 index = (int64)subscript - array->window.lower;

    if (unlikely(index < 0 || index >= array->window.totals.count))
        return (Datum)0;
    return *(const Datum *)store_slot(array->store, array->window.start + index);
}

/* Whether no other version, and nothing that one has lent, can see any of the store. */
static inline bool
store_is_private(const Store *store)
{
    return !store_is_shared(store) && store->pins == 0;
}

/* NULL if the flat row, which lies in the store's arena, has none. */
extern Exparray *rows_twin(const Store *store, Datum flat);

/* Where call/repeated_reads.h keeps its tally for a flat row that has no twin. */
extern double *rows_waste(Store *store, Datum flat);

/* The store takes over the twin, which the caller owns. */
extern void rows_add_twin(Store *store, Datum flat, Exparray *twin);

/* What the twins of a store's rows take outside the store's context, at any depth. */
extern Size rows_memory_apart(const Store *store);

/* With the indexes and the twins. Open rows that have been forked are left out. */
static inline Size
store_memory(const Store *store)
{
    return MemoryContextMemAllocated(store->context, true) + rows_memory_apart(store);
}

/* The rest are for src/expanded. Only the first two can fail. */

/* Copies the payloads of a store's first slots, and forks the open rows that those point to. */
extern void rows_take_payloads(Store *copy, int32 count);

/* Makes sure that rows_adopt has its memory. */
extern void rows_reserve(Store *store);

/* Takes over a version, and returns what the caller writes to a slot that it has journalled. */
extern Datum rows_adopt(Store *store, Exparray *version);

/* Frees the version of a private row, and takes over another in its place. */
extern void rows_replace_version(Store *store, Row *row, Exparray *version, Size payload);

/* Once the version of a private row has been edited. */
extern void rows_resize(Store *store, Row *row, Size payload);

/* For a private store. */
extern void rows_drop_twin(Store *store, Datum flat);

/* The next five are for a store whose rows field is set. */

/* Before every write to the buffer. The slots that come in may be absent, for NULLs. */
extern void rows_before_write(Store *store, Span target, const Datum *incoming);

/* Before slots of the span change places. */
extern void rows_before_shuffle(Store *store, Span span);

/* Lets go of the slots outside a span that covers every version. */
extern void rows_keep_only(Store *store, Span kept);

extern void rows_after_edit(Exparray *array);
extern void rows_after_undo(Store *store);

#endif
