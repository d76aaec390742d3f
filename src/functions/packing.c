/*
 * The modifiers "packed" and "plain", and their cast. The cast runs on every assignment to a
 * variable of such a type too, so it only marks an expanded value with the form that flattening
 * will give it.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/tuplestore.h"

#include "call/stored_type.h"
#include "maps/sorted.h"
#include "packed/block.h"

SQL_FUNCTION(exparray_typmod_in)
{
    Datum *words;
    int count;

    deconstruct_array(PG_GETARG_ARRAYTYPE_P(0), CSTRINGOID, -2, false, TYPALIGN_CHAR, &words, NULL,
                      &count);
    if (count == 1 && pg_strcasecmp(DatumGetCString(words[0]), "packed") == 0)
        PG_RETURN_INT32(MODIFIER_PACKED);
    if (count == 1 && pg_strcasecmp(DatumGetCString(words[0]), "plain") == 0)
        PG_RETURN_INT32(MODIFIER_PLAIN);
    ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("invalid type modifier for an exparray or a map"),
                    errhint("There are \"packed\" and \"plain\", as in exparray_int8(packed). For "
                            "elements of a limited length, use a domain.")));
    pg_unreachable();
}

SQL_FUNCTION(exparray_typmod_out)
{
    int32 modifier = PG_GETARG_INT32(0);

    PG_RETURN_CSTRING(pstrdup(modifier == MODIFIER_PACKED  ? "(packed)"
                              : modifier == MODIFIER_PLAIN ? "(plain)"
                                                           : ""));
}

static bool
is_packed_anywhere(Datum value)
{
    return is_stored(value) ? stored_is_packed(value)
                            : is_plain(value) && has_packed_format(bytes_of_plain(value));
}

static Exparray *
expanded(const CallSite *site, Datum value)
{
    return site->map != NULL ? expand_checked_map(value, site->map)
                             : expand_flat(value, &site->element.type);
}

/* As exparray_share does, so that the next assignment of this variable copies nothing. */
static Exparray *
expanded_for_variable(const CallSite *site, Datum value)
{
    want_in_variables(value);
    return expanded(site, value);
}

SQL_FUNCTION(exparray_with_modifier)
{
    CallSite *site = call_site(fcinfo, 0);
    Operand *operand = &site->operands[0];
    Datum value = PG_GETARG_DATUM(0);
    int32 modifier = PG_GETARG_INT32(1);
    bool packs = modifier == MODIFIER_PACKED;
    StoredType type = stored_type_of(site);
    Exparray *array;

    if (!packs && modifier != MODIFIER_PLAIN)
        return form_to_store(value, &type, modifier);
    if (is_expanded(value))
        array = take_to_keep(value, &operand->source);
    else if (operand->source.origin == ORIGIN_VARIABLE &&
             VARSIZE_ANY(DatumGetPointer(value)) > SHORT_VALUE_SIZE)
        array = expanded_for_variable(site, value);
    else if (is_packed_anywhere(value) == packs)
        return value;
    else if (operand->source.is_for_variable)
        array = expanded(site, value);
    else
        return form_to_store(value, &type, modifier);
    if (packs)
        array->is_packed = true;
    else
        version_unmark_packed(array);
    return as_result(fcinfo, array);
}

/* The parts of a value that have one encoding. */
typedef struct Share
{
    const char *encoding;
    int32 blocks;
    int64 bytes;
} Share;

static List *
with_block(List *shares, const char *encoding, int32 blocks, Size bytes)
{
    Share *share = NULL;
    ListCell *cell;

    foreach (cell, shares)
        if (strcmp(((Share *)lfirst(cell))->encoding, encoding) == 0)
            share = lfirst(cell);
    if (share == NULL)
        shares = lappend(shares, share = palloc0(sizeof(Share)));
    *share = (Share){encoding, share->blocks + blocks, share->bytes + (int64)bytes};
    return shares;
}

/* Without a name, each block counts for its own encoding. */
static List *
with_blocks(List *shares, const PackedReader *reader, const char *name)
{
    for (int32 number = 0; number < reader->block_count; number++)
    {
        PackedBlock block = packed_block(reader, number);

        CHECK_FOR_INTERRUPTS();
        shares = with_block(
            shares,
            name != NULL ? name : block_encoding_name(block.bytes, reader->type, block.count), 1,
            block.bytes.end - block.bytes.next);
    }
    return shares;
}

static List *
shares_of_packed(const void *image, const ElementType *type)
{
    PackedReader reader;
    PackedParts parts;

    packed_open_image(&reader, type, image);
    if (reader.is_short)
        return with_block(NIL, "short", 0, reader.size);
    if (!reader.has_dictionary)
        return with_blocks(with_block(NIL, "header", 0, reader.blocks_offset), &reader, NULL);
    parts = packed_parts(&reader);
    return with_blocks(with_blocks(with_block(NIL, "header", 0, parts.indexes.blocks_offset),
                                   &parts.indexes, "indexes"),
                       &parts.entries, NULL);
}

SQL_FUNCTION(exparray_storage)
{
    const ReturnSetInfo *rows = (const ReturnSetInfo *)fcinfo->resultinfo;
    const ElementType *type = arg_type(fcinfo, 0);
    const void *image = PG_DETOAST_DATUM(PG_GETARG_DATUM(0));
    bool is_format_2 = is_packed(PointerGetDatum(image));
    ListCell *cell;

    fetch_bounds(PointerGetDatum(image), type);
    InitMaterializedSRF(fcinfo, 0);
    foreach (cell, is_format_2 ? shares_of_packed(image, type)
                               : with_block(NIL, "plain", 0, VARSIZE(image)))
    {
        const Share *share = lfirst(cell);

        tuplestore_putvalues(rows->setResult, rows->setDesc,
                             (Datum[]){Int32GetDatum(1 + is_format_2),
                                       CStringGetTextDatum(share->encoding),
                                       Int32GetDatum(share->blocks), Int64GetDatum(share->bytes)},
                             (bool[]){false, false, false, false});
    }
    return (Datum)0;
}
