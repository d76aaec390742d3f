#include "postgres.h"

#include "utils/lsyscache.h"

#include "call/reading_functions.h"
#include "maps/sorted.h"
#include "references/replace.h"
#include "references/slots.h"

void
refuse_null_reference(void)
{
    ereport(ERROR,
            (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("cannot write to a null reference"),
             errhint("Give the reference a name, such as 'session:NAME' or exparray_new_ref().")));
    pg_unreachable();
}

Replacer
replacer_for(Oid type, Source source)
{
    Replacer replacer = {.type = type, .source = source};

    describe_level(&replacer.level, type);
    return replacer;
}

static Exparray *
version_to_keep(const Replacer *replacer, Datum value)
{
    const Level *level = &replacer->level;

    if (is_expanded(value))
        return take_to_keep(value, &replacer->source);
    if (replacer->source.origin == ORIGIN_VARIABLE && is_plain(value))
        variable_note_waste(value, WASTE_OF_COPY);
    return level->map != NULL ? expand_checked_map(value, level->map)
                              : expand_flat(value, &level->type);
}

void
replace_collection(const Replacer *replacer, NullableDatum reference, NullableDatum value)
{
    if (unlikely(reference.isnull))
        refuse_null_reference();
    slot_replace(reference.value, replacer->type,
                 value.isnull ? NULL : version_to_keep(replacer, behind_indirection(value.value)));
}

SQL_READING_FUNCTION(exparray_store, 1)
{
    FmgrInfo *call = fcinfo->flinfo;

    if (unlikely(call->fn_extra == NULL))
    {
        MemoryContext previous = MemoryContextSwitchTo(call->fn_mcxt);
        Replacer *replacer = palloc(sizeof(Replacer));
        Oid *types;
        int count;

        get_func_signature(call->fn_oid, &types, &count);
        *replacer = replacer_for(types[1], source_of_argument(fcinfo, 1));
        call->fn_extra = replacer;
        MemoryContextSwitchTo(previous);
    }
    replace_collection(call->fn_extra, fcinfo->args[0], fcinfo->args[1]);
    return PG_GETARG_DATUM(0);
}
