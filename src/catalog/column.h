/* One column of a catalog's row, by the row's OID. The row may have been dropped meanwhile. */
#ifndef EXPARRAY_COLUMN_H
#define EXPARRAY_COLUMN_H

#include "utils/builtins.h"
#include "utils/syscache.h"

/* InvalidOid if there is no such row. */
static inline Oid
oid_column(int cache, Oid key, AttrNumber column)
{
    return GetSysCacheOid1(cache, column, ObjectIdGetDatum(key));
}

/* NULL if there is no such row, or the column is NULL. */
static inline char *
text_column(int cache, Oid key, AttrNumber column)
{
    HeapTuple row = SearchSysCache1(cache, ObjectIdGetDatum(key));
    bool isnull;
    Datum value;
    char *string;

    if (!HeapTupleIsValid(row))
        return NULL;
    value = SysCacheGetAttr(cache, row, column, &isnull);
    string = isnull ? NULL : TextDatumGetCString(value);
    ReleaseSysCache(row);
    return string;
}

#endif
