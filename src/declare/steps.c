/* The single steps of declaring a type, for the scripts of 1.0, 1.1 and exparray_compat. */
#include "postgres.h"

#include "access/htup_details.h"
#include "commands/extension.h"
#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/tuplestore.h"

#include "base/server_version.h"
#include "catalog/types.h"
#include "declare/declare.h"
#include "declare/pair_words.h"
#include "declare/rights.h"
#include "declare/statements.h"
#include "declare/template.h"
#include "declare/type_words.h"

static Datum
row_result(FunctionCallInfo fcinfo, Datum *values)
{
    TupleDesc row_type;

    get_call_result_type(fcinfo, NULL, &row_type);
    return HeapTupleGetDatum(
        heap_form_tuple(BlessTupleDesc(row_type), values, palloc0(row_type->natts * sizeof(bool))));
}

SQL_FUNCTION(exparray_element_abilities)
{
    Abilities can = type_abilities(PG_GETARG_OID(0));

    return row_result(fcinfo, (Datum[]){ObjectIdGetDatum(getBaseType(PG_GETARG_OID(0))),
                                        BoolGetDatum(can.equal), BoolGetDatum(can.ordered),
                                        BoolGetDatum(can.hash), BoolGetDatum(can.hash_extended)});
}

SQL_FUNCTION(exparray_element_can_change)
{
    PG_RETURN_BOOL(type_can_change(PG_GETARG_OID(0)));
}

SQL_FUNCTION(exparray_element_cast)
{
    bool is_assignment;
    const char *labels = labels_of_cast(PG_GETARG_OID(0), PG_GETARG_OID(1), &is_assignment);

    if (labels == NULL)
        PG_RETURN_NULL();
    return row_result(fcinfo, (Datum[]){BoolGetDatum(is_assignment), CStringGetTextDatum(labels)});
}

SQL_FUNCTION(exparray_words)
{
    if (PG_NARGS() == 3)
        return words_to_jsonb(words_of_declaration(NameStr(*PG_GETARG_NAME(0)),
                                                   NameStr(*PG_GETARG_NAME(1)), PG_GETARG_OID(2)));
    require_exparray(PG_GETARG_OID(0));
    return words_to_jsonb(words_of_type(PG_GETARG_OID(0)));
}

SQL_FUNCTION(exparray_pair_words)
{
    const ReturnSetInfo *rows = (const ReturnSetInfo *)fcinfo->resultinfo;
    ListCell *cell;

    require_exparray(PG_GETARG_OID(0));
    InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
    foreach (cell, words_of_pairs(PG_GETARG_OID(0)))
        tuplestore_putvalues(rows->setResult, rows->setDesc,
                             (Datum[]){words_to_jsonb(lfirst(cell))}, (bool[]){false});
    return (Datum)0;
}

SQL_FUNCTION(exparray_declare_objects)
{
    const char *addon = NameStr(*PG_GETARG_NAME(2));

    require_superuser("declare the objects of an exparray type");
    run_templates(templates_in(PG_GETARG_DATUM(0)), words_from_jsonb(PG_GETARG_JSONB_P(1)),
                  KEEP_EXISTING, *addon != '\0' ? get_extension_oid(addon, false) : InvalidOid);
    PG_RETURN_VOID();
}
