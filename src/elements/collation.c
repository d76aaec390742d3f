/*
 * The server knows some of this, but its header for it needs those of ICU.
 *
 * Relies on the server: every locale of the provider "builtin" sorts by bytes.
 */
#include "postgres.h"

#include <langinfo.h>
#include <locale.h>

#include "catalog/pg_collation.h"
#include "catalog/pg_database.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/syscache.h"

#include "elements/collation.h"

/* COLLPROVIDER_BUILTIN, from version 17 on. */
#define BUILTIN_PROVIDER 'b'

/* glibc's strcoll is strcmp in a locale with no rules. Before 2.35, its C.UTF-8 had some. */
static bool
c_utf8_has_no_rules(void)
{
#ifdef __GLIBC__
    static bool is_known;
    static bool has_none;
    locale_t locale = is_known ? (locale_t)0 : newlocale(LC_COLLATE_MASK, "C.UTF-8", (locale_t)0);

    if (locale != (locale_t)0)
    {
        /* The number comes in the first bytes of the pointer. */
        const char *answer = nl_langinfo_l(_NL_COLLATE_NRULES, locale);
        uint32 rules;

        memcpy(&rules, &answer, sizeof(rules));
        has_none = rules == 0;
        freelocale(locale);
    }
    is_known = true;
    return has_none;
#else
    return false;
#endif
}

/* For a row of pg_collation or of pg_database. */
static bool
row_has_byte_order(int cache, Oid oid, AttrNumber provider_column, AttrNumber locale_column)
{
    HeapTuple row = SearchSysCache1(cache, ObjectIdGetDatum(oid));
    bool isnull;
    char provider;
    Datum locale;
    bool answer;

    if (!HeapTupleIsValid(row))
        return false;
    provider = DatumGetChar(SysCacheGetAttr(cache, row, provider_column, &isnull));
    locale = SysCacheGetAttr(cache, row, locale_column, &isnull);
    answer = provider == BUILTIN_PROVIDER;
    if (provider == COLLPROVIDER_LIBC && !isnull)
    {
        char *name = TextDatumGetCString(locale);

        answer = strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0 ||
                 ((strcmp(name, "C.UTF-8") == 0 || strcmp(name, "C.utf8") == 0) &&
                  c_utf8_has_no_rules());
        pfree(name);
    }
    ReleaseSysCache(row);
    return answer;
}

bool
is_byte_order(Oid collation)
{
    static bool knows_default;
    static bool default_is;

    if (collation == C_COLLATION_OID)
        return true;
    if (collation != DEFAULT_COLLATION_OID)
        return row_has_byte_order(COLLOID, collation, Anum_pg_collation_collprovider,
                                  Anum_pg_collation_collcollate);
    if (!knows_default)
        default_is = row_has_byte_order(DATABASEOID, MyDatabaseId, Anum_pg_database_datlocprovider,
                                        Anum_pg_database_datcollate);
    knows_default = true;
    return default_is;
}
