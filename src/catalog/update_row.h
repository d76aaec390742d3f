/* For the few changes to a catalog that no command makes. */
#ifndef EXPARRAY_UPDATE_ROW_H
#define EXPARRAY_UPDATE_ROW_H

#include "access/table.h"
#include "access/xact.h"
#include "catalog/indexing.h"

static inline void
update_catalog_row(Oid catalog, HeapTuple row)
{
    Relation relation = table_open(catalog, RowExclusiveLock);

    CatalogTupleUpdate(relation, &row->t_self, row);
    table_close(relation, RowExclusiveLock);
    CommandCounterIncrement();
}

#endif
