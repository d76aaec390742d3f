/*
 * A dump of a release up to 1.2 creates a declared type's objects one by one, as a superuser. The
 * type is completed as soon as it exists, and the dump's statements for what it then has are
 * skipped.
 */
#ifndef EXPARRAY_OLDER_DUMPS_H
#define EXPARRAY_OLDER_DUMPS_H

#include "nodes/parsenodes.h"

/* NULL if the statement is to be skipped; else the statement, or a changed copy. */
extern Node *before_older_statement(Node *statement);

/* For a type of ours that a CREATE TYPE has just made. */
extern void adopt_restored_type(Oid type);

/* With --clean it drops them one by one too, and last the type, which now takes them along. */
extern void keep_members_from(DropStmt *statement);

/* Points a GRANT or a REVOKE on a function of an earlier release at this one's, or at none. */
extern void update_grant(GrantStmt *statement);

#endif
