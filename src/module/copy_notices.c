#include "postgres.h"

#include <limits.h>

#include "access/xact.h"
#include "utils/guc.h"
#include "utils/hsearch.h"

#include "base/copies.h"
#include "base/memory.h"
#include "module/copy_notices.h"
#include "module/hidden_data.h"
#include "ownership/plpgsql_plugin.h"

/* A line is reported at its first copy, its hundredth, its ten thousandth, and so on. */
#define REPORT_FACTOR 100

typedef struct Place
{
    const PLpgSQL_function *function; /* NULL outside PL/pgSQL */
    int64 line;
} Place;

typedef struct Tally
{
    Place place;
    uint64 copies;
    uint64 next_report;
} Tally;

/* Each of the client's statements starts from nothing. */
static Tally *
tally_at(Place place)
{
    static HTAB *tallies;
    static TimestampTz statement;
    bool is_known;
    Tally *tally;

    if (tallies != NULL && statement != GetCurrentStatementStartTimestamp())
    {
        hash_destroy(tallies);
        tallies = NULL;
    }
    if (tallies == NULL)
        tallies = hash_create("copies of exparrays", 16,
                              &(HASHCTL){.keysize = sizeof(Place), .entrysize = sizeof(Tally)},
                              HASH_ELEM | HASH_BLOBS);
    statement = GetCurrentStatementStartTimestamp();
    tally = hash_search(tallies, &place, HASH_ENTER, &is_known);
    if (!is_known)
        *tally = (Tally){.place = place, .next_report = 1};
    return tally;
}

static Place
running_place(void)
{
    const PLpgSQL_execstate *frame = plpgsql_innermost_frame();

    if (frame == NULL)
        return (Place){0};
    if (frame->err_var != NULL)
        return (Place){frame->func, frame->err_var->lineno};
    return (Place){frame->func, frame->err_stmt != NULL ? frame->err_stmt->lineno : 0};
}

static const char *
words_for(Place place)
{
    if (place.function == NULL)
        return "a query";
    if (place.line == 0)
        return psprintf("the call or return of %s", place.function->fn_signature);
    return psprintf("%s line %d", place.function->fn_signature, (int)place.line);
}

static void
count_copy(Size size, const char *reason)
{
    Place place = running_place();
    Tally *tally = tally_at(place);

    if (++tally->copies < tally->next_report)
        return;
    tally->next_report *= REPORT_FACTOR;
    ereport(NOTICE, (tally->copies == 1
                         ? errmsg("%s copied an exparray of %zu bytes", words_for(place), size)
                         : errmsg("%s has copied an exparray %llu times, now of %zu bytes",
                                  words_for(place), (unsigned long long)tally->copies, size),
                     errdetail_internal("%s", reason),
                     errhint("See \"Spellings that copy\" in docs/porting.md of exparray. A "
                             "reference (docs/references.md) passes anywhere without a copy.")));
}

/*
 * A copy that gets no notice is not counted either, or a later count would tell of it. The server
 * may flatten a value in a bump context, in which nothing can be freed or resized.
 */
static void
report(Size size, const char *reason)
{
    MemoryContext scratch = small_context_create(CurrentMemoryContext, "exparray notice");
    MemoryContext caller = MemoryContextSwitchTo(scratch);

    if (!may_see_hidden_data())
        count_copy(size, reason);
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
}

static void
assign_least(int bytes, void *extra)
{
    if (bytes >= 0)
        follow_running_queries();
    copy_reports = (CopyReports){bytes < 0 ? SIZE_MAX : (Size)bytes, report};
}

void
define_report_copies(void)
{
    static int setting = -1;

    DefineCustomIntVariable("exparray.report_copies",
                            "Gives a notice when an exparray of at least this size is copied.",
                            "-1 turns the notices off.", &setting, -1, -1, INT_MAX, PGC_USERSET,
                            GUC_UNIT_BYTE, NULL, assign_least, NULL);
}
