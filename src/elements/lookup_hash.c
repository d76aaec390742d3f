/*
 * A value is reduced to words, which are stirred into a state of 64 bits. Which words those are
 * follows from the type's equality function, so a user's own operator class is respected. A type
 * whose equality is not known here gives one word: the result of its own hash function.
 */
#include "postgres.h"

#include <math.h>

#include "access/htup_details.h"
#include "catalog/pg_collation.h"
#include "utils/array.h"
#include "utils/date.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"
#include "utils/multirangetypes.h"
#include "utils/syscache.h"
#include "utils/timestamp.h"

#include "base/numeric_parts.h"
#include "elements/lookup_hash.h"
#include "values/fetch.h"

#define FIRST_STATE UINT64CONST(0x243f6a8885a308d3)
#define WORD_OF_NULL UINT64CONST(0x13198a2e03707344)

/* What the equality of a value depends on, apart from its type. */
typedef struct Rules
{
    Oid collation;
    bool is_key; /* see fields.h */
} Rules;

typedef struct Recipe Recipe;
typedef uint64 (*Stirrer)(uint64 state, Datum value, const Recipe *recipe, Rules rules);

/* How the values of one type are hashed. */
struct Recipe
{
    Oid type;
    uint32 as_of;
    Stirrer stir;
    TypeCacheEntry *entry; /* of the type under any domains */
    bool detoasts;         /* stir needs a full length word */
    const Fields *fields;  /* of a composite */
    MapType parts;         /* an array has only the value */
};

static const Recipe *recipe_for(Oid type);

static inline uint64
stir_word(uint64 state, uint64 word)
{
    uint128 product = (uint128)(state ^ word) * UINT64CONST(0x9e3779b97f4a7c15);

    return (uint64)product ^ (uint64)(product >> 64);
}

static inline uint32
hash_of_state(uint64 state)
{
    return (uint32)stir_word(state, FIRST_STATE);
}

/* The last word may overlap the one before it. */
static pg_attribute_always_inline uint64
stir_bytes(uint64 state, const void *start, Size size)
{
    const uint8 *bytes = start;
    uint64 word = 0;

    state = stir_word(state, size);
    if (size >= sizeof(word))
    {
        for (Size done = 0; done + sizeof(word) < size; done += sizeof(word))
        {
            memcpy(&word, bytes + done, sizeof(word));
            state = stir_word(state, word);
        }
        memcpy(&word, bytes + size - sizeof(word), sizeof(word));
    }
    else if (size >= sizeof(uint32))
    {
        uint32 first;
        uint32 last;

        memcpy(&first, bytes, sizeof(first));
        memcpy(&last, bytes + size - sizeof(last), sizeof(last));
        word = (uint64)first << 32 | last;
    }
    else if (size > 0)
        word = bytes[0] << 16 | bytes[size / 2] << 8 | bytes[size - 1];
    return stir_word(state, word);
}

/* A part of a container may be short, compressed, or expanded. */
static pg_noinline uint64
stir_detoasted(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    ShortCopy room;
    Recipe kept;

    if (has_short_header(value))
        return recipe->stir(state, with_full_header(value, &room), recipe, rules);
    kept = *recipe;
    value = PointerGetDatum(PG_DETOAST_DATUM(value));
    state = kept.stir(state, value, &kept, rules);
    pfree(DatumGetPointer(value));
    return state;
}

static inline uint64
stir_value(uint64 state, NullableDatum value, const Recipe *recipe, Rules rules)
{
    if (value.isnull)
        return stir_word(state, WORD_OF_NULL);
    if (recipe->detoasts && VARATT_IS_EXTENDED(DatumGetPointer(value.value)))
        return stir_detoasted(state, value.value, recipe, rules);
    return recipe->stir(state, value.value, recipe, rules);
}

/* A map can be hashed even if its keys or its values cannot. */
static uint64
stir_own_hash(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    FmgrInfo *function = &recipe->entry->hash_proc_finfo;

    if (!OidIsValid(function->fn_oid))
        return state;
    return stir_word(state, DatumGetUInt32(call_out_1(function, rules.collation, value)));
}

static uint64
stir_int32(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    return stir_word(state, DatumGetInt32(value));
}

static uint64
stir_int64(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    return stir_word(state, DatumGetInt64(value));
}

static uint64
stir_fixed_bytes(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    return stir_bytes(state, DatumGetPointer(value), recipe->entry->typlen);
}

