/* Feeds a long array to one of the server's output functions a short built-in array at a time. */
#ifndef EXPARRAY_PIECES_H
#define EXPARRAY_PIECES_H

#include "lib/stringinfo.h"

#include "core/builtin.h"
#include "core/fetch.h"

/* A piece is not empty, and its lower bound is 1. What the function allocates is freed after it. */
typedef void (*AppendPiece)(StringInfo output, ArrayType *piece, bool is_first, void *arg);

extern void append_in_pieces(StringInfo output, const Reader *reader, AppendPiece append,
                             void *arg);

#endif
