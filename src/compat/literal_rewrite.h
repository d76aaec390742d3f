#ifndef EXPARRAY_LITERAL_REWRITE_H
#define EXPARRAY_LITERAL_REWRITE_H

#include "nodes/pg_list.h"

/* The type that a call of exparray_literal_call reads its text as; InvalidOid if there is none. */
extern Oid array_type_of_literal(const Oid *declared, const List *arguments);

#endif
