#ifndef EXPARRAY_JSON_TABLE_H
#define EXPARRAY_JSON_TABLE_H

/* Makes a column of JSON_TABLE take an array or an object if its type is an exparray or a map. */
extern void install_json_table_hooks(void);

#endif
