#include "postgres.h"

#include "port/pg_bitutils.h"

#include "packed/stream.h"
#include "packed/strings.h"

/* Reading one element decompresses the distinct strings of its block. */
#define MOST_DISTINCT_BYTES ((Size)16 * 1024)

#define BUCKET_BITS 11

/* With fewer repeats than this among the first, a dictionary would not pay. */
#define FIRST_LOOKED_AT 128
#define FEWEST_REPEATS 3

/* The two varints of a string that shares a prefix. */
#define MOST_BYTES_BEFORE_SUFFIX 6

static inline const uint8 *
bytes_of(Datum string)
{
    return (const uint8 *)VARDATA(DatumGetPointer(string));
}

static inline Size
length_of(Datum string)
{
    return VARSIZE(DatumGetPointer(string)) - VARHDRSZ;
}

/* With the length word, so that there are always four bytes. No output depends on it. */
static inline uint32
bucket_of(Datum string)
{
    const uint8 *bytes = (const uint8 *)DatumGetPointer(string);
    Size size = VARSIZE(bytes);
    uint64 hash = size;

    for (Size done = VARHDRSZ; done + 4 < size; done += 4)
        hash = (hash ^ load_uint32(bytes + done)) * UINT64CONST(0x9e3779b97f4a7c15);
    hash = (hash ^ hash >> 32 ^ load_uint32(bytes + size - 4)) * UINT64CONST(0x9e3779b97f4a7c15);
    return (uint32)(hash >> (64 - BUCKET_BITS));
}

static inline bool
are_equal(Datum one, Datum other)
{
    const uint8 *left = (const uint8 *)DatumGetPointer(one);
    const uint8 *right = (const uint8 *)DatumGetPointer(other);
    Size size = VARSIZE(left);

    return size == VARSIZE(right) &&
           load_uint32(left + size - 4) == load_uint32(right + size - 4) &&
           (size <= 8 || memcmp(left, right, size) == 0);
}

void
survey_strings(Survey *survey, const View *view, int32 first, int32 most)
{
    const Datum *slots = (const Datum *)view->slots + first;
    uint16 buckets[1 << BUCKET_BITS] = {0}; /* an entry, counting from 1 */
    Size distinct_bytes = 0;
    Size payload = 0;
    int32 entries = 0;
    int32 dense = 0;
    int32 count = 0;

    for (; count < most && distinct_bytes < MOST_DISTINCT_BYTES && payload < BLOCK_MOST_BYTES;
         count++)
    {
        Datum string = slots[count];
        uint32 bucket;
        int32 entry;

        if (string == (Datum)0)
            continue;
        if (count > 0 && payload + element_payload_size(&view->type, string) > BLOCK_MOST_BYTES)
            break;
        payload += element_payload_size(&view->type, string);
        survey->dense[dense] = string;
        if (dense >= FIRST_LOOKED_AT && dense - entries < FEWEST_REPEATS)
        {
            distinct_bytes += length_of(string);
            entries++;
            dense++;
            continue;
        }
        bucket = bucket_of(string);
        while ((entry = buckets[bucket] - 1) >= 0 && !are_equal(survey->values[entry], string))
            bucket = (bucket + 1) % lengthof(buckets);
        if (entry < 0)
        {
            entry = entries++;
            buckets[bucket] = (uint16)entries;
            survey->values[entry] = string;
            survey->uses[entry] = 0;
            distinct_bytes += length_of(string);
        }
        survey->uses[entry]++;
        survey->entry_of[dense++] = (uint16)entry;
    }
    survey->count = count;
    survey->dense_count = dense;
    survey->payload = payload;
    survey->entries = entries;
}

static inline Size
shared_length(Datum one, Datum other)
{
    Size most = Min(length_of(one), length_of(other));
    Size shared = 0;
    uint64 last;

    for (; shared + 4 <= most; shared += 4)
    {
        uint32 differing =
            load_uint32(bytes_of(one) + shared) ^ load_uint32(bytes_of(other) + shared);

        if (differing != 0)
            return shared + pg_rightmost_one_pos32(differing) / 8;
    }

    /* The last four bytes, of which those that were compared above, or are length words, are
     * shifted out. */
    last =
        (uint64)(load_uint32(bytes_of(one) + most - 4) ^ load_uint32(bytes_of(other) + most - 4)) >>
        8 * (shared + 4 - most);
    return last != 0 ? shared + pg_rightmost_one_pos64(last) / 8 : most;
}

/* By a sample: whether a string starts as the one before it for a good part of its length. */
static bool
have_shared_prefixes(const Datum *strings, int32 count)
{
    Size shared = 0;
    Size total = 0;

    for (int32 i = 1; i < count; i += 7)
    {
        shared += shared_length(strings[i - 1], strings[i]);
        total += length_of(strings[i]) + 3;
    }
    return shared > total / 4;
}

