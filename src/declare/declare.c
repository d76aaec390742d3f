/*
 * Runs the statements that declare a type's objects. One whose object exists is skipped, so the
 * same statements serve a new type and one that an older version or server left incomplete.
 */
#include "postgres.h"

#include "access/transam.h"
#include "catalog/dependency.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/comment.h"
#include "commands/extension.h"
#include "executor/spi.h"
#include "parser/parser.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"

#include "base/memory.h"
#include "base/prefix.h"
#include "catalog/types.h"
#include "declare/created_object.h"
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

static void
declare(const char *statement, const Membership *membership)
{
    const List *parsed = raw_parser(statement, RAW_PARSE_DEFAULT);
    const Node *create = list_length(parsed) == 1 ? linitial_node(RawStmt, parsed)->stmt : NULL;
    ObjectAddress object = create != NULL ? created_object(create) : InvalidObjectAddress;

    if (OidIsValid(object.objectId))
    {
        /* A user's cast is kept, since nothing of ours is built on one. */
        if (object.classId != CastRelationId && !object_is_ours(&object, create, membership->type))
            refuse_namesake(&object);
        return;
    }
    execute(statement);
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

static Membership
membership_for(Jsonb *words, const char *addon_name)
{
    const char *word = template_word(words, "type oid");
    Oid type = word != NULL ? atooid(word) : InvalidOid;
    Oid addon = *addon_name != '\0' ? get_extension_oid(addon_name, false) : InvalidOid;
    Oid extension = getExtensionOfObject(TypeRelationId, type);

    if (OidIsValid(addon) && extension == get_extension_oid("exparray", false))
        extension = addon;
    return (Membership){type, extension, addon};
}

/*
 * A type's owner, or its schema's, could give its name to another type while the statements run.
 * A function would then take an argument for what it is not.
 */
static void
hold_name(Jsonb *words, const char *word, Oid type)
{
    const char *name = template_word(words, word);

    if (name == NULL || type < FirstNormalObjectId)
        return;
    execute(psprintf("SELECT FROM pg_type AS t JOIN pg_namespace AS n ON n.oid = typnamespace "
                     "WHERE t.oid = '%u' FOR SHARE",
                     type));
    AcceptInvalidationMessages();
    if (SPI_processed != 1 ||
        DatumGetObjectId(DirectFunctionCall1(regtypein, CStringGetDatum(name))) != type)
        ereport(ERROR, (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                        errmsg("type %s was changed by another session", name)));
}

static void
hold_names(Jsonb *words, Oid type)
{
    Oid element = exparray_element_of(type);

    if (!OidIsValid(element))
        return;
    hold_name(words, "type", type);
    hold_name(words, "element", element);
    hold_name(words, "base", getBaseType(element));
}

SQL_FUNCTION(exparray_declare_objects)
{
    ArrayIterator templates = array_create_iterator(PG_GETARG_ARRAYTYPE_P(0), 0, NULL);
    Jsonb *words = PG_GETARG_JSONB_P(1);
    Membership membership;
    NullableDatum template;

    if (!superuser())
        ereport(ERROR, (errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                        errmsg("must be superuser to declare the objects of an exparray type")));
    if (!JB_ROOT_IS_OBJECT(words))
        ereport(ERROR,
                (errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("the words must be an object")));
    membership = membership_for(words, NameStr(*PG_GETARG_NAME(2)));
    SPI_connect();
    hold_names(words, membership.type);
    while (array_iterate(templates, &template.value, &template.isnull))
    {
        const char *statement =
            template.isnull ? NULL : template_fill(TextDatumGetCString(template.value), words);

        if (statement != NULL)
            declare(statement, &membership);
    }
    SPI_finish();
    PG_RETURN_VOID();
}