/* These two collations are known to be deterministic without a look at the catalog. */
static uint64
stir_text(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    const char *string = DatumGetPointer(value);

    if (rules.collation != DEFAULT_COLLATION_OID && rules.collation != C_COLLATION_OID)
        return stir_own_hash(state, value, recipe, rules);
    return stir_bytes(state, VARDATA(string), VARSIZE(string) - VARHDRSZ);
}

/* Zero, NaN and the infinities have no digits. */
static uint64
stir_numeric(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    NumericParts parts = numeric_parts(value);

    if (parts.count == 0)
        return stir_word(state, numeric_key(value));
    return stir_bytes(stir_word(state, (int64)parts.weight * 2 + parts.is_negative), parts.digits,
                      parts.count * sizeof(uint16));
}

static uint64
stir_interval(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    uint128 length = length_of_interval(value);

    return stir_word(stir_word(state, (uint64)length), (uint64)(length >> 64));
}

static uint64
stir_jsonb(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    JsonbIterator *iterator = JsonbIteratorInit(&((Jsonb *)DatumGetPointer(value))->root);
    JsonbIteratorToken token;
    JsonbValue item;

    for (int64 turn = 0; (token = JsonbIteratorNext(&iterator, &item, false)) != WJB_DONE; turn++)
    {
        check_interrupts_at(turn);
        if (token != WJB_KEY && token != WJB_VALUE && token != WJB_ELEM)
            state = stir_word(state, token);
        else if (item.type == jbvString)
            state = stir_bytes(state, item.val.string.val, item.val.string.len);
        else if (item.type == jbvNumeric)
            state = stir_value(state, (NullableDatum){.value = NumericGetDatum(item.val.numeric)},
                               recipe_for(NUMERICOID), rules);
        else
            state = stir_word(state, WORD_OF_NULL + (item.type == jbvBool) +
                                         (item.type == jbvBool && item.val.boolean));
    }
    return state;
}

static uint64 stir_inner_fields(uint64 state, const Fields *fields, Datum composite, bool is_key);

/* What is common is stirred here, and the rest by its recipe. */
static pg_attribute_always_inline uint64
stir_field(uint64 state, const Field *field, Datum value, bool is_key)
{
    if (field->kind == FIELD_NUMBER)
        return stir_word(state, rank_of_field(field, value));
    if (field->kind == FIELD_BYTES || field->kind == FIELD_COLLATED)
    {
        Datum plain =
            has_bytes_at_hand(field, value) ? value : PointerGetDatum(PG_DETOAST_DATUM(value));
        Bytes bytes = bytes_of_field(field, plain);

        state = stir_bytes(state, bytes.start, bytes.length);
        if (unlikely(plain != value))
            pfree(DatumGetPointer(plain));
        return state;
    }
    if (field->kind == FIELD_COMPOSITE)
        return stir_inner_fields(state, field->inner, value, is_key);
    if (field->kind == FIELD_ENUM)
        return stir_word(state, DatumGetObjectId(value));
    return stir_value(state, (NullableDatum){.value = value}, recipe_for(field->operators->type_id),
                      (Rules){is_key ? C_COLLATION_OID : field->collation, is_key});
}

static pg_attribute_always_inline uint64
stir_fields(uint64 state, const Fields *fields, Datum composite, bool is_key)
{
    Datum whole = walkable(fields, composite);
    FieldWalk walk = walk_of(whole);

    for (int i = 0; i < fields->count; i++)
    {
        const Field *field = &fields->each[i];
        NullableDatum part = walk_next(&walk, fields, i);

        if (likely(field->kind != FIELD_DROPPED))
            state = part.isnull ? stir_word(state, WORD_OF_NULL)
                                : stir_field(state, field, part.value, is_key);
    }
    if (unlikely(whole != composite))
        pfree(DatumGetPointer(whole));
    return state;
}

static uint64
stir_inner_fields(uint64 state, const Fields *fields, Datum composite, bool is_key)
{
    ShortCopy room;

    check_stack_depth();
    return stir_fields(state, fields, aligned_field(composite, &room), is_key);
}

static uint64
stir_composite(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    return stir_inner_fields(state, recipe->fields, value, rules.is_key);
}

