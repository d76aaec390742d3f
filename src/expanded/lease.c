#include "postgres.h"

#include "expanded/lease.h"

static dlist_head open_leases = DLIST_STATIC_INIT(open_leases);

Datum
lease_open(Lease *lease, const ExpandedObjectHeader *object, const void *issuer)
{
    lease->issuer = issuer;
    if (!lease->is_open)
    {
        memcpy(lease->pointer, object->eoh_rw_ptr, EXPANDED_POINTER_SIZE);
        dlist_push_head(&open_leases, &lease->among_open);
        lease->is_open = true;
    }
    return PointerGetDatum(lease->pointer);
}

void
leases_close_all(void)
{
    while (!dlist_is_empty(&open_leases))
    {
        Lease *lease = dlist_container(Lease, among_open, dlist_pop_head_node(&open_leases));

        SET_VARTAG_EXTERNAL(lease->pointer, VARTAG_EXPANDED_RO);
        lease->is_open = false;
    }
}

ExpandedObjectHeader *
leased_object_owned_by(Datum pointer)
{
    dlist_iter each;

    dlist_foreach (each, &open_leases)
    {
        Lease *lease = dlist_container(Lease, among_open, each.cur);
        ExpandedObjectHeader *object = DatumGetEOHP(PointerGetDatum(lease->pointer));

        if (pointer == EOHPGetRWDatum(object))
            return object;
    }
    return NULL;
}
