/*
 * The fuzz target. An input is a flat value whose length word, which the server vouches for, holds
 * choices instead: the element type, then the first index and the length of a range. One that is
 * no array is read as a map: the first choice is its key's type, and the fourth its value's.
 */
#ifndef EXPARRAY_FUZZ_FLAT_TARGET_H
#define EXPARRAY_FUZZ_FLAT_TARGET_H

#include "base/view.h"

typedef enum Verdict
{
    BAD_HEADER,
    BAD_ELEMENTS,
    VALID,
} Verdict;

/* Aborts if the reader misbehaves. */
extern Verdict check_input(const uint8 *input, size_t size);

/* What the checks of both formats share. */
#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition "\n"))

extern __attribute__((noreturn)) void fail(const char *condition);
extern const char *fetch_slice(void *image, Size offset, Size length);
extern NullableDatum element_of(const View *view, int32 index);
extern bool same_element(const ElementType *type, NullableDatum left, NullableDatum right);
extern void check_same_view(const View *left, const View *right);

extern int LLVMFuzzerTestOneInput(const uint8 *input, size_t size);

#endif
