#ifndef EXPARRAY_FOLLOW_ELEMENTS_H
#define EXPARRAY_FOLLOW_ELEMENTS_H

/* For an exparray type, which another session may have dropped. */
extern bool has_alterable_element(Oid type);

/* Brings the type's operator classes and its dependencies into step with its element. */
extern void follow_element(Oid type);

/* Gives an exparray its element's collation, which CREATE TYPE cannot. */
extern void follow_collation(Oid type);

/* To the type and its built-in array type. No command does that. */
extern void give_collation(Oid type, Oid collation);

#endif
