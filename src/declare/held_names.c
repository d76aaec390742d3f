/* Relies on the server: a row lock on pg_type or pg_namespace holds off a rename. */
#include "postgres.h"

#include "access/transam.h"
#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"

#include "catalog/own_objects.h"
#include "catalog/types.h"
#include "declare/held_names.h"

/* The query fails by itself if the transaction's snapshot shows a row that has since changed. */
static void
lock_rows(const char *query)
{
    uint64 locked;

    SPI_connect();
    SPI_execute(psprintf("%s FOR SHARE", query), false, 0);
    locked = SPI_processed;
    SPI_finish();
    if (locked == 0)
        ereport(ERROR, (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                        errmsg("a type or a schema was changed by another session")));
    AcceptInvalidationMessages();
}

const char *
hold_schema_name(Oid schema)
{
    lock_rows(psprintf("SELECT FROM pg_namespace WHERE oid = '%u'", schema));
    return get_namespace_name(schema);
}

void
hold_home_schemas(void)
{
    lock_rows("SELECT FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace "
              "WHERE extname IN ('exparray', 'exparray_compat')");
}

const char *
hold_type_name(Oid type)
{
    if (type >= FirstUnpinnedObjectId)
        lock_rows(
            psprintf("SELECT FROM pg_type AS t JOIN pg_namespace AS n ON n.oid = typnamespace "
                     "WHERE t.oid = '%u'",
                     type));
    return format_type_be_qualified(type);
}

void
hold_names_of(Oid type)
{
    ListCell *cell;

    hold_type_name(type);
    hold_schema_name(schema_of_functions(type));
    foreach (cell, types_held_by(type))
    {
        Oid base = getBaseType(lfirst_oid(cell));

        hold_type_name(lfirst_oid(cell));
        hold_type_name(base);

        /* The casts of a grid name the elements of its rows. */
        if (OidIsValid(exparray_element_of(base)))
            hold_names_of(base);
    }
}
