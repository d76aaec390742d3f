/* Writes flat format 2. In one build, the bytes depend on the elements and the lower bound alone.
 */
#ifndef EXPARRAY_PACKED_WRITER_H
#define EXPARRAY_PACKED_WRITER_H

#include "base/view.h"

/* A new varlena. It is in format 1 if the packed bytes would pass the limit that those do not. */
extern void *pack_array(const View *view);

/* The same if it takes no more than most, and else NULL. A sample spares random data the attempt.
 */
extern void *pack_array_within(const View *view, Size most);

/* As pack_array, but never with a summary or a dictionary: any block can be unpacked without the
 * others. */
extern void *pack_view(const View *view);

#endif
