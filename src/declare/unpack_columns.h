#ifndef EXPARRAY_UNPACK_COLUMNS_H
#define EXPARRAY_UNPACK_COLUMNS_H

#include "nodes/parsenodes.h"

/*
 * The server takes dropping a modifier to need no rewrite, which would leave packed values in a
 * plain column. This gives such an ALTER COLUMN ... TYPE a USING that unpacks them.
 */
extern void unpack_altered_columns(AlterTableStmt *statement);

#endif