static uint64
stir_array(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    ArrayType *array = (ArrayType *)DatumGetPointer(value);
    ElementType type = recipe->parts.value;
    Recipe element = *recipe_for(type.oid);
    int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    const uint8 *present = ARR_NULLBITMAP(array);
    const char *next = ARR_DATA_PTR(array);

    /* The lower bounds follow the lengths. */
    state = stir_bytes(state, ARR_DIMS(array), 2 * sizeof(int) * ARR_NDIM(array));
    for (int i = 0; i < count; i++)
    {
        NullableDatum item = {.isnull = present != NULL && (present[i / 8] >> i % 8 & 1) == 0};

        CHECK_FOR_INTERRUPTS();
        if (!item.isnull)
        {
            item.value = fetch_att(next, type.by_value, type.length);
            next += element_align(&type, type.length > 0 ? (Size)type.length : VARSIZE_ANY(next));
        }
        state = stir_value(state, item, &element, (Rules){.collation = rules.collation});
    }
    return state;
}

static uint64
stir_bound(uint64 state, const RangeBound *bound, const TypeCacheEntry *range)
{
    return stir_value(
        stir_word(state, bound->inclusive), (NullableDatum){bound->val, bound->infinite},
        recipe_for(range->rngelemtype->type_id), (Rules){.collation = range->rng_collation});
}

static uint64
stir_range(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    TypeCacheEntry *range = recipe->entry;
    RangeBound lower;
    RangeBound upper;
    bool is_empty;

    check_stack_depth();
    range_deserialize(range, (RangeType *)DatumGetPointer(value), &lower, &upper, &is_empty);
    if (is_empty)
        return stir_word(state, 0);
    return stir_bound(stir_bound(state, &lower, range), &upper, range);
}

static uint64
stir_multirange(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    const MultirangeType *ranges = (MultirangeType *)DatumGetPointer(value);
    TypeCacheEntry *range = recipe->entry->rngtype;

    check_stack_depth();
    state = stir_word(state, ranges->rangeCount);
    for (uint32 i = 0; i < ranges->rangeCount; i++)
    {
        RangeBound lower;
        RangeBound upper;

        CHECK_FOR_INTERRUPTS();
        multirange_get_bounds(range, ranges, i, &lower, &upper);
        state = stir_bound(stir_bound(state, &lower, range), &upper, range);
    }
    return state;
}

static uint64
stir_exparray(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    ElementType type = recipe->parts.value;
    Recipe element = *recipe_for(type.oid);
    Reader reader;

    check_stack_depth();
    reader_open_front(&reader, value, &type);
    state = stir_word(state, reader.count > 0 ? (uint64)reader.lower << 32 | reader.count : 0);
    for (int32 i = 0; i < reader.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        state = stir_value(state, reader_element(&reader, i), &element,
                           (Rules){.collation = rules.collation});
    }
    reader_close(&reader);
    return state;
}

/* The entries are added up, since a map from before some DDL may have them in another order. */
static uint64
stir_map(uint64 state, Datum value, const Recipe *recipe, Rules rules)
{
    MapType type = recipe->parts;
    Recipe keys = *recipe_for(type.key.oid);
    Recipe values = *recipe_for(type.value.oid);
    uint64 sum = 0;
    FlatMap map;
    bool was_packed;

    check_stack_depth();
    was_packed = map_open_unpacked(&map, &type, DatumGetPointer(value));
    for (int32 i = 0; i < map.keys.reader.count; i++)
    {
        NullableDatum part;
        uint64 entry;

        CHECK_FOR_INTERRUPTS();
        part.value = flat_get(&map.keys.reader, i, &part.isnull);
        entry = stir_value(FIRST_STATE, part, &keys, (Rules){C_COLLATION_OID, true});
        part.value = flat_get(&map.values.reader, i, &part.isnull);
        entry = stir_value(entry, part, &values, (Rules){.collation = values.entry->typcollation});
        sum += stir_word(entry, FIRST_STATE);
    }
    if (was_packed)
        map_free_unpacked(&map);
    return stir_word(state, sum);
}

/* By address, so that a user's type that borrows one of these functions is served too. */
static Stirrer
stirrer_for(PGFunction equality)
{
    static const struct
    {
        PGFunction equality;
        Stirrer stir;
    } known[] = {
        {int4eq, stir_int32},         {date_eq, stir_int32},
        {int8eq, stir_int64},         {time_eq, stir_int64},
        {timestamp_eq, stir_int64},   {pg_lsn_eq, stir_int64},
        {xid8eq, stir_int64},         {timetz_eq, stir_fixed_bytes},
        {uuid_eq, stir_fixed_bytes},  {aclitem_eq, stir_fixed_bytes},
        {texteq, stir_text},          {numeric_eq, stir_numeric},
        {interval_eq, stir_interval}, {jsonb_eq, stir_jsonb},
        {record_eq, stir_composite},  {array_eq, stir_array},
        {range_eq, stir_range},       {multirange_eq, stir_multirange},
    };

    for (Size i = 0; i < lengthof(known); i++)
        if (known[i].equality == equality)
            return known[i].stir;
    return stir_own_hash;
}

