#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/transam.h"
#include "catalog/namespace.h"
#include "catalog/pg_cast.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"

#include "catalog/column.h"
#include "catalog/own_objects.h"
#include "catalog/reference_types.h"
#include "catalog/types.h"
#include "declare/type_words.h"
#include "elements/matrix.h"
#include "numbers/numbers.h"

const char *
type_name(Oid type)
{
    return OidIsValid(type) ? format_type_with_typemod(type, -1) : NULL;
}

/* By its element, since a name could be anyone's. */
Oid
standard_type_of(Oid element)
{
    ListCell *cell;

    foreach (cell, all_exparray_types())
        if (element_if_exists(lfirst_oid(cell)) == element && is_standard_type(lfirst_oid(cell)))
            return lfirst_oid(cell);
    return InvalidOid;
}

int
number_width(Oid type)
{
    static const Oid numbers[] = {INT2OID, INT4OID, INT8OID, NUMERICOID, FLOAT4OID, FLOAT8OID};

    for (int i = 0; i < (int)lengthof(numbers); i++)
        if (numbers[i] == type)
            return i + 1;
    return 0;
}

List *
casts_of(Oid type)
{
    Relation catalog = table_open(CastRelationId, AccessShareLock);
    SysScanDesc scan = systable_beginscan(catalog, InvalidOid, false, NULL, 0, NULL);
    HeapTuple row;
    List *casts = NIL;

    while (HeapTupleIsValid(row = systable_getnext(scan)))
    {
        const FormData_pg_cast *cast = (Form_pg_cast)GETSTRUCT(row);

        if (cast->castsource == type || cast->casttarget == type)
            casts = lappend(casts, GETSTRUCT(heap_copytuple(row)));
    }
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
    return casts;
}

List *
words_of_names(const Declaration *declared, Oid type)
{
    static const char *const suffixes[] = {"in",  "out",  "recv",     "send", "ops",
                                           "agg", "step", "searched", "cast", "conv"};
    const char *schema = get_namespace_name(declared->schema);
    List *words = with_word(NIL, "home", quote_identifier(get_namespace_name(home_schema())));

    words = with_word(words, "schema", quote_identifier(schema));
    words = with_word(words, "name", quote_identifier(declared->name));
    words = with_word(
        words, "type",
        quote_qualified_identifier(get_namespace_name(declared->type_schema), declared->type_name));
    words = with_condition(words, "new", !OidIsValid(type));
    words = with_condition(words, "in catalog", declared->schema == PG_CATALOG_NAMESPACE);
    for (Size i = 0; i < lengthof(suffixes); i++)
        words = with_word(
            words, suffixes[i],
            quote_qualified_identifier(schema, psprintf("%s_%s", declared->name, suffixes[i])));
    return words;
}

static List *
add_element(List *words, Oid element, Oid base)
{
    char category = TypeCategory(element);
    int depth = depth_of(element);
    char delimiter[2] = "";
    int16 length;
    bool by_value;
    char alignment;
    Oid unused;

    get_type_io_data(element, IOFunc_input, &length, &by_value, &alignment, delimiter, &unused,
                     &unused);
    words = with_word(words, "element", type_name(element));
    words = with_word(words, "array", type_name(get_array_type(element)));
    words =
        with_word(words, "matrix",
                  depth > 1 ? type_name(get_array_type(element_at_depth(element, depth))) : NULL);
    words = with_word(words, "base", type_name(base));
    words = with_word(words, "delimiter", quote_literal_cstr(delimiter));
    words = with_word(words, "collatable", type_is_collatable(element) ? "true" : "false");

    /* Any other collation of a domain would take the place of its operand's. */
    words = with_word(words, "any collation",
                      type_is_collatable(element) ? " COLLATE \"default\"" : "");
    words = with_condition(words, "string", category == TYPCATEGORY_STRING && element != TEXTOID);
    return with_condition(words, "exact operand",
                          element == TEXTOID || OidIsValid(exparray_element_of(base)) ||
                              category == TYPCATEGORY_ARRAY);
}

List *
add_abilities(List *words, Oid element)
{
    Abilities can =
        type_can_change(element) ? (Abilities){true, true, true, true} : type_abilities(element);

    words = with_condition(words, "equal", can.equal);
    words = with_condition(words, "order", can.ordered);
    words = with_condition(words, "hash", can.hash);
    words = with_condition(words, "hash extended", can.hash_extended);
    words = with_word(words, "merges", can.ordered ? ", MERGES" : "");
    return with_word(words, "hashes", can.hash ? ", HASHES" : "");
}

/*
 * The operators of numbers are for the standard types alone. Statistics are for any that hold one.
 */
