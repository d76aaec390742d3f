#include "postgres.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_type.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"

#include "catalog/column.h"
#include "catalog/own_objects.h"
#include "catalog/reference_types.h"
#include "catalog/types.h"

bool
is_reference_type(Oid type)
{
    Oid handler;

    if (type < FirstUnpinnedObjectId)
        return false;
    handler = oid_column(TYPEOID, base_type_if_exists(type), Anum_pg_type_typsubscript);
    return handler >= FirstUnpinnedObjectId &&
           has_symbol(handler, "exparray_ref_subscript_handler");
}

bool
cast_reads_reference(Oid source, Oid target)
{
    Oid element = get_base_element_type(source);

    if (OidIsValid(element) && OidIsValid(get_base_element_type(target)))
        return cast_reads_reference(element, get_base_element_type(target));
    return is_reference_type(source) && !is_reference_type(target);
}

Oid
collection_behind(Oid reference)
{
    CatCList *casts =
        SearchSysCacheList1(CASTSOURCETARGET, ObjectIdGetDatum(getBaseType(reference)));
    Oid collection = InvalidOid;

    for (int i = 0; i < casts->n_members; i++)
    {
        const FormData_pg_cast *cast = (Form_pg_cast)GETSTRUCT(&casts->members[i]->tuple);

        if (has_symbol(cast->castfunc, "exparray_ref_value") &&
            get_func_rettype(cast->castfunc) == cast->casttarget)
            collection = cast->casttarget;
    }
    ReleaseSysCacheList(casts);
    if (!OidIsValid(collection))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("could not find the cast from %s to its collection",
                               format_type_be(reference)),
                        errhint("A superuser can restore it with exparray_update_types().")));
    return collection;
}

/* By its input function, since the type may have been renamed. */
Oid
reference_type_of(Oid collection)
{
    Oid input = function_in_schema(schema_of_functions(collection),
                                   psprintf("%s_name", declared_name(collection)),
                                   list_make1_oid(CSTRINGOID));

    return has_symbol(input, "exparray_ref_in") ? get_func_rettype(input) : InvalidOid;
}
