/* The read cache's list of values: finding one, and making room. read_cache.c fills the entries. */
#ifndef EXPARRAY_CACHE_ENTRIES_H
#define EXPARRAY_CACHE_ENTRIES_H

#include "cache/read_cache.h"

typedef struct Entry
{
    MemoryContext context; /* holds the entry and all that it points to */
    struct varlena *toasted;
    Size toasted_size;
    Oid toast_table; /* invalid for an inline value */
    Size size;       /* once detoasted */
    const char *image;
    Size spent;      /* on slices, in bytes */
    Oid checked_for; /* the element type that reader was opened with, if any */
    FlatReader reader;
    StoredTwin twin;

    /* For a packed value, in place of reader. */
    bool is_packed;
    PackedReader packed;
    const char *front; /* its first bytes after the length word, with the start of its directory */
    Size front_size;
    MemoryContext blocks_context;
    ExparrayFlat **blocks; /* those that have been unpacked */
    Size blocks_size;
} Entry;

static inline Size
cache_limit(void)
{
    return (Size)read_cache_size * 1024;
}

/* The entry of a stored value, which is made if there is none. It becomes the one in use. */
extern Entry *find_entry(Datum datum);

/* Makes room for the entry in use to grow by extra bytes. That one stays, whatever its size. */
extern void evict_to_fit(Size extra);

#endif
