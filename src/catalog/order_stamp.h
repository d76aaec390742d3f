/*
 * What the order of a map's keys rests on. DDL can change that order while a flat map lies in a
 * view, a plan or a variable, and a binary search would then miss keys. So a flat map carries a
 * stamp of the order that it was sorted by, and a reader that has another stamp sorts it anew.
 */
#ifndef EXPARRAY_ORDER_STAMP_H
#define EXPARRAY_ORDER_STAMP_H

#include "nodes/pg_list.h"

/* It has 24 bits. It is 0 while the key has the server's own order, and has never lost a field. */
extern uint32 key_order_stamp(Oid key);

/* The default btree classes of the key and its parts that are neither the server's nor ours. */
extern List *own_classes_of_key(Oid key);

#endif
