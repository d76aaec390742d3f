/* Writes format 130. In one build, the bytes depend on the entries and the stamp alone. */
#ifndef EXPARRAY_PACKED_MAP_WRITER_H
#define EXPARRAY_PACKED_MAP_WRITER_H

#include "base/view.h"

/*
 * A new varlena, or NULL if that would take more than most. The keys are ascending, and none is
 * NULL.
 */
extern void *pack_map(const View *keys, const View *values, uint32 stamp, Size most);

#endif
