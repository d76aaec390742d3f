/* Stands in for the server, so that the flat format's reader and writer can run alone. */
#ifndef EXPARRAY_FUZZ_SERVER_STUBS_H
#define EXPARRAY_FUZZ_SERVER_STUBS_H

#include <setjmp.h>

/* Where a report of damage lands. Any other error aborts. */
extern jmp_buf on_damage;

/* Frees every allocation, as the end of a query would. */
extern void free_allocations(void);

#endif
