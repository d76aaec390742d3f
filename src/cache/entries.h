/* The read cache's list of values: finding one, and making room. read_cache.c fills the entries. */
#ifndef EXPARRAY_CACHE_ENTRIES_H
#define EXPARRAY_CACHE_ENTRIES_H

#include "access/detoast.h"
#include "access/xact.h"

#include "cache/read_cache.h"

#define CACHE_ENTRIES 32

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
    PackedParts parts; /* if it has a dictionary */
    const char *front; /* its first bytes after the length word, with the start of its directory */
    Size front_size;
    MemoryContext blocks_context;
    ExparrayFlat **blocks; /* those that have been unpacked */
    Size blocks_size;
} Entry;

/* An entry with a number from its bytes, so that a search need not visit the others. */
typedef struct Listed
{
    Entry *entry;
    uint32 tag;
    uint32 size;
} Listed;

typedef struct EntryList
{
    MemoryContext context;
    MemoryContextCallback on_delete;
    TimestampTz statement;
    bool is_stale;
    Size uncounted; /* bytes of rows that have got twins since the last count */
    int count;
    Listed list[CACHE_ENTRIES]; /* the most recently used first */
} EntryList;

extern EntryList cached;

static inline bool
cache_is_current(void)
{
    return !cached.is_stale && cached.statement == GetCurrentStatementStartTimestamp();
}

static inline Size
cache_limit(void)
{
    return (Size)read_cache_size * 1024;
}

extern Entry *find_other_entry(Datum datum);

static inline bool
is_pointer_in_use(Datum datum)
{
    const Entry *in_use = cached.list[0].entry;

    return cached.count > 0 && VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(datum)) &&
           in_use->toasted_size == TOAST_POINTER_SIZE &&
           memcmp(in_use->toasted, DatumGetPointer(datum), TOAST_POINTER_SIZE) == 0 &&
           cache_is_current();
}

/* The entry of a stored value, which is made if there is none. It becomes the one in use. */
static inline Entry *
find_entry(Datum datum)
{
    return likely(is_pointer_in_use(datum)) ? cached.list[0].entry : find_other_entry(datum);
}

extern bool has_entry(Datum datum);

/* Makes room for the entry in use to grow by extra bytes. That one stays, whatever its size. */
extern void evict_to_fit(Size extra);

#endif
