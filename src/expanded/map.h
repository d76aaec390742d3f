/*
 * The entries of an expanded map lie in no order: the key at an index goes with the value there.
 * Both windows start at position 0, so an index is a position, and one less than a subscript. A
 * value is replaced by the edits of edit.h and edit_row.h. Keys are never lent out.
 *
 * These are edits as those of edit.h are: one that fails changes nothing.
 */
#ifndef EXPARRAY_EXPANDED_MAP_H
#define EXPARRAY_EXPANDED_MAP_H

#include "expanded/version.h"

/* The key is not toasted, and not yet in the map. */
extern void edit_add_entry(Exparray *map, Datum key, Datum value, bool isnull);

/* The indexes ascend. The last entries move into the holes. It does not check for interrupts. */
extern void edit_remove_entries(Exparray *map, const int32 *indexes, int32 count);

#endif
