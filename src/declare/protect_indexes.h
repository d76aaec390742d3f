/*
 * Refuses, with SQLSTATE 0A000, a change to a part of a map that would leave rows in the wrong
 * place of an index or in the wrong partition.
 */
#ifndef EXPARRAY_PROTECT_INDEXES_H
#define EXPARRAY_PROTECT_INDEXES_H

/* Any change counts as one to the part's hash. One that keeps the order leaves a btree sound. */
extern void protect_indexes(Oid map, Oid changed, bool is_reordered);

/* For a table that may have been dropped. A partitioned one has the rows of its partitions. */
extern bool may_have_rows(Oid table);

#endif
