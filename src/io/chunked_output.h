/* Feeds a long array to one of the server's output functions a short built-in array at a time. */
#ifndef EXPARRAY_CHUNKED_OUTPUT_H
#define EXPARRAY_CHUNKED_OUTPUT_H

#include "lib/stringinfo.h"

#include "values/fetch.h"
#include "values/server_array.h"

/* A chunk is not empty, and its lower bound is 1. What the function allocates does not pile up. */
typedef void (*AppendChunk)(StringInfo output, ArrayType *chunk, bool is_first, void *arg);

extern void append_in_chunks(StringInfo output, const Reader *reader, AppendChunk append,
                             void *arg);

#endif
