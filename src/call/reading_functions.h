/*
 * A reading function looks at a few elements of one argument, or looks one up, and never returns
 * that argument's own pointer. The planner's rewrites give such a function a long variable without
 * copying it, and a cursor may pass the variable behind an indirect pointer.
 */
#ifndef EXPARRAY_READING_FUNCTIONS_H
#define EXPARRAY_READING_FUNCTIONS_H

#include "lib/ilist.h"

#include "base/server_version.h"

typedef struct ReadingFunction
{
    const char *symbol;
    int argno;
    slist_node node;
} ReadingFunction;

extern slist_head reading_functions;

/* In place of SQL_FUNCTION. The function is registered as the library loads. */
#define SQL_READING_FUNCTION(name, argument)                                                       \
    static __attribute__((constructor)) void register_##name(void)                                 \
    {                                                                                              \
        static ReadingFunction entry = {.symbol = #name, .argno = (argument)};                     \
                                                                                                   \
        slist_push_head(&reading_functions, &entry.node);                                          \
    }                                                                                              \
    SQL_FUNCTION(name)

/* The number of the argument that a C function reads, or -1 if it is no reading function. */
extern int argument_read_by(const char *symbol);

#endif
