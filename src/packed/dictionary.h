/*
 * A block knows nothing of the others, so each pays anew for the elements that all of them repeat.
 * A value with a dictionary holds those once, as its entries, and its blocks hold indexes.
 */
#ifndef EXPARRAY_PACKED_DICTIONARY_H
#define EXPARRAY_PACKED_DICTIONARY_H

#include "flat/reader.h"

/* The indexes are packed as int4 elements are. */
extern const ElementType index_type;

/* A new varlena; or NULL if it would take more than most, which is mostly found out early. */
extern void *pack_with_dictionary(const View *view, Size most);

/* A new value in format 1, with the entry or the NULL for each of count indexes from first. */
extern ExparrayFlat *look_up_entries(const ExparrayFlat *indexes, int32 first, int32 count,
                                     const ExparrayFlat *entries, const ElementType *type);

#endif
