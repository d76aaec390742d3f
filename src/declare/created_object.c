#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_aggregate.h"
#include "catalog/pg_amop.h"
#include "catalog/pg_amproc.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "commands/extension.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "parser/parse_func.h"
#include "parser/parse_oper.h"
#include "parser/parser.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/prefix.h"
#include "catalog/column.h"
#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/created_object.h"

/* A search by name would go over every overload. */
static Oid
find_function(List *name, const List *parameters)
{
    List *types = NIL;
    char *function;
    Oid schema = QualifiedNameGetCreationNamespace(name, &function);
    const ListCell *cell;

    foreach (cell, parameters)
    {
        const FunctionParameter *parameter = lfirst(cell);

        if (parameter->mode != FUNC_PARAM_OUT && parameter->mode != FUNC_PARAM_TABLE)
            types = lappend_oid(types, type_named(parameter->argType));
    }
    return function_in_schema(schema, function, types);
}

static DefElem *
find_option(const DefineStmt *statement, const char *option)
{
    const ListCell *cell;

    foreach (cell, statement->definition)
        if (strcmp(lfirst_node(DefElem, cell)->defname, option) == 0)
            return lfirst(cell);
    return NULL;
}

static Oid
operand_type(const DefineStmt *statement, const char *side)
{
    DefElem *found = find_option(statement, side);

    return found != NULL ? type_named(defGetTypeName(found)) : InvalidOid;
}

/*
 * Naming an operator as a commutator or a negator makes a shell of it. A superuser's shell counts
 * as missing, since our statement fills it in. A user's counts as a namesake.
 */
static Oid
find_operator(const DefineStmt *statement)
{
    Oid found = LookupOperName(NULL, statement->defnames, operand_type(statement, "leftarg"),
                               operand_type(statement, "rightarg"), true, -1);

    if (OidIsValid(get_opcode(found)) ||
        !superuser_arg(oid_column(OPEROID, found, Anum_pg_operator_oprowner)))
        return found;
    return InvalidOid;
}

const Node *
parse_statement(const char *text)
{
    const List *parsed = raw_parser(text, RAW_PARSE_DEFAULT);

    return list_length(parsed) == 1 ? linitial_node(RawStmt, parsed)->stmt : NULL;
}

ObjectAddress
created_object(const Node *statement)
{
    const CreateFunctionStmt *function = (const CreateFunctionStmt *)statement;
    const DefineStmt *definition = (const DefineStmt *)statement;
    const CreateCastStmt *cast = (const CreateCastStmt *)statement;
    const CreateOpClassStmt *class = (const CreateOpClassStmt *)statement;
    const CreateDomainStmt *domain = (const CreateDomainStmt *)statement;

    if (statement == NULL)
        return InvalidObjectAddress;
    if (IsA(statement, CreateFunctionStmt))
        return (ObjectAddress){ProcedureRelationId,
                               find_function(function->funcname, function->parameters), 0};
    if (IsA(statement, DefineStmt) && definition->kind == OBJECT_AGGREGATE && !definition->oldstyle)
        return (ObjectAddress){ProcedureRelationId,
                               find_function(definition->defnames, linitial(definition->args)), 0};
    if (IsA(statement, DefineStmt) && definition->kind == OBJECT_OPERATOR)
        return (ObjectAddress){OperatorRelationId, find_operator(definition), 0};
    if (IsA(statement, CreateCastStmt))
        return (ObjectAddress){
            CastRelationId,
            get_cast_oid(type_named(cast->sourcetype), type_named(cast->targettype), true), 0};
    if (IsA(statement, CreateOpClassStmt))
        return (ObjectAddress){
            OperatorClassRelationId,
            get_opclass_oid(get_index_am_oid(class->amname, false), class->opclassname, true), 0};
    if (IsA(statement, CreateDomainStmt))
        return (ObjectAddress){TypeRelationId,
                               type_named(makeTypeNameFromNameList(domain->domainname)), 0};
    return InvalidObjectAddress;
}

