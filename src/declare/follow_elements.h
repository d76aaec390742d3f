#ifndef EXPARRAY_FOLLOW_ELEMENTS_H
#define EXPARRAY_FOLLOW_ELEMENTS_H

#include "catalog/pg_opclass.h"
#include "nodes/pg_list.h"

/* The pg_opclass rows of every exparray type whose element can be altered. */
extern List *classes_to_follow(void);

/* Brings one of them into step with its element, unless a user made it. */
extern void follow_element(const FormData_pg_opclass *class);

#endif
