/* Counts memory contexts, and controls how long versions live. */
#include "postgres.h"

#if defined(__linux__) && defined(__GLIBC__)
#define CAN_TRIM
#include <malloc.h>
#include <sys/prctl.h>
#endif

#include "utils/memutils.h"

#include "probe.h"

#define MOST_HELD 256

typedef struct Usage
{
    int32 contexts;
    int64 bytes;
} Usage;

static MemoryContext holder;
static int held_count;
static struct
{
    Oid type;
    Datum value;
} held[MOST_HELD];

static void
add_usage(Usage *usage, MemoryContext context, const char *prefix)
{
    if (strncmp(context->name, prefix, strlen(prefix)) == 0)
    {
        usage->contexts++;
        usage->bytes += (int64)MemoryContextMemAllocated(context, false);
    }
    for (MemoryContext child = context->firstchild; child != NULL; child = child->nextchild)
        add_usage(usage, child, prefix);
}

static Usage
usage_of(const char *prefix)
{
    Usage usage = {0};

    add_usage(&usage, TopMemoryContext, prefix);
    return usage;
}

static MemoryContext
create_context(MemoryContext parent)
{
    return AllocSetContextCreate(parent, "probe", ALLOCSET_SMALL_SIZES);
}

static Datum
new_version_in(MemoryContext context, FunctionCallInfo fcinfo)
{
    MemoryContext previous = MemoryContextSwitchTo(context);
    Exparray *array = new_version(fcinfo);

    MemoryContextSwitchTo(previous);
    return ExparrayGetDatum(array);
}

PROBE(probe_contexts)
{
    PG_RETURN_INT32(usage_of(text_to_cstring(PG_GETARG_TEXT_PP(0))).contexts);
}

PROBE(probe_memory)
{
    PG_RETURN_INT64(usage_of(text_to_cstring(PG_GETARG_TEXT_PP(0))).bytes);
}

PROBE(probe_owned_memory)
{
    PG_RETURN_INT64((int64)MemoryContextMemAllocated(arg_expanded(fcinfo)->eoh_context, true));
}

PROBE(probe_trim_memory)
{
#ifdef CAN_TRIM
    /* With huge pages, resident memory would grow in steps of megabytes. */
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
    malloc_trim(0);
    PG_RETURN_BOOL(true);
#else
    PG_RETURN_BOOL(false);
#endif
}

PROBE(probe_hold)
{
    if (held_count == MOST_HELD)
        elog(ERROR, "too many values are held");
    if (holder == NULL)
        holder = create_context(TopMemoryContext);
    held[held_count].type = get_fn_expr_argtype(fcinfo->flinfo, 0);
    held[held_count].value = new_version_in(holder, fcinfo);
    PG_RETURN_INT32(++held_count);
}

PROBE(probe_held_value)
{
    int32 number = PG_GETARG_INT32(0);

    if (number < 1 || number > held_count)
        elog(ERROR, "no value %d is held", number);
    return MakeExpandedObjectReadOnly(held[number - 1].value, false, -1);
}

PROBE(probe_held)
{
    Datum value = probe_held_value(fcinfo);

    return as_text(held[PG_GETARG_INT32(0) - 1].type, value);
}

PROBE(probe_release)
{
    if (holder != NULL)
        MemoryContextReset(holder);
    held_count = 0;
    PG_RETURN_VOID();
}

PROBE(probe_dispose)
{
    const char *how = text_to_cstring(PG_GETARG_TEXT_PP(1));
    int32 before = usage_of("exparray").contexts;
    MemoryContext parent = create_context(CurrentMemoryContext);
    Datum version = new_version_in(parent, fcinfo);
    MemoryContext own = DatumGetEOHP(version)->eoh_context;

    if (strcmp(how, "fill and delete") == 0)
        MemoryContextAllocZero(own, ALLOCSET_DEFAULT_INITSIZE);

    if (strcmp(how, "delete") == 0 || strcmp(how, "fill and delete") == 0)
        DeleteExpandedObject(version);
    else if (strcmp(how, "delete parent") == 0)
        MemoryContextDelete(parent);
    else if (strcmp(how, "reset parent") == 0)
        MemoryContextReset(parent);
    else if (strcmp(how, "reset") == 0)
    {
        /* The context must go on working as an ordinary one. */
        MemoryContextReset(own);
        MemoryContextAllocZero(own, ALLOCSET_SMALL_INITSIZE / 4);
        MemoryContextDelete(own);
    }
    else
        elog(ERROR, "cannot %s", how);
    PG_RETURN_INT32(usage_of("exparray").contexts - before);
}

PROBE(probe_transfer)
{
    MemoryContext scratch = create_context(CurrentMemoryContext);
    Datum version = new_version_in(scratch, fcinfo);

    if (MemoryContextGetParent(DatumGetEOHP(version)->eoh_context) != scratch)
        elog(ERROR, "the value is not a child of the context that it was made in");
    version = TransferExpandedObject(version, CurrentMemoryContext);
    MemoryContextDelete(scratch);
    return version;
}
