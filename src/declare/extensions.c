/*
 * Relies on the server:
 * - pg_dump and pg_upgrade need no control file for an extension, and CREATE EXTENSION IF NOT
 * EXISTS looks for none if the extension exists.
 * - pg_dump orders an extension after whatever it depends on, and its members' users after it.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/indexing.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/comment.h"
#include "commands/extension.h"
#include "mb/pg_wchar.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "base/prefix.h"
#include "base/server_version.h"
#include "catalog/column.h"
#include "catalog/dependents.h"
#include "catalog/own_objects.h"
#include "declare/extensions.h"
#include "declare/template.h"

/* No extension that has files has a colon in its name, so no script can be run for a bundle. */
#define BUNDLE_PREFIX "exparray:"
#define COMPAT_SUFFIX "+compat"
#define LONGEST_BUNDLE_NAME (NAMEDATALEN - (int)sizeof(COMPAT_SUFFIX))

static HeapTuple
row_of_extension(Relation catalog, Oid extension)
{
    ScanKeyData key;
    SysScanDesc scan;
    HeapTuple row;

    ScanKeyInit(&key, Anum_pg_extension_oid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(extension));
    scan = systable_beginscan(catalog, ExtensionOidIndexId, true, NULL, 1, &key);
    row = heap_copytuple(systable_getnext(scan));
    systable_endscan(scan);
    if (!HeapTupleIsValid(row))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_OBJECT),
                        errmsg("extension with OID %u does not exist", extension)));
    return row;
}

static Datum
column_of_extension(Oid extension, AttrNumber column)
{
    Relation catalog = table_open(ExtensionRelationId, AccessShareLock);
    bool isnull;
    Datum value = heap_getattr(row_of_extension(catalog, extension), column,
                               RelationGetDescr(catalog), &isnull);

    table_close(catalog, AccessShareLock);
    return value;
}

bool
is_database_updated(void)
{
    Oid extension = get_extension_oid("exparray", true);

    return OidIsValid(extension) &&
           strcmp(TextDatumGetCString(column_of_extension(extension, Anum_pg_extension_extversion)),
                  sql_version) == 0;
}

void
refuse_until_updated(void)
{
    ereport(ERROR, (errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                    errmsg("extension \"exparray\" must be updated to version %s", sql_version),
                    errhint("Run ALTER EXTENSION exparray UPDATE.")));
    pg_unreachable();
}

void
require_updated_database(void)
{
    if (!is_database_updated())
        refuse_until_updated();
}

Oid
schema_of_extension(Oid extension)
{
    return DatumGetObjectId(column_of_extension(extension, Anum_pg_extension_extnamespace));
}

bool
is_bundle(Oid extension)
{
    const char *name = OidIsValid(extension) ? get_extension_name(extension) : NULL;

    return name != NULL && after_prefix(name, BUNDLE_PREFIX) != NULL;
}

Oid
bundle_with(Oid catalog, Oid object)
{
    Oid extension = getExtensionOfObject(catalog, object);

    return is_bundle(extension) ? extension : InvalidOid;
}

Oid
bundle_of(Oid type)
{
    return bundle_with(TypeRelationId, type);
}

Oid
type_of_bundle(Oid bundle)
{
    ListCell *cell;

    foreach (cell, dependents_of(ExtensionRelationId, bundle, TypeRelationId))
        if (is_collection_if_exists(lfirst_oid(cell)) && bundle_of(lfirst_oid(cell)) == bundle)
            return lfirst_oid(cell);
    return InvalidOid;
}

const char *
usual_bundle_name(Oid schema, const char *declared_name)
{
    return psprintf(BUNDLE_PREFIX "%s.%s", get_namespace_name(schema), declared_name);
}

/* CREATE EXTENSION refuses a name that looks like a path or a script's. */
static const char *
free_name_like(const char *wanted, const char *suffix)
{
    const char *bare = after_prefix(wanted, BUNDLE_PREFIX);
    char *name = psprintf(BUNDLE_PREFIX "%s", bare != NULL ? bare : wanted);

    for (char *letter = name; *letter != '\0'; letter++)
        if (strchr("-+/\\", *letter) != NULL || (unsigned char)*letter < ' ')
            *letter = '_';
    for (int tries = 1;; tries++)
    {
        const char *number = tries > 1 ? psprintf("#%d", tries) : "";
        int kept = pg_mbcliplen(name, (int)strlen(name), LONGEST_BUNDLE_NAME - (int)strlen(number));
        const char *candidate = psprintf("%s%s%s", pnstrdup(name, kept), number, suffix);

        if (!OidIsValid(get_extension_oid(candidate, true)))
            return candidate;
    }
}

