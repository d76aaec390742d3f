/* Gives the rows that a query writes to a table the form of storing/form.h. */
#ifndef EXPARRAY_STORING_ROWS_H
#define EXPARRAY_STORING_ROWS_H

#include "executor/execdesc.h"

/* For an INSERT, UPDATE or MERGE, and those in a WITH, once the executor has started. */
extern void pack_modified_rows(QueryDesc *query);

/*
 * What is to receive the rows of a query that fills a new table, or refreshes a view. It lasts as
 * the executor's state does. For any other query it is the query's own receiver.
 */
extern DestReceiver *packing_receiver(QueryDesc *query);

#endif
