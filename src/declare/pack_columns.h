#ifndef EXPARRAY_PACK_COLUMNS_H
#define EXPARRAY_PACK_COLUMNS_H

#include "nodes/parsenodes.h"

/*
 * The server runs no cast to a type without a modifier, and no query, when it converts a column.
 * This gives such an ALTER COLUMN ... TYPE a USING that yields the form to store. A column that
 * needs no rewrite gets one only if it loses the modifier "plain", or if the user wrote a USING.
 */
extern void pack_altered_columns(AlterTableStmt *statement);

#endif
