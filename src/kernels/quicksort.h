#ifndef EXPARRAY_KERNELS_QUICKSORT_H
#define EXPARRAY_KERNELS_QUICKSORT_H

#include "kernels/kernels.h"

/* Sorts KERNEL_INT32 or KERNEL_INT64 in place. Every other sort is reduced to this one. */
extern void kernel_quicksort(KernelType type, void *values, int32 count);

#endif
