/*
 * After SELECT ... INTO, a variable holds only a pointer into the table's TOAST data, which is what
 * lets it be read in parts. PL/pgSQL fetches a built-in array at once, so that never loses its
 * value. This fetches an exparray at the last moment before the pointer could come to dangle:
 *
 * - before a statement that can remove a table's rows, such as DROP or TRUNCATE;
 * - inside a block with an EXCEPTION clause, if rolling it back would take the value with it.
 *
 * Nothing can be read once a rollback has begun, so in such a block each statement is watched.
 */
#ifndef EXPARRAY_TABLE_POINTERS_H
#define EXPARRAY_TABLE_POINTERS_H

#include "ownership/plpgsql_plugin.h"

/* To be called once, after the plugin is installed. */
extern void watch_table_pointers(void);

/* An event of the plugin. */
extern void secure_against_rollback(PLpgSQL_execstate *frame);

#endif
