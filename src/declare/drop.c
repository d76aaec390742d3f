/* Drops a declared type with its functions and operators, which depend on it in a circle. */
#include "postgres.h"

#include "catalog/dependency.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "base/server_version.h"

static List *
arg_addresses(FunctionCallInfo fcinfo)
{
    ArrayIterator catalogs = array_create_iterator(PG_GETARG_ARRAYTYPE_P(0), 0, NULL);
    ArrayIterator objects = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    List *addresses = NIL;
    NullableDatum catalog;
    NullableDatum object;

    while (array_iterate(catalogs, &catalog.value, &catalog.isnull) &&
           array_iterate(objects, &object.value, &object.isnull))
    {
        ObjectAddress *address = palloc(sizeof(ObjectAddress));

        ObjectAddressSet(*address, DatumGetObjectId(catalog.value), DatumGetObjectId(object.value));
        addresses = lappend(addresses, address);
    }
    return addresses;
}

/*
 * The others become parts of the one type among them. A plain DROP TYPE then takes them along,
 * refuses if anything else depends on them, and fires the event triggers.
 */
SQL_FUNCTION(exparray_drop_together)
{
    List *addresses = arg_addresses(fcinfo);
    const ObjectAddress *type = NULL;
    ListCell *cell;

    PreventCommandIfReadOnly("DROP TYPE");
    if (!superuser())
        ereport(ERROR, (errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                        errmsg("must be superuser to drop an exparray type")));
    foreach (cell, addresses)
        if (((const ObjectAddress *)lfirst(cell))->classId == TypeRelationId)
            type = lfirst(cell);
    if (type == NULL)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("one of the objects to drop must be a type")));

    foreach (cell, addresses)
        if (lfirst(cell) != type)
            recordDependencyOn(lfirst(cell), type, DEPENDENCY_AUTO);
    SPI_connect();
    SPI_execute(psprintf("DROP TYPE %s", format_type_be_qualified(type->objectId)), false, 0);
    SPI_finish();
    PG_RETURN_VOID();
}
