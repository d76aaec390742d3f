#ifndef EXPARRAY_POLYMORPHIC_H
#define EXPARRAY_POLYMORPHIC_H

#include "fmgr.h"
#include "nodes/pg_list.h"

/* A polymorphic function learns its argument types from the expression that calls it. */
extern void prepare_polymorphic(FmgrInfo *info, Oid function, Oid result_type,
                                List *argument_types);

#endif
