#include "postgres.h"

#include "packed/entry_table.h"

/* An entry of up to this size is copied with what follows it, which takes no branch. */
#define LONGEST_BLIND_COPY 64

static inline void
add_to_table(EntryTable *table, Size start, Size padded)
{
    table->entries[table->count++] = (TableEntry){(uint32)start, (uint32)padded};
    table->widest = Max(table->widest, (uint32)padded);
}

EntryTable
entry_table_of_strings(const Strings *strings, int32 count, const ElementType *type)
{
    EntryTable table = {.entries = allocate(count * sizeof(TableEntry))};
    Size size = 0;

    for (int32 i = 0; i < count; i++)
    {
        add_to_table(&table, size, element_align(type, VARHDRSZ + strings->lengths[i]));
        size += table.entries[i].padded;
    }
    table.elements = memset(allocate(size + LONGEST_BLIND_COPY), 0, size + LONGEST_BLIND_COPY);
    for (int32 i = 0; i < count; i++)
    {
        char *element = table.elements + table.entries[i].start;

        SET_VARSIZE(element, VARHDRSZ + strings->lengths[i]);
        copy_few_bytes(element + VARHDRSZ, strings->bytes[i], strings->lengths[i]);
    }
    return table;
}

EntryTable
entry_table_of_flat(const FlatReader *flat)
{
    FlatPayload all = flat_payload(flat, 0, flat->count);
    EntryTable table = {.entries = allocate(flat->count * sizeof(TableEntry)),
                        .elements = allocate(all.end + LONGEST_BLIND_COPY)};

    copy_interruptibly(table.elements, all.bytes, all.end);
    memset(table.elements + all.end, 0, LONGEST_BLIND_COPY);
    for (Size start = 0; table.count < (uint32)flat->count;)
    {
        Size padded = element_payload_size(flat->type, PointerGetDatum(table.elements + start));

        check_interrupts_at(table.count);
        add_to_table(&table, start, padded);
        start += padded;
    }
    return table;
}

void
entry_table_free(const EntryTable *table)
{
    pfree(table->entries);
    pfree(table->elements);
}

/*
 * Copies blind bytes for each entry, or its own size if blind is 0. Returns how many it added: it
 * stops when the payload has no room for that. The structs are copies that can stay in registers.
 */
static pg_attribute_always_inline int32
add_in_copies_of(Size blind, FlatWriter *target, EntryTable table, const uint64 *indexes,
                 int32 count, Size end)
{
    FlatWriter writer = *target;
    int32 done = 0;

    for (; done < count && writer.used + blind <= end; done++)
    {
        TableEntry entry;

        require(indexes[done] < table.count);
        entry = table.entries[indexes[done]];
        require(blind > 0 || entry.padded <= end - writer.used);
        writer_add_padded(&writer, table.elements + entry.start, entry.padded,
                          blind > 0 ? blind : entry.padded);
    }
    *target = writer;
    return done;
}

void
add_entries(FlatWriter *writer, const EntryTable *table, const uint64 *indexes, int32 count,
            Size end)
{
    int32 done = 0;

    if (table->widest <= 16)
        done = add_in_copies_of(16, writer, *table, indexes, count, end);
    else if (table->widest <= 32)
        done = add_in_copies_of(32, writer, *table, indexes, count, end);
    else if (table->widest <= LONGEST_BLIND_COPY)
        done = add_in_copies_of(LONGEST_BLIND_COPY, writer, *table, indexes, count, end);
    add_in_copies_of(0, writer, *table, indexes + done, count - done, end);
}
