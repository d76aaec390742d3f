/*
 * Relies on the server:
 * - A row lock on pg_type or pg_namespace holds off a rename.
 * - While creating_extension is false, a script can replace a function that is no member.
 */
#include "postgres.h"

#include "access/transam.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/comment.h"
#include "commands/extension.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"

#include "base/prefix.h"
#include "catalog/column.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/created_object.h"
#include "declare/statements.h"
#include "declare/template.h"

/* Where new objects belong. */
typedef struct Membership
{
    Oid type; /* without one, they stay wherever the server puts them */
    Oid extension;
    Oid addon; /* to depend on, for an object that is not its member */
} Membership;

static void
execute(const char *statement)
{
    if (SPI_execute(statement, false, 0) < 0)
        elog(ERROR, "could not run: %s", statement);
}

static void
change_membership(Oid extension, const char *change, const ObjectAddress *object)
{
    if (OidIsValid(extension))
        execute(psprintf(
            "ALTER EXTENSION %s %s %s %s", quote_identifier(get_extension_name(extension)), change,
            getObjectTypeDescription(object, false), getObjectIdentity(object, false)));
}

/* pg_dump leaves out an extension's members, and nothing else. */
static void
settle_membership(const ObjectAddress *object, const Membership *wanted)
{
    Oid extension = getExtensionOfObject(object->classId, object->objectId);

    if (extension != wanted->extension)
    {
        change_membership(extension, "DROP", object);
        change_membership(wanted->extension, "ADD", object);
    }
    if (object->classId == ProcedureRelationId && OidIsValid(wanted->addon) &&
        wanted->extension != wanted->addon)
        execute(psprintf("ALTER ROUTINE %s DEPENDS ON EXTENSION %s",
                         getObjectIdentity(object, false),
                         quote_identifier(get_extension_name(wanted->addon))));
    if (object->classId == OperatorClassRelationId)
        settle_membership(
            &(ObjectAddress){OperatorFamilyRelationId, get_opclass_family(object->objectId), 0},
            wanted);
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

/*
 * An extension's script may replace only its own members, and a declared type's objects are none.
 */
static void
replace(const char *statement)
{
    const char *create =
        after_prefix(statement, "-- ") != NULL ? strchr(statement, '\n') : statement;
    const char *volatile replacement =
        psprintf("CREATE OR REPLACE%s", strstr(create, "CREATE") + strlen("CREATE"));
    bool is_in_script = creating_extension;

    creating_extension = false;
    PG_TRY();
    {
        execute(replacement);
    }
    PG_FINALLY();
    {
        creating_extension = is_in_script;
    }
    PG_END_TRY();
}

static void
declare(const char *statement, Existing existing, const Membership *membership)
{
    const Node *create = parse_statement(statement);
    ObjectAddress object = created_object(create);

    /* A user's cast is kept, since nothing of ours is built on one. */
    if (!OidIsValid(object.objectId))
        execute(statement);
    else if (object.classId != CastRelationId && !object_is_ours(&object, create, membership->type))
        refuse_namesake(&object);
    else if (object.classId == ProcedureRelationId && existing == REPLACE_EXISTING)
        replace(statement);
    else
        return;
    if (!OidIsValid(object.classId))
        return;
    object = created_object(create);
    describe(&object, statement);
    if (OidIsValid(membership->type))
        settle_membership(&object, membership);

    /* Another session may have replaced a function that the statement names. */
    if (!object_is_ours(&object, create, membership->type))
        ereport(ERROR, (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                        errmsg("%s would rest on an object that is not exparray's",
                               getObjectDescription(&object, false))));
}

/* exparray_compat would take it for a standard type, and put its functions in its own schema. */
static void
refuse_intruder(Oid type)
{
    if (!superuser_arg(oid_column(TYPEOID, type, Anum_pg_type_typowner)) && !is_standard_type(type))
        ereport(ERROR, (errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                        errmsg("type %s was added to extension \"exparray\" by its owner",
                               format_type_be(type)),
                        errhint("Take it out with ALTER EXTENSION exparray DROP TYPE.")));
}

static Membership
membership_for(const List *words, Oid addon)
{
    const char *word = word_text(words, "type oid");
    Oid type = word != NULL ? atooid(word) : InvalidOid;
    Oid extension = getExtensionOfObject(TypeRelationId, type);

    if (!OidIsValid(extension) || extension != get_extension_oid("exparray", false))
        return (Membership){type, extension, addon};
    refuse_intruder(type);
    return (Membership){type, OidIsValid(addon) ? addon : extension, addon};
}

/*
 * A type's owner, or its schema's, could give its name to another type while the statements run.
 * A function would then take an argument for what it is not.
 */
void
hold_type_name(const char *name, Oid type)
{
    if (name == NULL || type < FirstNormalObjectId)
        return;
    execute(psprintf("SELECT FROM pg_catalog.pg_type AS t JOIN pg_catalog.pg_namespace AS n "
                     "ON n.oid OPERATOR(pg_catalog.=) typnamespace "
                     "WHERE t.oid OPERATOR(pg_catalog.=) '%u' FOR SHARE",
                     type));
    AcceptInvalidationMessages();
    if (SPI_processed != 1 ||
        DatumGetObjectId(DirectFunctionCall1(regtypein, CStringGetDatum(name))) != type)
        ereport(ERROR, (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                        errmsg("type %s was changed by another session", name)));
}

static void
hold_names(const List *words, Oid type)
{
    Oid element = exparray_element_of(type);
    MapParts parts = map_parts_of(type);

    if (OidIsValid(element))
    {
        hold_type_name(word_text(words, "type"), type);
        hold_type_name(word_text(words, "element"), element);
        hold_type_name(word_text(words, "base"), getBaseType(element));
    }
    else if (OidIsValid(parts.key))
    {
        hold_type_name(word_text(words, "type"), type);
        hold_type_name(word_text(words, "key"), parts.key);
        hold_type_name(word_text(words, "key base"), getBaseType(parts.key));
        hold_type_name(word_text(words, "value"), parts.value);
    }
}

void
run_templates(const List *templates, const List *words, Existing existing, Oid addon)
{
    Membership membership = membership_for(words, addon);
    ListCell *cell;

    SPI_connect();
    hold_names(words, membership.type);
    foreach (cell, templates_fill(templates, words, HEED_CONDITIONS))
        declare(lfirst(cell), existing, &membership);
    SPI_finish();
}

/* It also fails if the transaction's snapshot shows an extension that is gone. */
void
hold_home_schemas(void)
{
    SPI_connect();
    execute("SELECT FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace "
            "WHERE extname IN ('exparray', 'exparray_compat') FOR SHARE");
    SPI_finish();
    AcceptInvalidationMessages();
}

void
hold_schema_name(const char *name, Oid schema)
{
    SPI_connect();
    execute(psprintf("SELECT FROM pg_namespace WHERE oid = '%u' FOR SHARE", schema));
    AcceptInvalidationMessages();
    if (SPI_processed != 1 || get_namespace_oid(name, true) != schema)
        ereport(ERROR, (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                        errmsg("schema \"%s\" was changed by another session", name)));
    SPI_finish();
}
