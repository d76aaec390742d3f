/*
 * Decides when a value that is not expanded has been read so often that it gets an expanded twin.
 * Each read adds its waste to a tally, and the twin is made once that has cost as much as the twin
 * does. A flat value has no identity of its own, so it borrows one:
 *
 *   The value is                    It is known by        The twin is kept
 *   ------------------------------  --------------------  ------------------------------------
 *   a constant or a parameter       its address           by the operand, until the query ends
 *   in a variable of PL/pgSQL       its address           in the variable; see wanted_variables.h
 *   stored, or packed in its row    its pointer or bytes  by the read cache
 *   a row of an expanded value      its address           by the store; see expanded/rows.h
 *
 * Any other is plain and in memory, and is read where it lies each time.
 */
#ifndef EXPARRAY_REPEATED_READS_H
#define EXPARRAY_REPEATED_READS_H

#include "call/wanted_variables.h"
#include "ownership/ownership.h"

/* What a read costs beyond the same read of a twin, as a share of what making the twin costs. */
typedef double Waste;

/* The server copies the value, which is as slow as expanding it. */
#define WASTE_OF_COPY 1.0

/* The whole value is fetched or unpacked. A table scan may do that a few times to each value. */
#define WASTE_OF_WHOLE_READ (1.0 / 3)

/* A query passes the value to a function, which may well search it. */
#define WASTE_OF_CALL (1.0 / 8)

/* Adds to a tally, and starts it again if it has now paid for a twin. */
static inline bool
is_paid_for(Waste *tally, Waste waste)
{
    *tally += waste;
    if (*tally <= 1)
        return false;
    *tally = 0;
    return true;
}

/* An exparray or a map, as an operand of one call or subscript. */
typedef struct Operand
{
    Source source;
    MemoryContext context; /* lasts as long as the operand */
    Datum flat;            /* the operand's only value, once it has an expanded twin */
    Exparray *twin;
    const MapType *map; /* NULL for an exparray */
    bool needs_no_hold; /* its reader takes an element by value, and calls no user's function */
} Operand;

static inline Operand
operand_from(Source source, MemoryContext context)
{
    return (Operand){.source = source, .context = context};
}

/* type is that of an exparray's elements. */
static inline Exparray *
operand_expand(const Operand *operand, Datum value, const ElementType *type)
{
    return operand->map != NULL ? expand_flat_map(value, operand->map) : expand_flat(value, type);
}

/* A read-only pointer to the twin if there is one; else the value given. */
static inline Datum
operand_twin(const Operand *operand, Datum value)
{
    return unlikely(value == operand->flat) ? EOHPGetRODatum(&operand->twin->header) : value;
}

/* These tally a value by its address. The second is for one that may be in a variable. */
extern void operand_note_waste(Operand *operand, Datum value, const ElementType *type, Waste waste);
extern void variable_note_waste(Datum value, Waste waste);

/* For a value that is not expanded, and is about to be copied for an edit. */
extern void operand_note_edit(const Operand *operand, Datum value);

/*
 * The rest take a value that is not expanded, and return what to read: that value, or a read-only
 * pointer to its twin.
 *
 * For a search, the operand may be NULL. The twin lasts until another stored value is read, or if
 * it is to be held, as long as the current context.
 */
extern Datum operand_for_search(Operand *operand, Datum value, const ElementType *type,
                                bool is_held);

/* What is read from the twins of the others lasts as long as the current context. */
extern Datum operand_for_part(Operand *operand, Datum value, const ElementType *type);

/* For a map, before it is opened. */
extern Datum operand_for_key(Operand *operand, Datum map);

/*
 * Once it is open, and the cost of the read is known: a binary search of a map that would take
 * about this size if it were plain, or unpacking some blocks.
 */
extern Datum operand_after_search(Operand *operand, Datum map, Size size, bool is_in_table);
extern Datum operand_after_unpacking(Operand *operand, Datum map, Waste waste, Size twin_size);

/* For a few elements of a value in any form. */
static inline Datum
operand_for_small_read(Operand *operand, Datum value, const ElementType *type)
{
    if (is_plain(value) ? likely(!is_in_blocks(value)) : is_expanded(value))
        return value;
    return operand_for_part(operand, value, type);
}

#endif
