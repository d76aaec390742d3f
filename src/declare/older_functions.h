/* The objects of earlier releases that this one lacks, or has with other arguments. */
#ifndef EXPARRAY_OLDER_FUNCTIONS_H
#define EXPARRAY_OLDER_FUNCTIONS_H

#include "nodes/pg_list.h"

extern bool is_retired_function(const char *name);

/* Changes an earlier release's argument types to this one's. Returns whether it did. */
extern bool update_signature(const char *name, Oid *types, int count);

/* These change the functions where they are, so that views and grants stay with them. */
extern void update_shared_signatures(Oid extension);
extern void update_signatures_of(Oid type);

/* Gives an operator of the type the function that it has today, once that exists. */
extern void update_operator(Oid operator_oid, Oid type);

extern void drop_retired_functions(Oid extension);

/* DROP TYPE ... CASCADE used to leave a type's operator families behind. */
extern void drop_leftover_families(void);

#endif
