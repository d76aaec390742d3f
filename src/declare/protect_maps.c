#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/objectaddress.h"
#include "catalog/pg_am.h"
#include "catalog/pg_attrdef.h"
#include "catalog/pg_class.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_policy.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_rewrite.h"
#include "catalog/pg_statistic_ext.h"
#include "catalog/pg_trigger.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"

#include "catalog/column.h"
#include "catalog/dependents.h"
#include "catalog/map_types.h"
#include "catalog/own_objects.h"
#include "catalog/this_command.h"
#include "catalog/types.h"
#include "declare/protect_indexes.h"
#include "declare/protect_maps.h"
#include "declare/touched_types.h"

static List *
map_and_holders(Oid map)
{
    return with_their_holders(list_make1_oid(map));
}

static void
refuse_new_order(Oid map, const ObjectAddress *holder)
{
    ereport(ERROR,
            (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
             errmsg("cannot change the order of type %s", format_type_be(map_parts_of(map).key)),
             errdetail("It is the key of map %s, which %s holds.", format_type_be(map),
                       getObjectDescription(holder, false))));
}

/* Whether an object that depends on a type may keep a value of it, in a row or as a constant. */
static bool
may_keep_values(const ObjectAddress *object)
{
    Oid oid = object->objectId;

    switch (object->classId)
    {
        case RelationRelationId:
            return RELKIND_HAS_STORAGE(get_rel_relkind(oid)) ||
                   RELKIND_HAS_PARTITIONS(get_rel_relkind(oid));
        case TypeRelationId:
            return text_column(TYPEOID, oid, Anum_pg_type_typdefaultbin) != NULL;
        case ProcedureRelationId:
            return library_symbol(oid) == NULL &&
                   (text_column(PROCOID, oid, Anum_pg_proc_prosqlbody) != NULL ||
                    text_column(PROCOID, oid, Anum_pg_proc_proargdefaults) != NULL);
        case AttrDefaultRelationId:
        case ConstraintRelationId:
        case PolicyRelationId:
        case RewriteRelationId:
        case StatisticExtRelationId:
        case TriggerRelationId:
            return true;
        default:
            return false;
    }
}

static void
refuse_if_kept_anywhere(Oid map)
{
    ListCell *type;
    ListCell *user;

    foreach (type, map_and_holders(map))
        foreach (user, all_dependents_of(TypeRelationId, lfirst_oid(type)))
            if (may_keep_values(lfirst(user)))
                refuse_new_order(map, lfirst(user));
}

/* A restore may make a table or a literal before the key's class, so those do not stop a class. */
static void
refuse_if_in_rows(Oid map)
{
    ListCell *cell;

    foreach (cell, map_and_holders(map))
    {
        Oid table = get_typ_typrelid(lfirst_oid(cell));

        if (OidIsValid(table) && may_have_rows(table))
            refuse_new_order(map, &(ObjectAddress){RelationRelationId, table, 0});
    }
}

void
protect_map_from_fields(Oid map, const Node *statement)
{
    Oid key = map_parts_of(map).key;
    ListCell *cell;

    foreach (cell, all_parts_of(map))
    {
        Oid part = lfirst_oid(cell);
        bool is_lost = has_just_lost_a_field(part);
        bool is_reordered;

        if (!is_lost && (!may_add_fields(statement) || fields_just_written(part) == NIL))
            continue;
        is_reordered = is_lost || alters_table_by(statement, AT_AlterColumnType) ||
                       !type_abilities(part).ordered;
        if (is_reordered && list_member_oid(type_and_parts(key), part))
            refuse_if_kept_anywhere(map);
        protect_indexes(map, part, is_reordered);
    }
}

void
protect_map_from_classes(Oid map, const List *classes)
{
    const List *key_parts = type_and_parts(map_parts_of(map).key);
    const ListCell *cell;
    ListCell *part;

    foreach (part, all_parts_of(map))
        foreach (cell, classes)
        {
            const FormData_pg_opclass *class = lfirst(cell);

            /* Our own classes come and go with those of their elements. */
            if (is_collection_if_exists(class->opcintype) ||
                !IsBinaryCoercible(lfirst_oid(part), class->opcintype))
                continue;
            if (class->opcmethod == BTREE_AM_OID && list_member_oid(key_parts, lfirst_oid(part)))
                refuse_if_in_rows(map);
            protect_indexes(map, lfirst_oid(part), class->opcmethod == BTREE_AM_OID);
        }
}
