/* exparray_refs: the current role's collections. */
#include "postgres.h"

#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/tuplestore.h"

#include "references/slots.h"

/* The bytes are the value's, since its store may be shared with another role's collection. */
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
                                       Int64GetDatum((int64)version_flat_size(version))},
                             (bool[]){false, false, false, false});
        pfree(name);
    }
    return (Datum)0;
}
