/*
 * What the look-up index and the order of a map's keys have in common. Each is an aid to searches,
 * which hangs on a store and leads from an element to its position.
 *
 * Every position in covered has an entry for what it holds, unless the position is listed as
 * written. An entry is only a hint, which its reader checks against the slot. So an edit removes no
 * entry and calls none of the element's functions: the edit lists what it wrote, and the next
 * search catches up.
 */
#ifndef EXPARRAY_SEARCH_AID_H
#define EXPARRAY_SEARCH_AID_H

#include "base/memory.h"
#include "base/span.h"

/* The first member of each kind of aid. */
typedef struct SearchAid
{
    MemoryContext context; /* holds the whole aid, and nothing else */
    uint64 identity;       /* of the comparer that made the entries */
    int64 base;            /* positions are kept as their distance from here */
    Span covered;
    int32 most_pending; /* catching up with more changes than this is not worth it */
    int32 written_count;
    int32 *written;
} SearchAid;

/* The new aid covers nothing. */
extern SearchAid aid_start(MemoryContext context, uint64 identity, int64 base, int32 most_pending);

/* Cannot fail. Returns false if the aid has fallen too far behind, and has to be dropped. */
extern bool aid_note_written(SearchAid *aid, Span span);

/* Here and below, place is the store's pointer to its aid. */
extern void aid_drop(SearchAid **place);

/*
 * An element's function may fail, or search the same value. So while such a function can run, the
 * aid is detached from its store: an error then frees the aid, and another search does not see it.
 */
static inline void
aid_detach(SearchAid **place)
{
    if (*place != NULL)
        MemoryContextSetParent((*place)->context, CurrentMemoryContext);
    *place = NULL;
}

/* Replaces any aid that another search has attached in the meantime. */
static inline void
aid_attach(SearchAid **place, SearchAid *aid, MemoryContext store_context)
{
    if (*place == aid)
        return;
    if (unlikely(*place != NULL))
        aid_drop(place);
    MemoryContextSetParent(aid->context, store_context);
    *place = aid;
}

/* Makes the entries for a span that is not empty. Returns false if the aid is full. */
typedef bool (*EnterSpan)(const void *search, Span span);

/*
 * Forgets the positions outside live, and covers the window. Each step leaves the aid true, so an
 * error loses nothing. Returns false if the aid is full.
 */
static pg_attribute_always_inline bool
aid_catch_up(SearchAid *aid, Span live, Span window, EnterSpan enter, const void *search)
{
    aid->covered = span_intersection(aid->covered, live);
    for (; aid->written_count > 0; aid->written_count--)
    {
        int64 position = aid->base + aid->written[aid->written_count - 1];

        if (span_contains(aid->covered, position) && !enter(search, (Span){position, position + 1}))
            return false;
    }
    if ((window.begin < aid->covered.begin &&
         !enter(search, (Span){window.begin, aid->covered.begin})) ||
        (aid->covered.end < window.end && !enter(search, (Span){aid->covered.end, window.end})))
        return false;
    aid->covered = span_union(aid->covered, window);
    return true;
}

#endif
