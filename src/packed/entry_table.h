/* The variable-width entries of a dictionary, laid out as elements so that each is one copy. */
#ifndef EXPARRAY_PACKED_ENTRY_TABLE_H
#define EXPARRAY_PACKED_ENTRY_TABLE_H

#include "flat/assembly.h"
#include "packed/strings.h"

typedef struct TableEntry
{
    uint32 start;
    uint32 padded;
} TableEntry;

typedef struct EntryTable
{
    TableEntry *entries;
    uint32 count;
    uint32 widest;
    char *elements;
} EntryTable;

extern EntryTable entry_table_of_strings(const Strings *strings, int32 count,
                                         const ElementType *type);

/* For a sound value in memory, with no NULLs. */
extern EntryTable entry_table_of_flat(const FlatReader *flat);

extern void entry_table_free(const EntryTable *table);

/* Adds the entry of each index. It raises XX001 for a wrong one, or if the payload would pass end.
 */
extern void add_entries(FlatWriter *writer, const EntryTable *table, const uint64 *indexes,
                        int32 count, Size end);

#endif
