#include "postgres.h"

#include "access/xact.h"
#include "utils/builtins.h"
#include "utils/resowner.h"

#include "catalog/own_objects.h"
#include "declare/each_type.h"

/* Each failed try takes another session's DROP, committed in the middle of it. */
#define TRIES 5

/* The error, after undoing the try, or NULL. */
static ErrorData *
try_action(TypeAction action, Oid type, const void *argument)
{
    MemoryContext context = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    ErrorData *volatile error = NULL;

    /* A subtransaction cannot change the catalogs while its parent's changes are still unseen. */
    CommandCounterIncrement();
    BeginInternalSubTransaction(NULL);
    MemoryContextSwitchTo(context);
    PG_TRY();
    {
        if (is_collection_if_exists(type))
            action(type, argument);
        ReleaseCurrentSubTransaction();
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(context);
        error = CopyErrorData();
        FlushErrorState();
        RollbackAndReleaseCurrentSubTransaction();
    }
    PG_END_TRY();
    MemoryContextSwitchTo(context);
    CurrentResourceOwner = owner;
    return error;
}

/*
 * Locking every type that an action looks at would make unrelated commands wait for each other. So
 * one may be dropped meanwhile, and the server's look-ups then fail.
 */
static ErrorData *
try_repeatedly(TypeAction action, Oid type, const void *argument)
{
    ErrorData *error;

    for (int tries = 1; (error = try_action(action, type, argument)) != NULL; tries++)
        if (tries == TRIES || (error->sqlerrcode != ERRCODE_UNDEFINED_OBJECT &&
                               error->sqlerrcode != ERRCODE_INTERNAL_ERROR))
            break;
    return error;
}

void
for_each_type(const List *types, TypeAction action, const void *argument)
{
    const ListCell *cell;
    ErrorData *error;

    foreach (cell, types)
        if ((error = try_repeatedly(action, lfirst_oid(cell), argument)) != NULL)
            ReThrowError(error);
}

void
for_each_type_or_warn(const List *types, TypeAction action, const void *argument)
{
    const ListCell *cell;

    foreach (cell, types)
    {
        ErrorData *error = try_repeatedly(action, lfirst_oid(cell), argument);

        if (error == NULL)
            continue;
        if (ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_OPERATOR_INTERVENTION)
            ReThrowError(error);
        ereport(WARNING,
                (errcode(error->sqlerrcode),
                 errmsg("could not bring type %s up to date: %s",
                        format_type_extended(lfirst_oid(cell), -1, FORMAT_TYPE_ALLOW_INVALID),
                        error->message),
                 errhint("A superuser can do that with exparray_update_types().")));
    }
}