static List *
name_of_relation(const RangeVar *relation)
{
    if (relation->schemaname == NULL)
        return NIL;
    return list_make2(makeString(relation->schemaname), makeString(relation->relname));
}

List *
created_name(const Node *statement)
{
    switch (nodeTag(statement))
    {
        case T_CreateStmt:
        case T_CreateForeignTableStmt:
            return name_of_relation(((const CreateStmt *)statement)->relation);
        case T_CreateTableAsStmt:
            return name_of_relation(((const CreateTableAsStmt *)statement)->into->rel);
        case T_ViewStmt:
            return name_of_relation(((const ViewStmt *)statement)->view);
        case T_CreateSeqStmt:
            return name_of_relation(((const CreateSeqStmt *)statement)->sequence);
        case T_CompositeTypeStmt:
            return name_of_relation(((const CompositeTypeStmt *)statement)->typevar);
        case T_CreateEnumStmt:
            return ((const CreateEnumStmt *)statement)->typeName;
        case T_CreateRangeStmt:
            return ((const CreateRangeStmt *)statement)->typeName;
        case T_CreateDomainStmt:
            return ((const CreateDomainStmt *)statement)->domainname;
        case T_DefineStmt:
            return ((const DefineStmt *)statement)->kind == OBJECT_TYPE
                       ? ((const DefineStmt *)statement)->defnames
                       : NIL;
        default:
            return NIL;
    }
}

bool
is_in_family_already(const AlterOpFamilyStmt *statement)
{
    const CreateOpClassItem *item = linitial(statement->items);
    bool is_operator = item->itemtype == OPCLASS_ITEM_OPERATOR;
    Oid type = type_named(linitial(is_operator ? item->name->objargs : item->class_args));
    Oid family = get_opfamily_oid(get_index_am_oid(statement->amname, false),
                                  statement->opfamilyname, false);

    return OidIsValid(is_operator ? get_opfamily_member(family, type, type, (int16)item->number)
                                  : get_opfamily_proc(family, type, type, (int16)item->number));
}

/* The last part of the name that an option of the statement gives, or NULL. */
static const char *
name_in_option(const DefineStmt *statement, const char *option)
{
    DefElem *found = find_option(statement, option);

    return found != NULL ? strVal(llast(defGetQualifiedName(found))) : NULL;
}

/* Without a name, there must be no function. */
static bool
is_our_function_named(Oid function, const char *name)
{
    if (name == NULL)
        return !OidIsValid(function);
    return library_symbol(function) != NULL && strcmp(get_func_name(function), name) == 0;
}

static bool
is_our_aggregate(Oid oid, const DefineStmt *statement, Oid type)
{
    return may_own_objects_of(oid_column(PROCOID, oid, Anum_pg_proc_proowner), type) &&
           is_our_function_named(oid_column(AGGFNOID, oid, Anum_pg_aggregate_aggtransfn),
                                 name_in_option(statement, "sfunc")) &&
           is_our_function_named(oid_column(AGGFNOID, oid, Anum_pg_aggregate_aggfinalfn),
                                 name_in_option(statement, "finalfunc"));
}

Oid
function_of_cast(const CreateCastStmt *statement)
{
    return GetSysCacheOid2(CASTSOURCETARGET, Anum_pg_cast_castfunc,
                           ObjectIdGetDatum(type_named(statement->sourcetype)),
                           ObjectIdGetDatum(type_named(statement->targettype)));
}

bool
is_cast_as_stated(const CreateCastStmt *statement)
{
    char code = DatumGetChar(GetSysCacheOid2(CASTSOURCETARGET, Anum_pg_cast_castcontext,
                                             ObjectIdGetDatum(type_named(statement->sourcetype)),
                                             ObjectIdGetDatum(type_named(statement->targettype))));

    if (statement->func != NULL &&
        function_of_cast(statement) != LookupFuncWithArgs(OBJECT_FUNCTION, statement->func, true))
        return false;
    return code == (statement->context == COERCION_IMPLICIT     ? COERCION_CODE_IMPLICIT
                    : statement->context == COERCION_ASSIGNMENT ? COERCION_CODE_ASSIGNMENT
                                                                : COERCION_CODE_EXPLICIT);
}

