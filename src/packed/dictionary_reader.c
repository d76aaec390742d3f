#include "postgres.h"

#include "catalog/pg_type_d.h"

#include "flat/writer.h"
#include "kernels/values.h"
#include "packed/bytes.h"
#include "packed/dictionary.h"
#include "packed/entry_table.h"

const ElementType index_type = {.oid = INT4OID,
                                .width = sizeof(int32),
                                .length = sizeof(int32),
                                .alignment = sizeof(int32),
                                .by_value = true};

static pg_attribute_always_inline void
add_slots(FlatWriter *writer, const View *indexes, const FlatReader *entries, Size width)
{
    const uint32 *numbers = (const uint32 *)indexes->slots;
    const char *source = flat_slots(entries, 0, entries->count);
    uint32 entry_count = entries->count;
    Size count = indexes->totals.count;
    char *slots = writer_take_slots(writer, (int32)count);

    for (Size start = 0; start < count; start += BLOCK_ELEMENTS)
    {
        Size end = Min(count, start + BLOCK_ELEMENTS);

        CHECK_FOR_INTERRUPTS();
        UNROLL(4)
        for (Size i = start; i < end; i++)
        {
            require(numbers[i] < entry_count);
            memcpy(slots + i * width, source + numbers[i] * width, width);
        }
        for (Size i = start; indexes->totals.null_count > 0 && i < end; i++)
            if (indexes->nulls[i])
            {
                mark_null(writer, (int32)i, true);
                memset(slots + i * width, 0, width);
            }
    }
}

static ExparrayFlat *
start_flat(FlatWriter *writer, const ElementType *type, const Totals *totals, int32 lower)
{
    Size size = flat_size(type, totals);
    ExparrayFlat *flat;

    require(size <= EXPARRAY_MAX_FLAT_SIZE);
    flat = allocate(size);
    *writer = writer_start(flat, size, type, totals, lower);
    return flat;
}

static ExparrayFlat *
look_up_slots(const View *indexes, const FlatReader *entries)
{
    FlatWriter writer;
    ExparrayFlat *flat = start_flat(&writer, entries->type, &indexes->totals, indexes->lower);

    if (entries->type->width == sizeof(uint64))
        add_slots(&writer, indexes, entries, sizeof(uint64));
    else if (entries->type->width == sizeof(uint32))
        add_slots(&writer, indexes, entries, sizeof(uint32));
    else
        add_slots(&writer, indexes, entries, entries->type->width);
    return flat;
}

/* For fewer indexes than entries, a table of all those would cost more than it saves. */
static ExparrayFlat *
look_up_few_strings(const View *indexes, const FlatReader *entries)
{
    Datum *slots = allocate(indexes->totals.count * sizeof(Datum));
    View view = *indexes;
    ExparrayFlat *flat;

    for (int32 i = 0; i < view.totals.count; i++)
    {
        uint32 index = ((const uint32 *)indexes->slots)[i];

        check_interrupts_at(i);
        require(index < (uint32)entries->count);
        slots[i] = view_is_null(&view, i) ? (Datum)0 : flat_get(entries, (int32)index, &(bool){0});
    }
    view.type = *entries->type;
    view.slots = (const char *)slots;
    view.totals = totals_measure(&view.type, view.slots, view.nulls, view.totals.count);
    require(flat_size(&view.type, &view.totals) <= EXPARRAY_MAX_FLAT_SIZE);
    flat = flat_from_view(&view);
    pfree(slots);
    return flat;
}

static Size
payload_of(const View *indexes, EntryTable table)
{
    const uint32 *numbers = (const uint32 *)indexes->slots;
    Size payload = 0;

    for (int32 start = 0; start < indexes->totals.count; start += BLOCK_ELEMENTS)
    {
        int32 end = Min(indexes->totals.count, start + BLOCK_ELEMENTS);

        CHECK_FOR_INTERRUPTS();
        UNROLL(4)
        for (int32 i = start; i < end; i++)
        {
            require(numbers[i] < table.count);
            payload += table.entries[numbers[i]].padded;
        }
    }
    return payload - (Size)indexes->totals.null_count * table.entries[0].padded;
}

static ExparrayFlat *
look_up_strings(const View *indexes, const FlatReader *entries)
{
    EntryTable table = entry_table_of_flat(entries);
    Totals totals = indexes->totals;
    FlatWriter writer;
    ExparrayFlat *flat;

    totals.payload = payload_of(indexes, table);
    flat = start_flat(&writer, entries->type, &totals, indexes->lower);
    while (writer.count < totals.count)
    {
        uint64 numbers[BLOCK_ELEMENTS];
        int32 count = Min(totals.count - writer.count, BLOCK_ELEMENTS);
        const bool *null =
            totals.null_count > 0 ? memchr(indexes->nulls + writer.count, true, count) : NULL;

        CHECK_FOR_INTERRUPTS();
        if (null != NULL)
            count = (int32)(null - indexes->nulls) - writer.count;
        kernel_frame_loops->widen(view_slot(indexes, writer.count), sizeof(int32), count, numbers);
        add_entries(&writer, &table, numbers, count, totals.payload);
        if (null != NULL)
            writer_add_null(&writer);
    }
    entry_table_free(&table);
    return flat;
}

/* Both values have just been unpacked, so their offsets are sound. The index of a NULL is 0. */
ExparrayFlat *
look_up_entries(const ExparrayFlat *flat_indexes, int32 first, int32 count,
                const ExparrayFlat *flat_entries, const ElementType *type)
{
    FlatReader reader;
    FlatReader entries;
    View indexes;
    ExparrayFlat *flat;

    flat_open_image(&reader, &index_type, flat_indexes);
    flat_open_image(&entries, type, flat_entries);
    require(!entries.has_nulls);
    indexes = flat_view(&reader, first, count);
    indexes.lower += first;
    flat = !element_is_varlena(type) ? look_up_slots(&indexes, &entries)
           : count < entries.count   ? look_up_few_strings(&indexes, &entries)
                                     : look_up_strings(&indexes, &entries);
    if (indexes.nulls != NULL)
        pfree(unconstify(bool *, indexes.nulls));
    return flat;
}
