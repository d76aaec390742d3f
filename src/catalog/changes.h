/* Tells whoever remembers something of a type or a function that it may have changed. */
#ifndef EXPARRAY_CHANGES_H
#define EXPARRAY_CHANGES_H

/* Counts, from 1, of what may change how a type compares. */
typedef struct TypeChanges
{
    uint32 of_classes;
    uint32 all; /* also those of the composites that watch_composites_in has seen */
} TypeChanges;

extern TypeChanges type_changes;

/* Counts, from 1, the changes to any function. */
extern uint32 function_changes;

/* From now on, a change to a composite that the type is or holds is counted. */
extern void watch_composites_in(Oid type);

/* Counts the changes to any row of pg_type, from the first call of watch_pg_type on. */
extern uint32 pg_type_changes;
extern void watch_pg_type(void);

/* To be called once. */
extern void count_type_changes(void);

#endif
