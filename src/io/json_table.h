#ifndef EXPARRAY_JSON_TABLE_H
#define EXPARRAY_JSON_TABLE_H

#include "executor/execdesc.h"

/*
 * Makes a column of JSON_TABLE take an array or an object if its type is an exparray or a map. It
 * is called before each run of a query.
 */
extern void mend_json_tables(const QueryDesc *query);

extern void install_json_table_hook(void);

#endif
