/*
 * The one rule for the form in which a table stores an exparray or a map. Every way of writing
 * ends here:
 *
 *   a column with a modifier          its cast                  functions/packing.c
 *   INSERT, UPDATE, MERGE             just before the write     storing/row_checks.c
 *   CREATE TABLE AS, REFRESH          as a row is received      storing/received_rows.c
 *   COPY, logical replication         the input function        io/input_form.c
 *   ALTER TABLE ... TYPE              a cast in its USING       declare/pack_columns.c
 *
 * A value's form is no part of its meaning, so a way that is missed costs only space. The form
 * follows from the elements and the modifier, but a value that is packed already keeps its bytes
 * unless the modifier is "plain". Nothing else, such as a setting, has a say: REFRESH CONCURRENTLY
 * compares bytes.
 */
#ifndef EXPARRAY_STORING_FORM_H
#define EXPARRAY_STORING_FORM_H

#include "access/heaptoast.h"

#include "catalog/modifier.h"
#include "flat/map.h"

/* With no modifier, an array of up to this size stays as it is. The server compresses none. */
#define LONGEST_UNPACKED (TOAST_TUPLE_THRESHOLD - MAXALIGN(SizeofHeapTupleHeader))

typedef struct StoredType
{
    bool is_map;
    MapType parts; /* an exparray's element is the value, and it has no key */
} StoredType;

/*
 * Takes a value in any form, and returns it in the form to store. That is the same Datum if there
 * is nothing to change, and otherwise a new flat value, which may be compressed. A value that lies
 * in a TOAST table comes back fetched, whatever its form.
 */
extern Datum form_to_store(Datum value, const StoredType *type, int32 modifier);

/* Whether form_to_store can change a value of this many bytes, with no modifier. */
static inline bool
may_change_form(bool is_map, Size size)
{
    return is_map || size > LONGEST_UNPACKED;
}

#endif
