#include "postgres.h"

#include "base/numeric_parts.h"
#include "search/haystack.h"

void
haystack_open(Haystack *haystack, Comparer comparer, Datum value, Operand *operand)
{
    const ElementType *type = &comparer.element->type;

    /* A function or a constraint may read other stored values, and push a twin out of the cache. */
    if (!is_expanded(value))
        value =
            operand_for_search(operand, value, type, may_call_out(&comparer) || type->is_domain);
    haystack->comparer = comparer;
    haystack->array = is_expanded(value) ? expanded_array(value) : NULL;
    haystack->operand = operand;
    haystack->value = value;
    haystack->scanned = 0;
    reader_open(&haystack->reader, value, type);
}

void
haystack_close(Haystack *haystack)
{
    int32 count = haystack->reader.count;

    reader_close(&haystack->reader);
    if (count <= SHORTEST_INDEXED)
        return;
    if (haystack->array != NULL)
        note_scan(haystack->array, haystack->scanned);
    else if (haystack->operand != NULL && is_plain(haystack->value) &&
             !is_in_blocks(haystack->value))
        operand_note_waste(haystack->operand, haystack->value, &haystack->comparer.element->type,
                           (Waste)haystack->scanned / count / indexing_price(&haystack->comparer));
}

/* The answer rests on the bitmap, so that is checked against the offsets. */
static int32
scan_for_null(const Reader *reader, int32 from)
{
    const bool *found;

    if (!reader->is_expanded && from == 0)
        flat_check(&reader->flat, 0, reader->count);
    if (!reader_has_nulls(reader))
        return reader->count;
    if (!reader->is_expanded)
    {
        while (from < reader->count && !flat_is_null(&reader->flat, from))
            check_interrupts_at(from++);
        return from;
    }
    found = memchr(reader->view.nulls + from, true, reader->count - from);
    return found != NULL ? (int32)(found - reader->view.nulls) : reader->count;
}

/* The kernel may stop at the zero in the slot of a NULL. */
static int32
scan_numbers(const Comparer *comparer, const Reader *reader, Datum sought, int32 from)
{
    const ElementType *type = &comparer->element->type;
    const char *slots = reader_slots(reader);
    KernelKey key = kernel_key(type, sought);

    for (int32 i = from; i < reader->count; i++)
    {
        i += kernel_find(comparer->kernel, slots + (Size)i * type->width, reader->count - i, &key);
        if (i < reader->count && !reader_is_null(reader, i))
            return i;
        check_interrupts_at(i);
    }
    return reader->count;
}

/* The slot of a NULL looks like the nil uuid. */
static int32
scan_uuids(const Reader *reader, Datum sought, int32 from)
{
    const pg_uuid_t *slots = (const pg_uuid_t *)reader_slots(reader);

    for (int32 i = from; i < reader->count; i++)
    {
        check_interrupts_at(i);
        if (memcmp(&slots[i], DatumGetPointer(sought), UUID_LEN) == 0 && !reader_is_null(reader, i))
            return i;
    }
    return reader->count;
}

/* Equal numbers have the same last digit that is not 0, whatever their scales. */
static int32
scan_numerics(const Comparer *comparer, const Reader *reader, Datum sought, int32 from)
{
    uint16 sought_digit = numeric_last_digit(sought);

    for (int32 i = from; i < reader->count; i++)
    {
        NullableDatum element = reader_element(reader, i);
        uint16 digit;

        check_interrupts_at(i);
        if (element.isnull)
            continue;
        digit = numeric_last_digit(element.value);
        if ((digit == sought_digit || digit == 0 || sought_digit == 0) &&
            equal_by_operator(comparer, sought, element.value))
            return i;
    }
    return reader->count;
}

static pg_attribute_always_inline int32
scan_elements(const Comparer *comparer, const Reader *reader, Datum sought, int32 from,
              bool is_bytewise)
{
    const ElementType *type = &comparer->element->type;
    Pivot pivot = is_bytewise ? (Pivot){0} : pivot_of(comparer, sought);

    for (int32 i = from; i < reader->count; i++)
    {
        NullableDatum element;

        check_interrupts_at(i);
        element.value = reader_get(reader, i, &element.isnull);
        if (!element.isnull && (is_bytewise ? equal_bytes(type, sought, element.value)
                                            : equals_pivot(element.value, &pivot)))
            return i;
    }
    return reader->count;
}

int32
haystack_scan(Haystack *haystack, NullableDatum sought, int32 from)
{
    const Comparer *comparer = &haystack->comparer;
    const Reader *reader = &haystack->reader;
    int32 found;

    if (sought.isnull)
        found = scan_for_null(reader, from);
    else if (comparer->kernel != KERNEL_NONE)
        found = scan_numbers(comparer, reader, sought.value, from);
    else if (comparer->element->base_type == UUIDOID)
        found = scan_uuids(reader, sought.value, from);
    else if (comparer->element->base_type == NUMERICOID)
        found = scan_numerics(comparer, reader, sought.value, from);
    else if (comparer->is_bytewise)
        found = scan_elements(comparer, reader, sought.value, from, true);
    else
        found = scan_elements(comparer, reader, sought.value, from, false);
    if (!sought.isnull || reader_has_nulls(reader))
        haystack->scanned += found - from;
    return found;
}
