/*
 * Labels: a compact map with text keys that lies in a row. A scan or a sort meets a great many, and
 * a MapReader would take longer to open one than it takes to read it. Its strings are read where
 * they lie, a word at a time, since a call or a branch on each one's length costs more than that.
 */
#ifndef EXPARRAY_MAP_LABELS_H
#define EXPARRAY_MAP_LABELS_H

#include "maps/keys.h"
#include "packed/compact_map.h"
#include "values/fetch.h"

/* Up to this many keys are gone over sooner than they are bisected. */
#define FEW_LABELS 16

/* Returns false for a map in any other form. */
static pg_attribute_always_inline bool
open_labels(CompactMap *labels, Datum map, const MapTraits *traits)
{
    if (traits->key.base_type != TEXTOID || !is_plain(map) ||
        map_form(bytes_of_plain(map)) != MAP_FORM_COMPACT || may_have_frames(bytes_of_plain(map)))
        return false;
    *labels = (CompactMap){0};
    compact_open_as(labels, &traits->type, bytes_of_plain(map), false);
    return labels->stamp == 0 && labels->count <= FEW_LABELS;
}

/* The same, for a function that a scan calls for one row after another. */
static pg_attribute_always_inline bool
open_labels_of_row(CompactMap *labels, Datum map, const MapTraits *traits)
{
    prefetch_later_rows(map);
    return open_labels(labels, map, traits);
}

/* Whether values can be compared and hashed with no function and no allocation. */
static inline bool
are_plain_values(const Comparer *values)
{
    return values->kernel != KERNEL_NONE ||
           (values->is_bytewise && values->element->base_type == TEXTOID);
}

static inline Size
input_size(Input string)
{
    return string.end - string.next;
}

/*
 * The last eight bytes of a string of labels that is not empty, or as many as it has, with the
 * first of them lowest. The load starts before a shorter string, where the map has at least seven
 * bytes.
 */
static inline uint64
last_word(Input string)
{
    return load_word(string.end - 8) >> 8 * (8 - Min(input_size(string), 8));
}

/* For two strings of labels. */
static pg_attribute_always_inline bool
are_same_label(Input left, Input right)
{
    Size size = input_size(left);

    return size == input_size(right) &&
           (size == 0 || (last_word(left) == last_word(right) &&
                          (size <= 8 || memcmp(left.next, right.next, size - 8) == 0)));
}

static pg_attribute_always_inline bool
is_label_of_text(Input label, Datum text)
{
    const char *bytes = VARDATA_ANY(DatumGetPointer(text));
    Size size = input_size(label);

    return size == VARSIZE_ANY_EXHDR(DatumGetPointer(text)) &&
           (size == 0 ||
            (label.next[0] == (uint8)bytes[0] && memcmp(label.next, bytes, size) == 0));
}

/* The index of an entry, or NO_ENTRY. The key is plain. */
static pg_attribute_always_inline int32
find_label(const CompactMap *labels, Datum key)
{
    for (int32 i = 0; i < labels->count; i++)
        if (is_label_of_text(compact_bytes(&labels->keys, i), key))
            return i;
    return NO_ENTRY;
}

#endif
