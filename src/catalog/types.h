/* What the catalogs say about exparray types and their elements. */
#ifndef EXPARRAY_TYPES_H
#define EXPARRAY_TYPES_H

#include "nodes/parsenodes.h"
#include "nodes/subscripting.h"

/* An exparray is a type that has these. subscripts/subscript.c defines them. */
extern const SubscriptRoutines subscript_routines;

/* InvalidOid if the type is not an exparray. */
extern Oid exparray_element_of(Oid type);

/* These two give InvalidOid for a type that has been dropped, where the server's own would fail. */
extern Oid element_if_exists(Oid exparray);
extern Oid base_type_if_exists(Oid type);

/* The element of an exparray, or the key and the value of a map; NIL once it has been dropped. */
extern List *types_held_by(Oid collection);

/* InvalidOid if there is none of that name. */
extern Oid type_in_schema(Oid schema, const char *name);

/* The same, by a name as a statement has it. Unlike typenameTypeId, this takes a shell type. */
extern Oid type_named(const TypeName *name);

extern Oid input_function_of(Oid type);

/* Its name in the catalog: not quoted, not qualified, and int4 rather than integer. */
extern char *bare_type_name(Oid type);

/* Its rows of pg_attribute, as heap tuples, with the dropped ones. NIL for any other type. */
extern List *field_rows_of(Oid composite);

/* The types of its fields, without the dropped ones. */
extern List *fields_of_composite(Oid composite);

/* The types that it holds, at any depth. */
extern List *all_parts_of(Oid type);

/* The type itself, and then those. */
extern List *type_and_parts(Oid type);

/* Whether it is or holds a composite, which can be altered. */
extern bool type_can_change(Oid type);

/* Whether the same text can come to stand for another value, as that of a date or an enum can. */
extern bool type_reading_can_change(Oid type);

/* Whether it has a default btree class that it does not share, as enums and rows do theirs. */
extern bool has_own_order(Oid type);

/* Whether it is a map, and no user has given it a default btree class in place of ours. */
extern bool is_ordered_by_entries(Oid type);

#define DEFAULT_OPERATORS                                                                          \
    (TYPECACHE_EQ_OPR | TYPECACHE_CMP_PROC | TYPECACHE_HASH_PROC | TYPECACHE_HASH_EXTENDED_PROC)

/* Which default operators a type has. */
typedef struct Abilities
{
    bool equal;
    bool ordered;
    bool hash;
    bool hash_extended;
} Abilities;

/* Unlike the type cache, this notices a change to a composite inside another. */
extern Abilities type_abilities(Oid type);

/*
 * A composite that the type holds, and that holds itself through a field that this command added or
 * altered; or InvalidOid. One that already held itself has to keep working.
 */
extern Oid part_that_came_to_hold_itself(Oid type);

#endif
