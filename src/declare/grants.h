/*
 * The database's owner passes on the right to declare as pg_database_owner. A dump would restore
 * that grant under SET SESSION AUTHORIZATION, which takes a superuser. So such a grant is recorded
 * as the function's owner's, except during a REVOKE by the database's owner, or from them.
 */
#ifndef EXPARRAY_GRANTS_H
#define EXPARRAY_GRANTS_H

#include "nodes/parsenodes.h"

extern void before_grant(const GrantStmt *statement);
extern void after_grant(const GrantStmt *statement);

/* For the grants that an earlier release recorded. */
extern void make_grants_restorable(void);

#endif
