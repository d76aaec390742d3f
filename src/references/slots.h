/*
 * The collections behind references. A slot, found by the current role and a name, owns a version.
 *
 * Edits are transactional. The first write at each level of subtransaction keeps what the slot
 * held, which for an edit is a fork. An abort puts that back and frees the newer version, and the
 * store's journal is then undone at the next use. So neither copies the collection.
 *
 * An element's own code can run during a read or an edit: a comparison, or a domain's check. If
 * that code used the same slot, it could free the version under us. So a slot is busy from
 * slot_open_* to slot_close, and refuses any other use. An abort closes it.
 */
#ifndef EXPARRAY_REFERENCE_SLOTS_H
#define EXPARRAY_REFERENCE_SLOTS_H

#include "expanded/version.h"
#include "references/names.h"
#include "references/shape.h"

typedef struct Content
{
    Exparray *version; /* NULL if the collection is; the rest then mean nothing */
    Oid type;
    const Shape *shape;
} Content;

typedef struct Slot
{
    Content content;
    uint64 checked_as_of; /* the shape_clock at which the content last had its type's shape */
    struct Kept *kept;    /* the innermost */
    int busy_level;       /* 0 unless it is open */
    struct Slot *opened_before;
    bool lasts_for_session;
    dlist_node in_scope;
    Oid role;
    ReferenceName name;
} Slot;

/*
 * type is the collection's. These raise an error if the name is in use for another type, and the
 * first two if the type has changed. The first returns NULL for a collection that is NULL.
 */
extern Slot *slot_open_to_read(Datum reference, Oid type);
extern Slot *slot_open_to_edit(Datum reference, Oid type);

/* The slot takes the version over. NULL frees the collection. The version has today's shape. */
extern void slot_replace(Datum reference, Oid type, Exparray *version);

extern void slot_close(Slot *slot);

/* After an edit. If the collection was NULL, the slot takes the edit's result over. */
extern void slot_close_edited(Slot *slot, Exparray *result);

/* Those of the current role whose collection is not NULL. */
extern List *own_slots(void);

#endif
