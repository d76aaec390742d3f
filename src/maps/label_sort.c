/*
 * Sort support for maps from text to text. Sets of labels start with the same bytes, so no prefix
 * could abbreviate them. But they are made of few distinct entries. So a sort numbers the entries
 * that it meets, and abbreviates a map to the numbers of its first four. Comparing those touches no
 * row, and needs no collation once the entries have been ranked.
 *
 * Equal maps get equal abbreviations, which the server's DISTINCT aggregates count on.
 */
#include "postgres.h"

#include "utils/sortsupport.h"

#include "maps/comparison.h"
#include "maps/numbering.h"
#include "maps/ordered_reader.h"

/* An abbreviation has a code for each entry, the first lowest: its number plus 1, or one of these.
 */
#define CODES 4
#define CODE_BITS 16
#define CODE_OF_END 0
#define CODE_OF_UNKNOWN PG_UINT16_MAX

/* A longer entry is left unknown. */
#define LONGEST_ENTRY 256

/* With fewer maps than this for each entry, ranking the entries costs more than it saves. */
#define MAPS_FOR_RANKING 2

typedef struct LabelSort
{
    MapTraits traits;
    Comparer comparer; /* of spelt entries */
    Numbering entries;
    int64 maps_since_ranking;
    int32 ranked; /* how many entries have a rank */
    uint16 *ranks;
    MemoryContext scratch;
} LabelSort;

/* An entry as one text: its key, a zero byte, and unless its value is NULL, that and another zero.
 */
typedef union SpeltEntry
{
    int32 aligned;
    char bytes[VARHDRSZ + LONGEST_ENTRY];
} SpeltEntry;

static inline bool
spell(SpeltEntry *entry, Datum text)
{
    Size size = VARSIZE(DatumGetPointer(text)) - VARHDRSZ;
    Size used = VARSIZE(entry);

    if (used + size >= sizeof(entry->bytes))
        return false;
    copy_few_bytes(entry->bytes + used, VARDATA(DatumGetPointer(text)), size);
    entry->bytes[used + size] = '\0';
    SET_VARSIZE(entry, used + size + 1);
    return true;
}

static int
compare_entries(const LabelSort *sort, int32 left, int32 right)
{
    const char *one = DatumGetPointer(view_value(&sort->entries.keys->view, left));
    const char *other = DatumGetPointer(view_value(&sort->entries.keys->view, right));
    int order = strcmp(VARDATA(one), VARDATA(other));
    int front = VARHDRSZ + (int)strlen(VARDATA(one)) + 1;
    int one_rest = (int)VARSIZE(one) - front;
    int other_rest = (int)VARSIZE(other) - front;

    if (order != 0)
        return order;
    if (one_rest == 0 || other_rest == 0)
        return (one_rest == 0) - (other_rest == 0);
    return varstr_cmp(one + front, one_rest - 1, other + front, other_rest - 1,
                      DEFAULT_COLLATION_OID);
}

#define ST_SORT sort_numbers
#define ST_ELEMENT_TYPE uint16
#define ST_COMPARE(left, right, sort) compare_entries(sort, *(left), *(right))
#define ST_COMPARE_ARG_TYPE LabelSort
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DECLARE
#define ST_DEFINE
#include "lib/sort_template.h"

static void
rank_entries(LabelSort *sort, MemoryContext context)
{
    int32 count = numbering_count(&sort->entries);
    uint16 *order = allocate_in(sort->scratch, count * sizeof(uint16));

    for (int32 i = 0; i < count; i++)
        order[i] = (uint16)i;
    sort_numbers(order, count, sort);
    sort->ranks = reallocate_in(context, sort->ranks, count * sizeof(uint16));
    for (int32 i = 0; i < count; i++)
        sort->ranks[order[i]] = (uint16)i;
    sort->ranked = count;
    sort->maps_since_ranking = 0;
    pfree(order);
}

