/*
 * The parser makes text of an untyped literal in a call of exparray_compat, so each session reads
 * it anew, by its own settings. The trees that these functions take are as they were parsed, and
 * may be NULL.
 */
#ifndef EXPARRAY_STORED_LITERALS_H
#define EXPARRAY_STORED_LITERALS_H

#include "nodes/nodes.h"

/* For an index, a generated column or a partition key: refuses by the literal's type alone. */
extern void refuse_changeable_literals(Node *expression);

/* For any other definition, which may have queries: refuses only what settings would change. */
extern void refuse_literals_read_by_settings(Node *tree);

#endif
