/*
 * The parser makes text of an untyped literal in a call of exparray_compat, so each session reads
 * it anew, by its own settings. An index, a generated column or a partition key must refuse such a
 * reading.
 */
#ifndef EXPARRAY_STORED_LITERALS_H
#define EXPARRAY_STORED_LITERALS_H

#include "nodes/nodes.h"

/* The expression is as it was parsed, and may be NULL. */
extern void refuse_changeable_literals(Node *expression);

#endif
