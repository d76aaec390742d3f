/*
 * Binary min-heaps, with NULL greatest. The children of index i are 2i + 1 and 2i + 2.
 *
 * A path is found before anything moves, so a comparison that fails leaves the heap as it was. It
 * lists indexes: the caller moves the element at path[i + 1] to path[i], and puts the key at the
 * last.
 */
#ifndef EXPARRAY_ELEMENT_HEAP_H
#define EXPARRAY_ELEMENT_HEAP_H

#include "elements/comparer.h"

/* A heap of 2^27 elements has 28 levels. */
#define LONGEST_HEAP_PATH 32

/* Starts just past the heap, and climbs while the parent is greater. Returns the path's length. */
extern int heap_rise(const Comparer *comparer, const View *heap, NullableDatum key, int32 *path);

/*
 * The key is the last element, which leaves the heap. It starts at the root, and descends to the
 * lesser child, the left one of equals, while that is less.
 */
extern int heap_sink_last(const Comparer *comparer, const View *heap, int32 *path);

/* Orders the slots where they lie, so nobody else may have them. */
extern void heap_make(const Comparer *comparer, const View *heap);

#endif