static Oid
insert_bundle(const char *name, Oid schema, Oid owner, const char *comment)
{
    ObjectAddress bundle =
        InsertExtensionTuple(name, owner, schema, false, "declared", (Datum)0, (Datum)0,
                             list_make1_oid(get_extension_oid("exparray", false)));

    CreateComments(bundle.objectId, ExtensionRelationId, 0, comment);
    CommandCounterIncrement();
    return bundle.objectId;
}

Oid
create_bundle(const char *name, Oid schema, Oid owner)
{
    return insert_bundle(free_name_like(name, ""), schema, owner, "the objects of a declared type");
}

Oid
compat_bundle_of(Oid type)
{
    Oid own = getExtensionOfObject(TypeRelationId, type);
    ListCell *cell;

    foreach (cell, dependents_of(TypeRelationId, type, ProcedureRelationId))
    {
        Oid function = lfirst_oid(cell);
        Oid extension = getExtensionOfObject(ProcedureRelationId, function);

        if (extension != own && is_bundle(extension) && library_symbol(function) != NULL &&
            get_func_rettype(function) == type &&
            strstr(get_extension_name(extension), COMPAT_SUFFIX) != NULL)
            return extension;
    }
    return InvalidOid;
}

/* pg_upgrade brings such a dependency back as a requirement, which would stop DROP EXTENSION. */
static void
go_with(Oid bundle, Oid extension)
{
    deleteDependencyRecordsForSpecific(ExtensionRelationId, bundle, DEPENDENCY_NORMAL,
                                       ExtensionRelationId, extension);
    depend_once(&(ObjectAddress){ExtensionRelationId, bundle, 0},
                &(ObjectAddress){ExtensionRelationId, extension, 0}, DEPENDENCY_AUTO);
}

/* A dependency on the type itself would keep its element from being altered. */
void
tie_compat_bundle(Oid bundle, Oid type)
{
    go_with(bundle, get_extension_oid("exparray_compat", false));
    go_with(bundle, getExtensionOfObject(TypeRelationId, type));
}

Oid
create_compat_bundle(Oid type)
{
    Oid own = bundle_of(type);
    Oid schema = schema_of_functions(type);
    const char *name =
        OidIsValid(own) ? get_extension_name(own) : usual_bundle_name(schema, declared_name(type));
    Oid bundle = insert_bundle(free_name_like(name, COMPAT_SUFFIX), schema, owner_of_type(type),
                               "the functions of exparray_compat for a declared type");

    tie_compat_bundle(bundle, type);
    return bundle;
}

/* No command changes the owner of an extension. */
static void
give_bundle_to(Oid bundle, Oid owner)
{
    Relation catalog;
    HeapTuple row;

    if (!OidIsValid(bundle) ||
        DatumGetObjectId(column_of_extension(bundle, Anum_pg_extension_extowner)) == owner)
        return;
    catalog = table_open(ExtensionRelationId, RowExclusiveLock);
    row = row_of_extension(catalog, bundle);
    ((Form_pg_extension)GETSTRUCT(row))->extowner = owner;
    CatalogTupleUpdate(catalog, &row->t_self, row);
    table_close(catalog, RowExclusiveLock);
    changeDependencyOnOwner(ExtensionRelationId, bundle, owner);
    CommandCounterIncrement();
}

void
follow_owner_with_bundles(Oid type)
{
    give_bundle_to(bundle_of(type), owner_of_type(type));
    give_bundle_to(compat_bundle_of(type), owner_of_type(type));
}

/* ALTER EXTENSION would take the object's grants for the extension's own, and dumps would lose
 * them. */
void
set_membership(const ObjectAddress *object, Oid extension)
{
    Oid oid = object->objectId;

    if (object->classId == OperatorClassRelationId)
        set_membership(&(ObjectAddress){OperatorFamilyRelationId, get_opclass_family(oid), 0},
                       extension);
    if (ARRAY_TYPES_ARE_MEMBERS && object->classId == TypeRelationId &&
        OidIsValid(get_array_type(oid)))
        set_membership(&(ObjectAddress){TypeRelationId, get_array_type(oid), 0}, extension);
    if (getExtensionOfObject(object->classId, oid) == extension)
        return;
    deleteDependencyRecordsForClass(object->classId, oid, ExtensionRelationId,
                                    DEPENDENCY_EXTENSION);

    /* With DEPENDS ON EXTENSION, dropping that one would drop this one whole. */
    deleteDependencyRecordsForClass(object->classId, oid, ExtensionRelationId,
                                    DEPENDENCY_AUTO_EXTENSION);
    if (OidIsValid(extension))
        recordDependencyOn(object, &(ObjectAddress){ExtensionRelationId, extension, 0},
                           DEPENDENCY_EXTENSION);
    CommandCounterIncrement();
}

void
drop_member(const ObjectAddress *object)
{
    set_membership(object, InvalidOid);
    performDeletion(object, DROP_RESTRICT, PERFORM_DELETION_INTERNAL);
    CommandCounterIncrement();
}