/* A dropped type's OID can pass to another type. */
static inline uint32
changes_so_far(void)
{
    return type_changes.all + pg_type_changes;
}

static pg_noinline void
learn_recipe(Recipe *place, Oid type)
{
    Recipe recipe = {.type = type, .as_of = changes_so_far()};
    Oid base;
    Oid element;

    watch_pg_type();
    base = getBaseType(type);
    recipe.entry =
        lookup_type_cache(base, DEFAULT_OPERATORS | NEEDS_EQUALITY | TYPECACHE_HASH_PROC_FINFO |
                                    TYPECACHE_RANGE_INFO | TYPECACHE_MULTIRANGE_INFO);
    recipe.stir = OidIsValid(recipe.entry->eq_opr) ? stirrer_for(recipe.entry->eq_opr_finfo.fn_addr)
                                                   : stir_own_hash;

    /* anyarray has the equality of arrays, but no element type. */
    if (recipe.stir == stir_array && !OidIsValid(recipe.entry->typelem))
        recipe.stir = stir_own_hash;
    else if (recipe.stir == stir_composite)
        recipe.fields = fields_of(base, false);
    else if (recipe.stir == stir_array)
        recipe.parts.value = element_type_lookup(recipe.entry->typelem);
    else if (OidIsValid(element = exparray_element_of(base)))
    {
        recipe.stir = stir_exparray;
        recipe.parts.value = element_type_lookup(element);
    }
    else if (is_ordered_by_entries(base))
    {
        recipe.stir = stir_map;
        recipe.parts = map_type_lookup(map_parts_of(base));
    }
    recipe.detoasts = recipe.entry->typlen == -1 && recipe.stir != stir_own_hash;
    *place = recipe;
}

/* The next call may overwrite the result, so a container copies what it needs beforehand. */
static inline const Recipe *
recipe_for(Oid type)
{
    static Recipe recent[64][2];
    Recipe *pair = recent[type % lengthof(recent)];
    Recipe *recipe = pair[1].type == type ? &pair[1] : &pair[0];

    if (unlikely(recipe->type != type || recipe->as_of != changes_so_far()))
    {
        if (recipe->type != type)
            pair[1] = pair[0];
        learn_recipe(recipe, type);
    }
    return recipe;
}

static uint32
hash_float(float8 number)
{
    uint64 bits;

    /* The two zeros are equal, and so are all NaNs. */
    if (number == 0 || isnan(number))
        return isnan(number) ? 1 : 0;
    memcpy(&bits, &number, sizeof(bits));
    return hash_word(bits);
}

static uint32
hash_plain_bytes(const ElementType *type, Datum value)
{
    const char *bytes = DatumGetPointer(value);

    if (type->by_value)
        return hash_word(type->length == 4 ? DatumGetInt32(value) : DatumGetChar(value));
    if (element_is_varlena(type))
        return hash_of_state(stir_bytes(FIRST_STATE, VARDATA(bytes), VARSIZE(bytes) - VARHDRSZ));
    return hash_of_state(stir_bytes(FIRST_STATE, bytes, type->length));
}

uint32
hash_other_value(const Comparer *comparer, Datum value)
{
    const ElementTraits *element = comparer->element;

    if (comparer->kernel == KERNEL_INT16)
        return hash_word(DatumGetInt16(value));
    if (comparer->kernel == KERNEL_FLOAT32)
        return hash_float(DatumGetFloat4(value));
    if (comparer->kernel == KERNEL_FLOAT64)
        return hash_float(DatumGetFloat8(value));
    CHECK_FOR_INTERRUPTS();
    if (comparer->is_bytewise)
        return hash_plain_bytes(&element->type, value);
    if (element->field.kind == FIELD_COMPOSITE)
        return hash_of_state(
            stir_fields(FIRST_STATE, element->field.inner, value, element->is_key));
    return hash_of_state(stir_field(FIRST_STATE, &element->field, value, false));
}
