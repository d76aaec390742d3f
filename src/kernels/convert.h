/* Casts between buffers of numbers. kernels.h's rules hold here too. */
#ifndef EXPARRAY_KERNELS_CONVERT_H
#define EXPARRAY_KERNELS_CONVERT_H

#include "kernels/kernels.h"

/* As SQL's casts do. Returns false, and leaves the target undefined, if one would raise an error.
 */
extern bool kernel_convert(KernelType from, KernelType to, const void *values, int32 count,
                           void *target);

/* To float8. Values that are skipped are zero, and give the filler. skipped may be absent. */
extern void kernel_widen(KernelType type, const void *values, const bool *skipped, int32 count,
                         float8 filler, float8 *results);

#endif
