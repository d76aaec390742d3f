/*
 * The parser makes text of an untyped literal in a call of exparray_compat, so each session reads
 * it anew, by its own settings. An index or a generated column must refuse such a reading. It does
 * so if it sees a cast that is not immutable.
 */
#ifndef EXPARRAY_STORED_LITERALS_H
#define EXPARRAY_STORED_LITERALS_H

#include "nodes/supportnodes.h"

/* Whether it asks to simplify a call outside any query, as the check of an index does. */
static inline bool
is_for_stored_expression(const Node *request)
{
    return IsA(request, SupportRequestSimplify) &&
           ((const SupportRequestSimplify *)request)->root == NULL;
}

/* Whether the same text can stand for other values of the type, as that of a date can. */
extern bool reading_can_change(Oid type);

/* The call with a cast on each such literal that stands for an element, or NULL if it has none. */
extern Node *with_literals_cast(const FuncExpr *call);

#endif
