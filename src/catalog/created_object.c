#include "postgres.h"

#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_aggregate.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_opclass.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "nodes/makefuncs.h"
#include "parser/parse_oper.h"
#include "parser/parse_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "catalog/created_object.h"
#include "catalog/types.h"

#define LIBRARY "$libdir/exparray"

/* Unlike typenameTypeId, this takes a shell type. */
static Oid
type_named(const TypeName *name)
{
    return LookupTypeNameOid(NULL, name, true);
}

static Oid
find_function(List *name, const List *parameters)
{
    Oid types[FUNC_MAX_ARGS];
    int count = 0;
    char *function;
    Oid schema = QualifiedNameGetCreationNamespace(name, &function);
    const ListCell *cell;

    foreach (cell, parameters)
    {
        const FunctionParameter *parameter = lfirst(cell);

        if (parameter->mode != FUNC_PARAM_OUT && parameter->mode != FUNC_PARAM_TABLE &&
            count < FUNC_MAX_ARGS)
            types[count++] = type_named(parameter->argType);
    }

    /* A search by name would go over every overload. */
    return GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(function),
                           PointerGetDatum(buildoidvector(types, count)), ObjectIdGetDatum(schema));
}

static Oid
operand_type(const DefineStmt *statement, const char *side)
{
    const ListCell *cell;

    foreach (cell, statement->definition)
        if (strcmp(lfirst_node(DefElem, cell)->defname, side) == 0)
            return type_named(defGetTypeName(lfirst(cell)));
    return InvalidOid;
}

/* One that another has only named as its commutator or negator is still to be made. */
static Oid
find_operator(const DefineStmt *statement)
{
    Oid found = LookupOperName(NULL, statement->defnames, operand_type(statement, "leftarg"),
                               operand_type(statement, "rightarg"), true, -1);

    return OidIsValid(get_opcode(found)) ? found : InvalidOid;
}

ObjectAddress
created_object(const Node *statement)
{
    const CreateFunctionStmt *function = (const CreateFunctionStmt *)statement;
    const DefineStmt *definition = (const DefineStmt *)statement;
    const CreateCastStmt *cast = (const CreateCastStmt *)statement;
    const CreateOpClassStmt *class = (const CreateOpClassStmt *)statement;
    const CreateDomainStmt *domain = (const CreateDomainStmt *)statement;

    if (IsA(statement, CreateFunctionStmt) && !function->replace)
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

/* Zero if there is no such row, or the column is NULL. */
static Datum
column_of(int cache, Oid key, AttrNumber column)
{
    HeapTuple row = SearchSysCacheCopy1(cache, ObjectIdGetDatum(key));
    bool isnull = true;
    Datum value = HeapTupleIsValid(row) ? SysCacheGetAttr(cache, row, column, &isnull) : (Datum)0;

    return isnull ? (Datum)0 : value;
}

static bool
function_is_ours(Oid function)
{
    Datum transition = column_of(AGGFNOID, function, Anum_pg_aggregate_aggtransfn);
    Datum library =
        column_of(PROCOID, transition != (Datum)0 ? DatumGetObjectId(transition) : function,
                  Anum_pg_proc_probin);

    return library != (Datum)0 && strcmp(TextDatumGetCString(library), LIBRARY) == 0;
}

bool
object_is_ours(const ObjectAddress *object)
{
    Oid oid = object->objectId;

    switch (object->classId)
    {
        case ProcedureRelationId:
            return function_is_ours(oid);
        case OperatorRelationId:
            return function_is_ours(get_opcode(oid));
        case CastRelationId:
            return true;
        case OperatorClassRelationId:
            return OidIsValid(exparray_element_of(get_opclass_input_type(oid)));
        default:
            return OidIsValid(getExtensionOfObject(object->classId, oid));
    }
}