/* 0 leaves it to the whole maps. */
static int
compare_abbreviations(Datum left, Datum right, SortSupport support)
{
    LabelSort *sort = support->ssup_extra;

    for (; left != right; left >>= CODE_BITS, right >>= CODE_BITS)
    {
        int32 one = (uint16)left;
        int32 other = (uint16)right;

        if (one == other)
            continue;
        if (likely(Min(one, other) != CODE_OF_END && Max(one, other) <= sort->ranked))
            return sort->ranks[one - 1] - sort->ranks[other - 1];
        if (one == CODE_OF_END || other == CODE_OF_END)
            return one - other;
        if (one == CODE_OF_UNKNOWN || other == CODE_OF_UNKNOWN)
            return 0;
        if (sort->maps_since_ranking >= (int64)MAPS_FOR_RANKING * numbering_count(&sort->entries))
            rank_entries(sort, support->ssup_cxt);
        return compare_entries(sort, one - 1, other - 1);
    }
    return 0;
}

/* No code follows an unknown one. */
static Datum
codes_of(LabelSort *sort, OrderedReader *map)
{
    SpeltEntry spelt[CODES];
    Datum slots[CODES];
    int32 numbers[CODES];
    int32 count = 0;
    Datum codes = 0;

    for (; count < Min(map->count, CODES); count++)
    {
        NullableDatum value = ordered_value(map, count);

        slots[count] = PointerGetDatum(&spelt[count]);
        SET_VARSIZE(&spelt[count], VARHDRSZ);
        if (!spell(&spelt[count], ordered_key(map, count)) ||
            (!value.isnull && !spell(&spelt[count], value.value)))
            break;
    }
    number_keys(&sort->entries, &sort->comparer,
                &(View){.type = sort->traits.type.key, .slots = (const char *)slots}, 0, count,
                numbers);
    for (int32 i = 0; i < Min(map->count, CODES); i++)
    {
        if (i == count || numbers[i] == NO_ENTRY)
            return codes | (Datum)CODE_OF_UNKNOWN << CODE_BITS * i;
        codes |= (Datum)(numbers[i] + 1) << CODE_BITS * i;
    }
    return codes;
}

static Datum
abbreviate(Datum value, SortSupport support)
{
    LabelSort *sort = support->ssup_extra;
    const Totals *known = &sort->entries.keys->view.totals;
    MemoryContext caller = MemoryContextSwitchTo(sort->scratch);
    OrderedReader map;
    Datum codes;

    /* The sort does not count this memory, so it gets only a small share of work_mem. */
    sort->entries.is_closed =
        known->count + CODES >= CODE_OF_UNKNOWN || known->payload > (Size)work_mem * 1024 / 8;
    ordered_open(&map, value, &sort->traits);
    codes = codes_of(sort, &map);
    sort->maps_since_ranking++;
    MemoryContextSwitchTo(caller);
    MemoryContextReset(sort->scratch);
    return codes;
}

/* Where most entries are unique, numbering them only adds work. */
static bool
should_abort(int count, SortSupport support)
{
    const Numbering *entries = &((const LabelSort *)support->ssup_extra)->entries;

    return entries->is_closed || (count >= 1000 && numbering_count(entries) > 2 * (int64)count);
}

static int
compare_whole(Datum left, Datum right, SortSupport support)
{
    return compare_maps(left, right, &((LabelSort *)support->ssup_extra)->traits);
}

SQL_FUNCTION(expmap_label_sortsupport)
{
    SortSupport support = (SortSupport)PG_GETARG_POINTER(0);
    LabelSort *sort = allocate_zeroed(support->ssup_cxt, sizeof(LabelSort));

    sort->traits = map_traits((MapParts){TEXTOID, TEXTOID});
    support->ssup_extra = sort;
    support->comparator = compare_whole;
    if (!support->abbreviate)
        PG_RETURN_VOID();
    sort->comparer = key_comparer(&sort->traits.key);
    sort->entries = numbering_create(&sort->comparer, support->ssup_cxt);
    sort->scratch = small_context_create(support->ssup_cxt, "exparray sort");
    support->abbrev_full_comparator = compare_whole;
    support->comparator = compare_abbreviations;
    support->abbrev_converter = abbreviate;
    support->abbrev_abort = should_abort;
    PG_RETURN_VOID();
}