static List *
add_numbers(List *words, Oid schema, Oid element, Oid base)
{
    Summation sums = summation_of(base);
    const char *running_sums = NULL;

    if (number_width(base) > 0)
        running_sums = type_name(standard_type_of(sums.sum));
    else if (OidIsValid(sums.sum) && element == base)
        running_sums = word_text(words, "type");
    words = with_word(words, "sum", type_name(sums.sum));
    words = with_word(words, "avg", type_name(sums.average));
    words = with_word(words, "cumsum", running_sums);
    words = with_word(words, "reals", type_name(standard_type_of(FLOAT8OID)));
    words = with_word(words, "counts", type_name(standard_type_of(INT8OID)));
    words = with_word(words, "deltas",
                      OidIsValid(difference_type(base))
                          ? type_name(standard_type_of(difference_type(base)))
                          : NULL);
    words = with_word(words, "bound", base == NUMERICOID ? "numeric" : "float8");
    words = with_word(words, "widest",
                      sums.average == FLOAT8OID ? "float8"
                      : base == NUMERICOID      ? "numeric"
                                                : "int8");
    words = with_condition(words, "number", number_width(element) > 0 && schema == home_schema());
    words = with_condition(words, "int4", element == INT4OID && schema == home_schema());
    return with_condition(words, "holds numbers", number_width(base) > 0);
}

/* What the implicit casts that a call may hide from the planner allow us to promise. */
typedef struct Promises
{
    bool is_mutable_inward;
    bool is_mutable;
    char safety;
} Promises;

static void
weaken_promises(Promises *promises, Oid function, bool is_inward)
{
    HeapTuple row = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));
    const FormData_pg_proc *facts;

    if (!HeapTupleIsValid(row))
        return;
    facts = (Form_pg_proc)GETSTRUCT(row);
    promises->is_mutable |= facts->provolatile != PROVOLATILE_IMMUTABLE;
    promises->is_mutable_inward |= is_inward && facts->provolatile != PROVOLATILE_IMMUTABLE;
    if (promises->safety != PROPARALLEL_UNSAFE && facts->proparallel != PROPARALLEL_SAFE)
        promises->safety = facts->proparallel;
}

const char *
safety_word(char safety)
{
    return safety == PROPARALLEL_SAFE         ? "SAFE"
           : safety == PROPARALLEL_RESTRICTED ? "RESTRICTED"
                                              : "UNSAFE";
}

/* An edit casts its operand to the element. A search may also cast the elements. */
static List *
add_labels(List *words, Oid element, Oid base)
{
    Promises promises = {.safety = PROPARALLEL_SAFE};
    ListCell *cell;

    foreach (cell, casts_of(base))
    {
        const FormData_pg_cast *cast = lfirst(cell);
        bool is_inward = cast->casttarget == base;

        if (cast->castcontext != COERCION_CODE_IMPLICIT ||
            !OidIsValid(base_type_if_exists(cast->casttarget)) ||
            is_reference_type(cast->castsource) ||
            TypeCategory(cast->casttarget) != TypeCategory(element))
            continue;
        weaken_promises(&promises, cast->castfunc, is_inward);
        if (cast->castmethod != COERCION_METHOD_INOUT)
            continue;
        weaken_promises(&promises, oid_column(TYPEOID, cast->castsource, Anum_pg_type_typoutput),
                        is_inward);
        weaken_promises(&promises, oid_column(TYPEOID, cast->casttarget, Anum_pg_type_typinput),
                        is_inward);
    }
    words =
        with_word(words, "cast volatility", promises.is_mutable_inward ? "STABLE" : "IMMUTABLE");
    words = with_word(words, "search volatility", promises.is_mutable ? "STABLE" : "IMMUTABLE");
    words = with_word(words, "search safety", safety_word(promises.safety));

    /* The server checks no domain in a worker. */
    if (element != base && promises.safety == PROPARALLEL_SAFE)
        promises.safety = PROPARALLEL_RESTRICTED;
    return with_word(words, "cast safety", safety_word(promises.safety));
}

static bool
server_has(const char *function)
{
    CatCList *namesakes = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(function));
    bool is_built_in = false;

    for (int i = 0; i < namesakes->n_members; i++)
        is_built_in |=
            ((Form_pg_proc)GETSTRUCT(&namesakes->members[i]->tuple))->oid < FirstUnpinnedObjectId;
    ReleaseSysCacheList(namesakes);
    return is_built_in;
}

List *
words_of_array(const Declaration *declared, Oid type)
{
    static const char *const newer[] = {"array_shuffle", "array_sample", "array_reverse",
                                        "array_sort"};
    Oid element = linitial_oid(declared->parts);
    Oid base = getBaseType(element);
    List *words = words_of_names(declared, type);

    words = with_word(words, "subscripts", type_name(standard_type_of(INT4OID)));
    words = add_element(words, element, base);
    words = add_abilities(words, element);
    words = add_numbers(words, declared->schema, element, base);
    words = add_labels(words, element, base);
    for (Size i = 0; i < lengthof(newer); i++)
        words = with_condition(words, psprintf("server has %s", newer[i]), server_has(newer[i]));
    return words;
}
