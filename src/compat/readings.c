/* No catalog says which settings an input function heeds, so the literal is read under several. */
#include "postgres.h"

#include "access/xact.h"
#include "fmgr.h"
#include "utils/lsyscache.h"
#include "utils/resowner.h"

#include "catalog/types.h"
#include "compat/readings.h"
#include "elements/literals.h"

#define TRIALS 3

/* In place of a trial's number. */
#define OWN_SETTINGS (-1)

/* The first two zones are never on the same day. Only the locale C is sure to exist. */
static const struct
{
    const char *name;
    const char *values[TRIALS];
} settings[] = {
    {"DateStyle", {"ISO, MDY", "ISO, DMY", "ISO, YMD"}},
    {"TimeZone", {"-12", "14", "0"}},
    {"timezone_abbreviations", {"Default", "Australia", "India"}},
    {"IntervalStyle", {"postgres", "sql_standard", "postgres"}},
    {"lc_monetary", {"C", "C", "C"}},
    {"xmloption", {"content", "document", "content"}},
    {"search_path", {"", "", ""}},
};

/* The value is printed by the session's own settings, so that equal values print alike. */
static char *
read_and_print(const char *literal, Oid type, int trial)
{
    int level = NewGUCNestLevel();
    Oid function;
    Oid parameter;
    bool is_varlena;
    Datum value;

    for (Size i = 0; trial != OWN_SETTINGS && i < lengthof(settings); i++)
        set_config_option(settings[i].name, settings[i].values[trial], PGC_USERSET, PGC_S_SESSION,
                          GUC_ACTION_SAVE, true, 0, false);
    literals_begin();
    getTypeInputInfo(type, &function, &parameter);
    value = OidInputFunctionCall(function, pstrdup(literal), parameter, -1);
    AtEOXact_GUC(true, level);
    getTypeOutputInfo(type, &function, &is_varlena);
    return OidOutputFunctionCall(function, value);
}

/* NULL if the literal cannot be read. The subtransaction undoes what a domain's check may write. */
static const char *
reading_in(const char *literal, Oid type, int trial)
{
    MemoryContext context = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    const char *volatile reading = NULL;
    ErrorData *volatile error = NULL;

    BeginInternalSubTransaction(NULL);
    MemoryContextSwitchTo(context);
    PG_TRY();
    {
        reading = read_and_print(literal, type, trial);
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(context);
        error = CopyErrorData();
        FlushErrorState();
    }
    PG_END_TRY();
    RollbackAndReleaseCurrentSubTransaction();
    MemoryContextSwitchTo(context);
    CurrentResourceOwner = owner;
    if (error != NULL && (error->sqlerrcode == ERRCODE_QUERY_CANCELED ||
                          ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_INSUFFICIENT_RESOURCES))
        ReThrowError(error);
    return reading;
}

bool
reading_depends_on_settings(const char *literal, Oid type)
{
    const char *own;

    if (!type_reading_can_change(type))
        return false;
    own = reading_in(literal, type, OWN_SETTINGS);
    for (int trial = 0; trial < TRIALS; trial++)
    {
        const char *other = reading_in(literal, type, trial);

        if (own == NULL || other == NULL ? own != other : strcmp(own, other) != 0)
            return true;
    }
    return false;
}
