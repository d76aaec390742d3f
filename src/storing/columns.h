/* The columns of a row that hold an exparray or a map, and have no modifier to decide its form. */
#ifndef EXPARRAY_STORING_COLUMNS_H
#define EXPARRAY_STORING_COLUMNS_H

#include "executor/tuptable.h"

typedef struct Columns Columns;

/* NULL if there is none. A column of a built-in type costs two comparisons. */
extern Columns *columns_to_pack(TupleDesc descriptor);

extern bool has_map_column(const Columns *columns);

/* If not, values_to_store would return NULL. */
extern bool may_have_values_to_store(const Columns *columns, TupleTableSlot *row);

/*
 * The values of a row, each in the form to store; or NULL if all have that form already. One that
 * has the same bytes as in the old row stays, so that the server finds it unchanged. There may be
 * no old row, or an empty one.
 */
extern Datum *values_to_store(Columns *columns, TupleTableSlot *row, TupleTableSlot *old);

#endif
