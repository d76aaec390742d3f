/*
 * A lease is a second read-write pointer to an expanded object, which can be made read-only after
 * it has been handed out. This keeps the open ones in a list; ownership/ownership.h says when one
 * is opened and closed, and why.
 */
#ifndef EXPARRAY_LEASE_H
#define EXPARRAY_LEASE_H

#include "lib/ilist.h"
#include "utils/expandeddatum.h"

#include "base/server_version.h"

typedef struct Lease
{
    char pointer[EXPANDED_POINTER_SIZE];
    bool is_open;
    const void *issuer;
    dlist_node among_open;
} Lease;

/* Returns the pointer, which is read-write until the lease is closed. */
extern Datum lease_open(Lease *lease, const ExpandedObjectHeader *object, const void *issuer);

extern void leases_close_all(void);

/*
 * The object that has an open lease and whose owner's pointer this is, or NULL. Any bits will do.
 */
extern ExpandedObjectHeader *leased_object_owned_by(Datum pointer);

/* For an object that is being freed. */
static inline void
lease_forget(Lease *lease)
{
    if (lease->is_open)
        dlist_delete(&lease->among_open);
}

#endif