static bool
hands_on_to(Oid function, const char *helper)
{
    const char *body = text_column(PROCOID, function, Anum_pg_proc_prosrc);

    return body != NULL &&
           after_prefix(body, psprintf("BEGIN result := pg_catalog.%s(", helper)) != NULL;
}

bool
is_cast_of_declared_types(Oid function)
{
    return hands_on_to(function, "exparray_convert");
}

bool
is_map_of_declared_array(Oid function)
{
    return hands_on_to(function, "expmap_count_as") ||
           hands_on_to(function, "expmap_by_subscript_as");
}

/*
 * Only the functions of two declared types are members of no extension. Releases had functions in
 * SQL and PL/pgSQL, which a user must not own: the owner stays when a function is replaced by one
 * in C.
 */
static bool
is_our_function(Oid function, Oid extension)
{
    if (library_symbol(function) != NULL)
        return true;
    if (!OidIsValid(extension))
        return is_cast_of_declared_types(function) || is_map_of_declared_array(function);
    return getExtensionOfObject(ProcedureRelationId, function) == extension &&
           extension == get_extension_oid("exparray", false) &&
           superuser_arg(oid_column(PROCOID, function, Anum_pg_proc_proowner));
}

/* Only a superuser can declare a cast without a function. */
static bool
is_our_cast(const CreateCastStmt *statement, Oid extension)
{
    Oid function = function_of_cast(statement);

    return statement->func == NULL ? !OidIsValid(function) : is_our_function(function, extension);
}

/* A user's own members for other types may have joined its family. */
static bool
is_our_class(Oid oid, Oid type)
{
    Datum family = ObjectIdGetDatum(get_opclass_family(oid));
    Datum input = ObjectIdGetDatum(get_opclass_input_type(oid));
    CatCList *operators = SearchSysCacheList3(AMOPSTRATEGY, family, input, input);
    CatCList *functions = SearchSysCacheList3(AMPROCNUM, family, input, input);
    bool is_ours = DatumGetObjectId(input) == type;

    for (int i = 0; i < operators->n_members; i++)
        is_ours &= OidIsValid(function_of_own_operator(
            ((Form_pg_amop)GETSTRUCT(&operators->members[i]->tuple))->amopopr, type));
    for (int i = 0; i < functions->n_members; i++)
        is_ours &= library_symbol(
                       ((Form_pg_amproc)GETSTRUCT(&functions->members[i]->tuple))->amproc) != NULL;
    ReleaseSysCacheList(operators);
    ReleaseSysCacheList(functions);
    return is_ours;
}

/* An extension's owner can add a domain to it, but none that a superuser owns. */
static bool
is_our_domain(Oid oid, Oid type)
{
    return oid_column(TYPEOID, oid, Anum_pg_type_typbasetype) == type &&
           may_own_objects_of(owner_of_type(oid), type) &&
           getExtensionOfObject(TypeRelationId, oid) == getExtensionOfObject(TypeRelationId, type);
}

bool
object_is_ours(const ObjectAddress *object, const Node *statement, Oid type, Oid extension)
{
    const DefineStmt *definition = (const DefineStmt *)statement;
    Oid oid = object->objectId;

    switch (object->classId)
    {
        case ProcedureRelationId:
            return IsA(statement, DefineStmt) ? is_our_aggregate(oid, definition, type)
                                              : is_our_function(oid, extension);
        case OperatorRelationId:
            return is_our_function_named(function_of_own_operator(oid, type),
                                         name_in_option(definition, "function"));
        case CastRelationId:
            return is_our_cast((const CreateCastStmt *)statement, extension);
        case OperatorClassRelationId:
            return is_our_class(oid, type);
        default:
            return is_our_domain(oid, type);
    }
}
