/*
 * Casts a record to a composite type, field by field. The server can do that only while it parses a
 * ROW(...), since the fields of any other record are unknown until it arrives.
 */
#ifndef EXPARRAY_RECORD_CAST_H
#define EXPARRAY_RECORD_CAST_H

typedef struct RecordCast RecordCast;

/* It lasts as long as CurrentMemoryContext. */
extern RecordCast *record_cast_create(Oid composite);

/* Each field goes as in an assignment of PL/pgSQL. Another number of fields raises 42846. */
extern Datum record_cast_apply(RecordCast *cast, Datum record);

#endif
