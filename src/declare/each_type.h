/* Acts on types that are not locked, and that another session may therefore be dropping. */
#ifndef EXPARRAY_EACH_TYPE_H
#define EXPARRAY_EACH_TYPE_H

#include "nodes/pg_list.h"

typedef void (*TypeAction)(Oid type, const void *argument);

/* The action is skipped for a type that is gone. */
extern void for_each_type(const List *types, TypeAction action, const void *argument);

/* For an action that one user's objects could make fail: that must not fail another's command. */
extern void for_each_type_or_warn(const List *types, TypeAction action, const void *argument);

#endif
