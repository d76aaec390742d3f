#include "postgres.h"

#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

#include "catalog/changes.h"
#include "catalog/types.h"

TypeChanges type_changes = {1, 1};

static List *watched_relations;

void
watch_composites_in(Oid type)
{
    ListCell *cell;

    foreach (cell, type_and_parts(type))
    {
        Oid relation = get_typ_typrelid(lfirst_oid(cell));
        MemoryContext previous;

        if (!OidIsValid(relation))
            continue;
        previous = MemoryContextSwitchTo(TopMemoryContext);
        watched_relations = list_append_unique_oid(watched_relations, relation);
        MemoryContextSwitchTo(previous);
    }
}

static void
count_relation_change(Datum arg, Oid relation)
{
    if (!OidIsValid(relation) || list_member_oid(watched_relations, relation))
        type_changes.all++;
}

static void
count_class_change(Datum arg, int cache, uint32 hash)
{
    type_changes.all++;
    type_changes.of_classes++;
}

uint32 function_changes = 1;

static void
count_function_change(Datum arg, int cache, uint32 hash)
{
    function_changes++;
}

uint32 pg_type_changes;

static void
count_pg_type_change(Datum arg, int cache, uint32 hash)
{
    pg_type_changes++;
}

void
watch_pg_type(void)
{
    static bool is_watching;

    if (!is_watching)
        CacheRegisterSyscacheCallback(TYPEOID, count_pg_type_change, (Datum)0);
    is_watching = true;
}

void
count_type_changes(void)
{
    CacheRegisterRelcacheCallback(count_relation_change, (Datum)0);
    CacheRegisterSyscacheCallback(CLAOID, count_class_change, (Datum)0);
    CacheRegisterSyscacheCallback(PROCOID, count_function_change, (Datum)0);
}
