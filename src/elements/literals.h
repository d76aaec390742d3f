/*
 * The parser reads a literal once, but one that reaches us as text is read again by each session,
 * perhaps for an index. Reading text that holds arrays is immutable but for one setting,
 * array_nulls, so that is held at its default between these two calls. An error restores it too.
 */
#ifndef EXPARRAY_LITERALS_H
#define EXPARRAY_LITERALS_H

#include "utils/array.h"
#include "utils/guc.h"

static inline int
literals_begin(void)
{
    int level;

    if (likely(Array_nulls))
        return 0;
    level = NewGUCNestLevel();
    set_config_option("array_nulls", "on", PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0,
                      false);
    return level;
}

static inline void
literals_end(int level)
{
    if (unlikely(level != 0))
        AtEOXact_GUC(true, level);
}

#endif
