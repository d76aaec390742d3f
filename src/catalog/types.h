/* What the catalogs say about exparray types and their elements. */
#ifndef EXPARRAY_TYPES_H
#define EXPARRAY_TYPES_H

#include "nodes/pg_list.h"
#include "nodes/subscripting.h"

/* An exparray is a type that has these. hooks/subscript.c defines them. */
extern const SubscriptRoutines subscript_routines;

/* InvalidOid if the type is not an exparray. */
extern Oid exparray_element_of(Oid type);

/* A function or operator that was declared with an exparray type. No privilege is needed. */
extern Oid function_of_type(Oid type, const char *name, const List *argument_types);
extern Oid operator_of_type(Oid type, const char *name);

/* Which default operators a type has. */
typedef struct Abilities
{
    bool equal;
    bool ordered;
    bool hash;
    bool hash_extended;
    bool can_change; /* it is or holds a composite, which can be altered */
} Abilities;

/* Unlike the type cache, this notices a change to a composite inside another. */
extern Abilities type_abilities(Oid type);

/* Counts changes to relations, and so to composites, from its first call on. */
extern uint32 relation_changes(void);

/*
 * A composite that the type holds, and that holds itself through a field that this transaction
 * added or altered; or InvalidOid. One that did so under release 1.0 has to keep working.
 */
extern Oid part_that_came_to_hold_itself(Oid type);

#endif
