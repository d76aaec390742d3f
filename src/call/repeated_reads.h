/*
 * Expands a flat value that is read again and again, once the reads have wasted as much as that
 * costs. A flat value has no identity of its own, so this serves the two kinds that borrow one: a
 * constant or parameter, which lasts as long as its query, and a variable of PL/pgSQL, which gets
 * the expanded value before its function's next statement.
 */
#ifndef EXPARRAY_REPEATED_READS_H
#define EXPARRAY_REPEATED_READS_H

#include "ownership/ownership.h"

/* An exparray or a map, as an operand of one call or subscript. */
typedef struct Operand
{
    Source source;
    MemoryContext context; /* lasts as long as the operand */
    Datum flat;            /* the operand's only value, once it has an expanded twin */
    Exparray *twin;
    const MapType *map; /* NULL for an exparray */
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

/* For a value in memory. waste and price are in any one unit; expanding it costs price. */
extern void operand_note_waste(Operand *operand, Datum value, const ElementType *type, Size waste,
                               Size price);

/* The same, for a value that is not expanded and may be in a variable. */
extern void variable_note_waste(Datum value, Size waste, Size price);

/* For an out-of-line value that a read is about to fetch whole, unless the cache has it. */
extern void operand_note_cache_miss(const Operand *operand, Datum value);

extern Datum operand_read_toasted(Operand *operand, Datum value, const ElementType *type);

/* For a value in memory that is in blocks, of which a read is about to unpack this many elements.
 */
extern Datum operand_read_blocks(Operand *operand, Datum value, const ElementType *type,
                                 Size unpacked);

/*
 * What to read a few elements from. Each read of a compressed value goes over all of its bytes, and
 * one of a packed value over those of a block, which it may also have to unpack.
 */
static inline Datum
operand_for_small_read(Operand *operand, Datum value, const ElementType *type)
{
    if (is_plain(value))
        return unlikely(is_in_blocks(value))
                   ? operand_read_blocks(operand, value, type, BLOCK_ELEMENTS / 8)
                   : value;
    return is_expanded(value) ? value : operand_read_toasted(operand, value, type);
}

/* Events of the plugin. */
extern void expand_wanted_variables(PLpgSQL_execstate *frame);
extern void forget_wants_of(const PLpgSQL_execstate *frame);
extern int want_count;

static inline void
forget_wanted_variables(const PLpgSQL_execstate *frame)
{
    if (unlikely(want_count > 0))
        forget_wants_of(frame);
}

#endif
