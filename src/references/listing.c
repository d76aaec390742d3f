/* exparray_refs: the current role's collections. */
#include "postgres.h"

#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/tuplestore.h"

#include "expanded/rows.h"
#include "references/slots.h"

/* A store counts in full for each version that shares it. */
static Size
shared_memory_of(const Exparray *version)
{
    return version == NULL || version->owns_store ? 0 : store_memory(version->store);
}

static Size
memory_of(const Exparray *version)
{
    return MemoryContextMemAllocated(version->header.eoh_context, true) +
           shared_memory_of(version) + shared_memory_of(version->keys);
}

SQL_FUNCTION(exparray_refs)
{
    const ReturnSetInfo *rows = (const ReturnSetInfo *)fcinfo->resultinfo;
    const ListCell *cell;

    InitMaterializedSRF(fcinfo, 0);
    foreach (cell, own_slots())
    {
        const Slot *slot = lfirst(cell);
        const Exparray *version = slot->content.version;
        text *name = cstring_to_text_with_len(slot->name.bytes, slot->name.length);

        CHECK_FOR_INTERRUPTS();
        tuplestore_putvalues(rows->setResult, rows->setDesc,
                             (Datum[]){PointerGetDatum(name), ObjectIdGetDatum(slot->content.type),
                                       Int32GetDatum(version->window.totals.count),
                                       Int64GetDatum((int64)memory_of(version))},
                             (bool[]){false, false, false, false});
        pfree(name);
    }
    return (Datum)0;
}
