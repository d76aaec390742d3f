/*
 * Keeps a declared type and its marker saying the same, so that a restore gives the type that was
 * dumped. A restore has no fixed order for a marker and the casts or classes of its element, so the
 * type also gains its objects for those whenever they come.
 */
#ifndef EXPARRAY_FOLLOW_DECLARATIONS_H
#define EXPARRAY_FOLLOW_DECLARATIONS_H

#include "nodes/parsenodes.h"

/* For a statement that has just run. */
extern void follow_declarations(const Node *statement);

/*
 * For one that is about to. A user's cast takes the place of ours, which cannot be dropped apart
 * from its extension, and which a restore has made already.
 */
extern void make_way_for_cast(const CreateCastStmt *statement);

/* A change to a bundle's members would spoil the dump. */
extern void protect_bundle(const AlterExtensionContentsStmt *statement);

#endif
