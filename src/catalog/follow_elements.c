/*
 * Keeps a declared type in step with its element. Built-in arrays share operator classes, which the
 * server hides from an array whose element cannot support them. Each of ours has its own, so:
 *
 * - A class is the default, and = can merge or hash, only while the element is able to.
 * - A class does not depend on its types directly, since the server would then refuse to alter the
 *   element. It still depends on them through its functions.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/transam.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/indexing.h"
#include "catalog/pg_am.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "commands/event_trigger.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/resowner.h"
#include "utils/syscache.h"

#include "catalog/types.h"
#include "core/server_version.h"

/* Each failed try takes another session's DROP, committed in the middle of it. */
#define TRIES 5

/* Made by exparray_create_type, which names it as it names the input function. */
static bool
is_declared_class(const FormData_pg_opclass *class)
{
    Oid element = class->opcintype >= FirstNormalObjectId ? exparray_element_of(class->opcintype)
                                                          : InvalidOid;
    Oid input;
    Oid unused;
    const char *input_name;

    if (!OidIsValid(element) || (element < FirstNormalObjectId && !type_can_change(element)))
        return false;
    getTypeInputInfo(class->opcintype, &input, &unused);
    input_name = get_func_name(input);
    return input_name != NULL &&
           strcmp(NameStr(class->opcname),
                  psprintf("%.*s_ops", (int)(strlen(input_name) - strlen("_in")), input_name)) == 0;
}

static void
update_row(Oid catalog, HeapTuple row)
{
    Relation relation = table_open(catalog, RowExclusiveLock);

    CatalogTupleUpdate(relation, &row->t_self, row);
    table_close(relation, RowExclusiveLock);
    CommandCounterIncrement();
}

static void
set_join_method(const FormData_pg_opclass *class, bool is_able)
{
    bool is_hash = class->opcmethod == HASH_AM_OID;
    Oid equality = get_opfamily_member(class->opcfamily, class->opcintype, class->opcintype,
                                       is_hash ? HTEqualStrategyNumber : BTEqualStrategyNumber);
    HeapTuple row = SearchSysCacheCopy1(OPEROID, ObjectIdGetDatum(equality));
    Form_pg_operator operator_row;

    if (!HeapTupleIsValid(row))
        return;
    operator_row = (Form_pg_operator)GETSTRUCT(row);
    *(is_hash ? &operator_row->oprcanhash : &operator_row->oprcanmerge) = is_able;
    update_row(OperatorRelationId, row);
}

static bool
is_out_of_step(const FormData_pg_opclass *class)
{
    Oid element = exparray_element_of(class->opcintype);
    Abilities can;

    if (class->opcmethod == GIN_AM_OID || !type_can_change(element))
        return false;
    can = type_abilities(element);
    if (class->opcmethod == HASH_AM_OID ? can.hash : can.ordered)
        return !class->opcdefault &&
               !OidIsValid(GetDefaultOpClass(class->opcintype, class->opcmethod));
    return class->opcdefault;
}

/* Looks again under a lock, since another session may have just done the same. */
static void
bring_into_step(Oid oid)
{
    HeapTuple row;
    Form_pg_opclass class;

    LockDatabaseObject(OperatorClassRelationId, oid, 0, ShareUpdateExclusiveLock);
    row = SearchSysCacheCopy1(CLAOID, ObjectIdGetDatum(oid));
    class = HeapTupleIsValid(row) ? (Form_pg_opclass)GETSTRUCT(row) : NULL;
    if (class == NULL || !is_out_of_step(class))
    {
        /* Keeping it could deadlock with that session's next change. */
        UnlockDatabaseObject(OperatorClassRelationId, oid, 0, ShareUpdateExclusiveLock);
        return;
    }
    class->opcdefault = !class->opcdefault;
    update_row(OperatorClassRelationId, row);
    set_join_method(class, class->opcdefault);
}

/* The server looks inside built-in arrays for this, but not inside ours. */
static void
refuse_self_containment(Oid type)
{
    Oid composite = part_that_came_to_hold_itself(type);

    if (OidIsValid(composite))
        ereport(ERROR, (errcode(ERRCODE_INVALID_TABLE_DEFINITION),
                        errmsg("composite type %s cannot be made a member of itself",
                               format_type_be(composite))));
}

static List *
declared_classes(void)
{
    Relation classes = table_open(OperatorClassRelationId, AccessShareLock);
    SysScanDesc scan = systable_beginscan(classes, InvalidOid, false, NULL, 0, NULL);
    List *declared = NIL;
    HeapTuple row;

    while (HeapTupleIsValid(row = systable_getnext(scan)))
        if (is_declared_class((Form_pg_opclass)GETSTRUCT(row)))
            declared = lappend(declared, GETSTRUCT(heap_copytuple(row)));
    systable_endscan(scan);
    table_close(classes, AccessShareLock);
    return declared;
}

static void
follow_elements_once(bool has_new_fields)
{
    ListCell *cell;

    foreach (cell, declared_classes())
    {
        const FormData_pg_opclass *class = lfirst(cell);

        if (has_new_fields)
            refuse_self_containment(class->opcintype);
        deleteDependencyRecordsForClass(OperatorClassRelationId, class->oid, TypeRelationId,
                                        DEPENDENCY_NORMAL);
        CommandCounterIncrement();
        if (is_out_of_step(class))
            bring_into_step(class->oid);
    }
}

/* The error, after undoing the try, or NULL. */
static ErrorData *
try_following(bool has_new_fields)
{
    MemoryContext context = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    ErrorData *volatile error = NULL;

    BeginInternalSubTransaction(NULL);
    MemoryContextSwitchTo(context);
    PG_TRY();
    {
        follow_elements_once(has_new_fields);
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
 * Locking every type that this looks at would make unrelated commands wait for each other. So one
 * may be dropped meanwhile, and the server's look-ups then fail.
 */
static void
follow_elements(bool has_new_fields)
{
    ErrorData *error;

    for (int tries = 1; (error = try_following(has_new_fields)) != NULL; tries++)
        if (tries == TRIES || (error->sqlerrcode != ERRCODE_UNDEFINED_OBJECT &&
                               error->sqlerrcode != ERRCODE_INTERNAL_ERROR))
            ReThrowError(error);
}

/* Anyone may call this: it only makes the catalogs true. */
SQL_FUNCTION(exparray_follow_elements)
{
    follow_elements(false);
    PG_RETURN_VOID();
}

static bool
may_add_fields(const Node *statement)
{
    ListCell *cell;

    if (IsA(statement, ViewStmt))
        return ((const ViewStmt *)statement)->replace;
    if (!IsA(statement, AlterTableStmt))
        return false;
    foreach (cell, ((const AlterTableStmt *)statement)->cmds)
    {
        AlterTableType command = lfirst_node(AlterTableCmd, cell)->subtype;

        if (command == AT_AddColumn || command == AT_AlterColumnType)
            return true;
    }
    return false;
}

SQL_FUNCTION(exparray_after_ddl)
{
    const Node *statement;

    if (!CALLED_AS_EVENT_TRIGGER(fcinfo))
        ereport(ERROR, (errcode(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED),
                        errmsg("exparray_after_ddl must be called as an event trigger")));
    statement = ((const EventTriggerData *)fcinfo->context)->parsetree;
    follow_elements(may_add_fields(statement));

    /* A plan may have run a function of ours ahead, and the check of a domain with it. */
    if (IsA(statement, AlterDomainStmt))
        CacheInvalidateCatalog(ProcedureRelationId);
    PG_RETURN_VOID();
}
