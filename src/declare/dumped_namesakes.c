#include "postgres.h"

#include "access/table.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "base/restoring.h"
#include "catalog/dependents.h"
#include "catalog/types.h"
#include "declare/created_object.h"
#include "declare/dumped_namesakes.h"
#include "declare/extensions.h"

/* Of ObjectAddress: our objects that the dump has tried to create. */
static List *contested;

static bool
is_ours(const ObjectAddress *object)
{
    Oid extension = getExtensionOfObject(object->classId, object->objectId);

    return OidIsValid(extension) &&
           (is_bundle(extension) || extension == get_extension_oid("exparray", true) ||
            extension == get_extension_oid("exparray_compat", true));
}

static void
remember(Oid catalog, Oid oid)
{
    MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);
    ObjectAddress *object = palloc(sizeof(ObjectAddress));

    ObjectAddressSet(*object, catalog, oid);
    contested = lappend(contested, object);
    MemoryContextSwitchTo(caller);
}

/* Nothing is built on a cast, and no statement alters one. */
static void
remember_if_contested(const Node *statement)
{
    List *name = created_name(statement);
    ObjectAddress object =
        name != NIL ? (ObjectAddress){TypeRelationId, type_named(makeTypeNameFromNameList(name)), 0}
                    : created_object(statement);

    if (!OidIsValid(object.objectId) || object.classId == CastRelationId || !is_ours(&object))
        return;
    remember(object.classId, object.objectId);
    if (object.classId == TypeRelationId)
        remember(TypeRelationId, get_array_type(object.objectId));
}

/* An update of a row moves it. */
static uint64
place_of_row(const ObjectAddress *object)
{
    Relation catalog = table_open(object->classId, AccessShareLock);
    HeapTuple row = get_catalog_object_by_oid(catalog, get_object_attnum_oid(object->classId),
                                              object->objectId);

    table_close(catalog, AccessShareLock);
    return row == NULL ? 0
                       : (uint64)ItemPointerGetBlockNumber(&row->t_self) << 16 |
                             ItemPointerGetOffsetNumber(&row->t_self);
}

/* Changes when one of them is altered, or gains a dependent. */
static uint64
state_of_contested(void)
{
    uint64 state = 0;
    ListCell *cell;

    foreach (cell, contested)
    {
        const ObjectAddress *object = lfirst(cell);

        state = hash_combine64(hash_combine64(state, place_of_row(object)),
                               list_length(all_dependents_of(object->classId, object->objectId)));
    }
    return state != NOT_WATCHED ? state : 1;
}

/* pg_upgrade creates the members of an extension itself. */
uint64
watch_namesakes(const Node *statement)
{
    if (!is_restoring_dump() || IsBinaryUpgrade || creating_extension || !IsTransactionState() ||
        !superuser() || IsA(statement, CreateExtensionStmt) || IsA(statement, TransactionStmt))
        return NOT_WATCHED;
    remember_if_contested(statement);
    return contested != NIL ? state_of_contested() : NOT_WATCHED;
}

void
refuse_change_to_namesakes(uint64 before)
{
    if (before == NOT_WATCHED)
        return;
    CommandCounterIncrement();
    if (state_of_contested() != before)
        ereport(ERROR,
                (errcode(ERRCODE_DUPLICATE_OBJECT),
                 errmsg("statement is about an object of the dump that could not be restored"),
                 errdetail("An object of exparray has its name."),
                 errhint("Rename it in the database that was dumped.")));
}
