#include "postgres.h"

#include "base/scratch.h"
#include "maps/hash.h"
#include "maps/sorted.h"
#include "maps/tokens.h"

static View
view_of_tokens(const uint32 *tokens, int32 count)
{
    return (View){.type = element_type_lookup(TOKEN_TYPE),
                  .totals.count = count,
                  .lower = 1,
                  .slots = (const char *)tokens};
}

static View
token_of_key(Datum key, MapTraits *traits)
{
    PartHasher keys = key_hasher(traits);
    uint32 *token = allocate(sizeof(uint32));

    *token = hash_part(&keys, (NullableDatum){.value = element_detoast(&traits->type.key, key)});
    return view_of_tokens(token, 1);
}

static View
tokens_of_map(Datum map, MapTraits *traits, bool wants_keys)
{
    Entries entries = unsorted_entries(map, traits);
    PartHasher keys = key_hasher(traits);
    PartHasher values = value_hasher(traits);
    uint32 *tokens = allocate((Size)entries.keys.totals.count * TOKENS_PER_ENTRY * sizeof(uint32));
    int32 count = 0;
    Scratch scratch = scratch_start();

    for (int32 i = 0; i < entries.keys.totals.count; i++)
    {
        uint32 key;

        CHECK_FOR_INTERRUPTS();
        scratch_enter(&scratch);
        key = hash_part(&keys, view_element(&entries.keys, i));
        if (wants_keys)
            tokens[count++] = key;
        tokens[count++] = hash_combine(key, hash_part(&values, view_element(&entries.values, i)));
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
    return view_of_tokens(tokens, count);
}

View
tokens_of(Datum operand, MapTraits *traits, Tokens wanted)
{
    if (wanted == TOKEN_OF_KEY)
        return token_of_key(operand, traits);
    return tokens_of_map(operand, traits, wanted == ALL_TOKENS);
}
