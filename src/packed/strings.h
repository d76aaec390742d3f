/* Blocks of variable-width elements, each taken as the string of bytes after its length word. */
#ifndef EXPARRAY_PACKED_STRINGS_H
#define EXPARRAY_PACKED_STRINGS_H

#include "packed/bytes.h"

/* The strings of a block that has been read. They last until it is freed. */
typedef struct Strings
{
    const uint8 *bytes[BLOCK_ELEMENTS];
    uint64 lengths[BLOCK_ELEMENTS];
    const uint8 *end; /* of the bytes that can be read after them */
    void *memory;     /* may be NULL */
} Strings;

/* most bounds their bytes. */
extern void take_strings(Input *input, BlockEncoding encoding, int32 count, Size most,
                         Strings *strings);

/* The entries of a dictionary for count elements. Returns how many; the indexes come next. */
extern int32 take_entries(Input *input, int32 count, Size most, Strings *entries);

/* The elements that are to be a block. */
typedef struct Survey
{
    int32 count; /* with the NULLs */
    int32 dense_count;
    Size payload;
    Datum dense[BLOCK_ELEMENTS];
    uint16 entry_of[BLOCK_ELEMENTS];
    int32 entries; /* the distinct ones; or all, if too few repeat for a dictionary */
    Datum values[BLOCK_ELEMENTS];
    uint16 uses[BLOCK_ELEMENTS];
} Survey;

/* Takes as many of most elements from an index on as a reader can go through quickly. */
extern void survey_strings(Survey *survey, const View *view, int32 first, int32 most);

/* Returns the encoding that it chose. */
extern BlockEncoding put_strings(Output *output, const Survey *survey);

#endif
