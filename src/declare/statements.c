/*
 * Relies on the server: what is created while creating_extension is set becomes a member of
 * CurrentExtensionObject, and only a member of that can then be replaced or dropped.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "commands/comment.h"
#include "commands/extension.h"
#include "executor/spi.h"

#include "base/prefix.h"
#include "declare/created_object.h"
#include "declare/extensions.h"
#include "declare/older_functions.h"
#include "declare/statements.h"
#include "declare/template.h"

static bool is_running;

bool
is_running_our_statement(void)
{
    return is_running;
}

void
run_statement(const char *statement, Oid extension)
{
    bool was_running = is_running;
    bool was_in_script = creating_extension;
    Oid outer_extension = CurrentExtensionObject;

    SPI_connect();
    is_running = true;
    creating_extension = OidIsValid(extension);
    CurrentExtensionObject = extension;
    PG_TRY();
    {
        if (SPI_execute(statement, false, 0) < 0)
            elog(ERROR, "could not run: %s", statement);
    }
    PG_FINALLY();
    {
        is_running = was_running;
        creating_extension = was_in_script;
        CurrentExtensionObject = outer_extension;
    }
    PG_END_TRY();
    SPI_finish();
}

/* The comment on a statement's first line describes its object. */
static void
describe(const ObjectAddress *object, const char *statement)
{
    const char *comment = after_prefix(statement, "-- ");

    if (comment != NULL)
        CreateComments(object->objectId, object->classId, 0,
                       pnstrdup(comment, strcspn(comment, "\n")));
}

static void
refuse_namesake(const ObjectAddress *object)
{
    ereport(ERROR,
            (errcode(object->classId == ProcedureRelationId || object->classId == OperatorRelationId
                         ? ERRCODE_DUPLICATE_FUNCTION
                         : ERRCODE_DUPLICATE_OBJECT),
             errmsg("%s already exists", getObjectDescription(object, false)),
             errdetail("An exparray type needs that name, and the object is not its own."),
             errhint("Rename it or drop it.")));
}

static const char *
with_or_replace(const char *statement)
{
    const char *create =
        after_prefix(statement, "-- ") != NULL ? strchr(statement, '\n') : statement;

    return psprintf("CREATE OR REPLACE%s", strstr(create, "CREATE") + strlen("CREATE"));
}

/* Returns whether the statement is still to be run. */
static bool
take_over(const ObjectAddress *object, const Node *create, Oid type, Oid extension)
{
    bool is_ours = object_is_ours(object, create, type, extension);

    /* A user's cast is kept, since nothing of ours is built on one. */
    if (!is_ours && object->classId == CastRelationId)
        return false;
    if (!is_ours)
        refuse_namesake(object);
    if (object->classId == CastRelationId && !is_cast_as_stated((const CreateCastStmt *)create))
    {
        drop_member(object);
        return true;
    }
    set_membership(object, extension);
    return object->classId == ProcedureRelationId;
}

static void
declare(const char *statement, Oid type, Oid extension)
{
    const Node *create = parse_statement(statement);
    ObjectAddress object = created_object(create);
    bool exists = OidIsValid(object.objectId);

    if (IsA(create, AlterOpFamilyStmt) && is_in_family_already((const AlterOpFamilyStmt *)create))
        return;
    if (exists && object.classId == OperatorRelationId)
        update_operator(object.objectId, type);
    if (exists && !take_over(&object, create, type, extension))
        return;
    run_statement(exists && object.classId == ProcedureRelationId ? with_or_replace(statement)
                                                                  : statement,
                  extension);
    if (!OidIsValid(object.classId))
        return;
    object = created_object(create);
    describe(&object, statement);

    /* A class may have gone into a family that was left over. */
    set_membership(&object, extension);

    /* Another session may have replaced a function that the statement names. */
    if (!object_is_ours(&object, create, type, extension))
        ereport(ERROR, (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                        errmsg("%s would rest on an object that is not exparray's",
                               getObjectDescription(&object, false))));
}

void
run_templates(const char *const *templates, const List *words, Oid type, Oid extension)
{
    ListCell *cell;

    foreach (cell, templates_fill(templates, words, HEED_CONDITIONS))
        declare(lfirst(cell), type, extension);
    CommandCounterIncrement();
}
