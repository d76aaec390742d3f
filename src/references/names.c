#include "postgres.h"

#include "common/pg_prng.h"
#include "mb/pg_wchar.h"
#include "storage/proc.h"
#include "utils/builtins.h"

#include "base/prefix.h"
#include "references/names.h"

#define SESSION_PREFIX "session:"
#define TRANSACTION_PREFIX "transaction:"
#define NEW_PREFIX "new:"

/* The text may be a whole collection's. */
#define LONGEST_QUOTED 60

/*
 * A new name is NEW_PREFIX, the stamp of its transaction, a colon and a number. The stamp is
 * random, so a name that was stored in a table cannot come to mean a collection in another session.
 */
static struct
{
    LocalTransactionId transaction;
    char prefix[sizeof(NEW_PREFIX "0123456789abcdef:")];
    uint64 count;
} issued;

static bool
has_name_after(const char *text, const char *prefix)
{
    const char *rest = after_prefix(text, prefix);

    return rest != NULL && *rest != '\0';
}

static bool
is_new_name(const char *text)
{
    int length = 0;

    (void)sscanf(text, NEW_PREFIX "%*16[0-9a-f]:%*20[0-9]%n", &length);
    return length > 0 && text[length] == '\0';
}

static Datum
read_name(const char *text, Node *errors)
{
    int length = (int)strlen(text);

    if (has_name_after(text, SESSION_PREFIX) || has_name_after(text, TRANSACTION_PREFIX) ||
        is_new_name(text))
        return CStringGetTextDatum(text);
    ereturn(errors, (Datum)0,
            (errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
             errmsg("invalid name for a reference: \"%.*s%s\"",
                    pg_mbcliplen(text, length, LONGEST_QUOTED), text,
                    length > LONGEST_QUOTED ? "..." : ""),
             errdetail("A name is session:NAME or transaction:NAME, or comes from "
                       "exparray_new_ref()."),
             errhint("To replace the collection behind a reference q, write q[:] := value.")));
}

bool
lasts_for_session(ReferenceName name)
{
    char *text = pnstrdup(name.bytes, name.length);
    bool is_for_session = has_name_after(text, SESSION_PREFIX);

    if (!is_for_session && !has_name_after(text, TRANSACTION_PREFIX) &&
        (issued.transaction != MY_LOCAL_TRANSACTION || after_prefix(text, issued.prefix) == NULL))
        ereport(ERROR, (errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                        errmsg("reference \"%s\" belongs to another transaction", text),
                        errhint("To keep a collection after a commit, name it session:NAME.")));
    pfree(text);
    return is_for_session;
}

SQL_FUNCTION(exparray_new_ref)
{
    if (issued.transaction != MY_LOCAL_TRANSACTION)
    {
        snprintf(issued.prefix, sizeof(issued.prefix),
                 NEW_PREFIX "%016llx:", (unsigned long long)pg_prng_uint64(&pg_global_prng_state));
        issued.transaction = MY_LOCAL_TRANSACTION;
    }
    return CStringGetTextDatum(psprintf("%s" UINT64_FORMAT, issued.prefix, ++issued.count));
}

SQL_FUNCTION(exparray_ref_in)
{
    return read_name(PG_GETARG_CSTRING(0), fcinfo->context);
}

SQL_FUNCTION(exparray_ref_out)
{
    return textout(fcinfo);
}

SQL_FUNCTION(exparray_ref_recv)
{
    return read_name(TextDatumGetCString(textrecv(fcinfo)), NULL);
}

SQL_FUNCTION(exparray_ref_send)
{
    return textsend(fcinfo);
}
