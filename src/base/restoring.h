/*
 * A definition that an earlier release accepted must come back from a dump, even if it would be
 * refused today, since its table would be lost with it.
 *
 * Relies on the server: a dump turns check_function_bodies off and empties search_path. From 17 on,
 * an index or a materialized view is built with a search_path of its own.
 */
#ifndef EXPARRAY_RESTORING_H
#define EXPARRAY_RESTORING_H

#include "catalog/namespace.h"
#include "utils/guc.h"

static inline bool
is_restoring_dump(void)
{
    return !check_function_bodies && (namespace_search_path[0] == '\0' ||
                                      strcmp(namespace_search_path, "pg_catalog, pg_temp") == 0);
}

#endif