static BlockEncoding
put_each_string(Output *output, const Datum *strings, int32 count, Size payload)
{
    bool are_prefixed = have_shared_prefixes(strings, count);
    uint64 lengths[BLOCK_ELEMENTS];
    uint8 *joined = allocate(payload + (Size)count * MOST_BYTES_BEFORE_SUFFIX);
    uint8 *next = joined;

    for (int32 i = 0; i < count; i++)
    {
        Size shared = are_prefixed && i > 0 ? shared_length(strings[i - 1], strings[i]) : 0;
        Size suffix = length_of(strings[i]) - shared;

        lengths[i] = shared + suffix;
        if (are_prefixed)
            next = store_varint(store_varint(next, (i > 0 ? lengths[i - 1] : 0) - shared), suffix);
        copy_few_bytes(next, bytes_of(strings[i]) + shared, suffix);
        next += suffix;
    }
    if (!are_prefixed)
        put_stream(output, lengths, count);
    put_section(output, joined, next - joined);
    pfree(joined);
    return are_prefixed ? BLOCK_PREFIXES : BLOCK_STRINGS;
}

static void
put_dictionary(Output *output, const Survey *survey)
{
    Datum values[BLOCK_ELEMENTS];
    uint64 indexes[BLOCK_ELEMENTS];
    uint16 ranks[BLOCK_ELEMENTS];
    BlockEncoding inner;
    Size inner_at;

    rank_by_uses(survey->uses, survey->entries, ranks);
    for (int32 entry = 0; entry < survey->entries; entry++)
        values[ranks[entry]] = survey->values[entry];
    for (int32 i = 0; i < survey->dense_count; i++)
        indexes[i] = ranks[survey->entry_of[i]];
    put_varint(output, survey->entries);
    inner_at = output->size;
    put_byte(output, 0);
    inner = put_each_string(output, values, survey->entries, survey->payload);
    output->bytes[inner_at] = (uint8)inner;
    put_stream(output, indexes, survey->dense_count);
}

BlockEncoding
put_strings(Output *output, const Survey *survey)
{
    if (survey->entries > survey->dense_count * 2 / 3)
        return put_each_string(output, survey->dense, survey->dense_count, survey->payload);
    put_dictionary(output, survey);
    return BLOCK_DICTIONARY;
}

/* Opens the section that the strings will point into. */
static Input
take_joined(Input *input, Size most, Strings *strings)
{
    Section section = take_section(input, most);
    Input joined = section_open(&section);
    bool is_copy = section.compressed_size > 0;

    strings->memory = is_copy ? unconstify(uint8 *, section.bytes) : NULL;
    strings->end = is_copy ? joined.end + SECTION_SLACK : input->end;
    return joined;
}

static void
take_plain(Input *input, int32 count, Size most, Strings *strings)
{
    Input joined;

    take_stream(input, count, strings->lengths);
    joined = take_joined(input, most, strings);
    for (int32 i = 0; i < count; i++)
    {
        require(strings->lengths[i] <= most);
        strings->bytes[i] = take_bytes(&joined, strings->lengths[i]);
    }
    require(joined.next == joined.end);
}

/* Both sides have SECTION_SLACK bytes to spare. */
static inline void
copy_with_slack(uint8 *target, const uint8 *source, Size size)
{
    if (likely(size <= SECTION_SLACK))
        memmove(target, source, SECTION_SLACK);
    else
        memcpy(target, source, size);
}

static void
take_prefixed(Input *input, int32 count, Size most, Strings *strings)
{
    Input joined = take_joined(input, most + (Size)count * MOST_BYTES_BEFORE_SUFFIX, strings);
    const uint8 *readable = strings->end;
    void *section = strings->memory;
    uint8 *next = strings->memory = allocate(most + SECTION_SLACK);
    Size length = 0;

    strings->end = next + most + SECTION_SLACK;
    for (int32 i = 0; i < count; i++)
    {
        const uint8 *previous = next - length;
        Size shared = length - take_count(&joined, 0, length);
        Size suffix = take_count(&joined, 0, most);
        const uint8 *bytes = take_bytes(&joined, suffix);

        length = shared + suffix;
        require(length <= most);
        copy_with_slack(next, previous, shared);
        if (likely(readable - bytes >= SECTION_SLACK))
            copy_with_slack(next + shared, bytes, suffix);
        else
            memcpy(next + shared, bytes, suffix);
        strings->bytes[i] = next;
        strings->lengths[i] = length;
        next += length;
        most -= length;
    }
    require(joined.next == joined.end);
    if (section != NULL)
        pfree(section);
}

static void
take_each_string(Input *input, BlockEncoding encoding, int32 count, Size most, Strings *strings)
{
    if (encoding == BLOCK_STRINGS)
        take_plain(input, count, most, strings);
    else if (encoding == BLOCK_PREFIXES)
        take_prefixed(input, count, most, strings);
    else
        refuse_unknown();
}

int32
take_entries(Input *input, int32 count, Size most, Strings *entries)
{
    int32 entry_count = (int32)take_count(input, 1, count);

    take_each_string(input, take_byte(input), entry_count, most, entries);
    return entry_count;
}

void
take_strings(Input *input, BlockEncoding encoding, int32 count, Size most, Strings *strings)
{
    if (encoding == BLOCK_BYTES && count == 1)
    {
        Input sole = take_joined(input, most, strings);

        strings->bytes[0] = sole.next;
        strings->lengths[0] = sole.end - sole.next;
    }
    else
        take_each_string(input, encoding, count, most, strings);
}
