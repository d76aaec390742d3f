/*
 * Element statistics, and estimates for @>, <@ and &&. The server's code for built-in arrays does
 * the work; we show it the column as one of those. A map is shown as the array of its tokens.
 *
 * Relies on the server: array_typanalyze and arraycontsel work on a column that is shown to them as
 * a built-in array. The first swaps extra_data while it makes whole-value statistics; the second
 * looks through a RelabelType. ANALYZE reads nothing but the header of a value that is too wide.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "catalog/pg_operator.h"
#include "commands/vacuum.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "call/call_site.h"
#include "catalog/own_objects.h"
#include "maps/reader.h"
#include "maps/tokens.h"
#include "values/server_array.h"

/* The server compares no wider values with each other, and counts the elements of none wider. */
#define WIDEST_COMPARED 1024
#define WIDEST_ANALYZED 0x10000

/* An exparray or a map, and the built-in array that stands for it. */
typedef struct Shape
{
    ElementType element; /* of that array */
    MapTraits *map;      /* NULL for an exparray */
} Shape;

static Shape
shape_of(Oid type)
{
    Oid base = getBaseType(type);
    MapTraits *map;

    if (!is_map_type(base))
        return (Shape){element_type_lookup(exparray_element_of(base)), NULL};
    map = palloc(sizeof(MapTraits));
    *map = map_traits(map_parts_of(base));
    return (Shape){element_type_lookup(TOKEN_TYPE), map};
}

static Datum
builtin_of(Datum value, const Shape *shape, Tokens tokens)
{
    View view = shape->map != NULL ? tokens_of(value, shape->map, tokens)
                                   : fetch_view(value, &shape->element);

    return PointerGetDatum(builtin_from_view(&view));
}

typedef struct Analysis
{
    VacAttrStats shown; /* first, so that the fetch functions can find the rest */
    VacAttrStats as_builtin;
    VacAttrStats *column;
    AnalyzeAttrComputeStatsFunc compute_standard;
    void *standard_data;
    bool counts_elements;
    AnalyzeAttrFetchFunc fetch;
    Shape shape;
    MemoryContext row_context;
    varattrib_4b stand_in;
} Analysis;

/* Judges a packed value by its unpacked size, and unpacks little more than the limit to tell. */
static bool
is_wider_than(Size limit, Datum value, const Shape *shape)
{
    PackedReader packed;

    if (toast_raw_datum_size(value) > limit)
        return true;
    if (shape->map != NULL)
        return (Size)map_count(value, shape->map) > limit;
    value = PointerGetDatum(PG_DETOAST_DATUM_PACKED(value));
    if (!is_packed(value))
        return false;
    packed_open_image(&packed, &shape->element, DatumGetPointer(value));
    if ((Size)packed.bounds.count > limit)
        return true;
    for (int32 blocks = 1;; blocks *= 2)
    {
        if (VARSIZE(packed_unpack(&packed, 0, Min(blocks, packed.block_count))) > limit)
            return true;
        if (blocks >= packed.block_count)
            return false;
    }
}

/* What this allocates lasts until the next row. */
static Datum
fetch_and_measure(Analysis *analysis, int row, Size limit, bool *isnull, bool *is_too_wide)
{
    Datum value = analysis->fetch(analysis->column, row, isnull);
    MemoryContext caller;

    MemoryContextReset(analysis->row_context);
    caller = MemoryContextSwitchTo(analysis->row_context);
    *is_too_wide = !*isnull && is_wider_than(limit, value, &analysis->shape);
    MemoryContextSwitchTo(caller);
    return value;
}

/*
 * A value that is too wide is shown as the header of a compressed one. The server then skips it,
 * and still takes its stored size for the column's average width.
 */
static Datum
fetch_whole(VacAttrStatsP stats, int row, bool *isnull)
{
    Analysis *analysis = (Analysis *)stats;
    bool is_too_wide;
    Datum value = fetch_and_measure(analysis, row, WIDEST_COMPARED, isnull, &is_too_wide);

    if (!is_too_wide)
        return value;
    SET_VARSIZE_COMPRESSED(&analysis->stand_in, VARSIZE_ANY(DatumGetPointer(value)));
    analysis->stand_in.va_compressed.va_tcinfo = VARLENA_EXTSIZE_MASK;
    return PointerGetDatum(&analysis->stand_in);
}

static Datum
fetch_as_builtin(VacAttrStatsP stats, int row, bool *isnull)
{
    Analysis *analysis = (Analysis *)stats;
    bool is_skipped = true;
    Datum value = (Datum)0;
    MemoryContext previous;

    /* The server first makes whole-value statistics, which we have already; it gets NULLs. */
    if (stats->extra_data == analysis->as_builtin.extra_data)
        value = fetch_and_measure(analysis, row, WIDEST_ANALYZED, isnull, &is_skipped);
    *isnull = is_skipped || *isnull;
    if (*isnull)
        return (Datum)0;
    previous = MemoryContextSwitchTo(analysis->row_context);
    value = builtin_of(value, &analysis->shape, ALL_TOKENS);
    MemoryContextSwitchTo(previous);
    return value;
}

static void
copy_slot(VacAttrStats *target, int to, const VacAttrStats *source, int from)
{
    target->stakind[to] = source->stakind[from];
    target->staop[to] = source->staop[from];
    target->stacoll[to] = source->stacoll[from];
    target->numnumbers[to] = source->numnumbers[from];
    target->stanumbers[to] = source->stanumbers[from];
    target->numvalues[to] = source->numvalues[from];
    target->stavalues[to] = source->stavalues[from];
    target->statypid[to] = source->statypid[from];
    target->statyplen[to] = source->statyplen[from];
    target->statypbyval[to] = source->statypbyval[from];
    target->statypalign[to] = source->statypalign[from];
}

static void
compute_statistics(VacAttrStatsP column, AnalyzeAttrFetchFunc fetch, int rows, double total_rows)
{
    Analysis *analysis = column->extra_data;
    VacAttrStats *shown = &analysis->shown;

    analysis->column = column;
    analysis->fetch = fetch;
    analysis->row_context = small_context_create(CurrentMemoryContext, "exparray analyze");

    *shown = *column;
    shown->extra_data = analysis->standard_data;
    analysis->compute_standard(shown, fetch_whole, rows, total_rows);
    *column = *shown;
    column->extra_data = analysis;

    if (analysis->counts_elements)
    {
        *shown = analysis->as_builtin;
        shown->anl_context = column->anl_context;
        shown->compute_stats(shown, fetch_as_builtin, rows, total_rows);
        for (int from = 0, to = 0; to < STATISTIC_NUM_SLOTS; to++)
            if (column->stakind[to] == 0 && shown->stakind[from] != 0)
                copy_slot(column, to, shown, from++);
    }
    MemoryContextDelete(analysis->row_context);
}

SQL_FUNCTION(exparray_typanalyze)
{
    VacAttrStats *column = (VacAttrStats *)PG_GETARG_POINTER(0);
    Analysis *analysis = palloc0(sizeof(Analysis));
    Oid element;

    analysis->shape = shape_of(column->attrtypid);
    element = analysis->shape.element.oid;
    analysis->as_builtin = *column;
    analysis->as_builtin.attrtypid = get_array_type(element);
    if (!std_typanalyze(column) || !DatumGetBool(DirectFunctionCall1(
                                       array_typanalyze, PointerGetDatum(&analysis->as_builtin))))
        PG_RETURN_BOOL(false);

    /* The server has element statistics only for types that it can both sort and hash. */
    analysis->counts_elements =
        OidIsValid(lookup_type_cache(element, TYPECACHE_CMP_PROC)->cmp_proc) &&
        OidIsValid(lookup_type_cache(element, TYPECACHE_HASH_PROC)->hash_proc);
    analysis->compute_standard = column->compute_stats;
    analysis->standard_data = column->extra_data;
    column->compute_stats = compute_statistics;
    column->extra_data = analysis;
    PG_RETURN_BOOL(true);
}

/* The estimator looks through a relabelling for the statistics of a column or an expression. */
static Node *
variable_as_builtin(Node *variable, Oid element)
{
    while (IsA(variable, RelabelType))
        variable = (Node *)((RelabelType *)variable)->arg;
    return (Node *)makeRelabelType((Expr *)variable, get_array_type(element), -1,
                                   exprCollation(variable), COERCE_IMPLICIT_CAST);
}

static Node *
constant_as_builtin(const Const *constant, const Shape *shape, Tokens tokens)
{
    return (Node *)makeConst(
        get_array_type(shape->element.oid), -1, constant->constcollid, -1,
        constant->constisnull ? (Datum)0 : builtin_of(constant->constvalue, shape, tokens),
        constant->constisnull, false);
}

/* Anyone can name our estimator in an operator on other types. */
static bool
are_operands_of(const List *operands, bool has_key)
{
    Oid left = getBaseType(exprType(linitial(operands)));
    Oid right = getBaseType(exprType(lsecond(operands)));

    if (has_key)
        return is_map_type(left) && getBaseType(map_parts_of(left).key) == right;
    return left == right && is_collection_if_exists(left);
}

/*
 * The estimator evaluates the side that is no variable, and would take a relabelled result for a
 * built-in array. So we evaluate that side, once, and show it only a true constant. Without any
 * operands it gives its default.
 */
static List *
operands_as_builtin(PlannerInfo *root, Oid builtin, bool has_key, List *operands, int relation)
{
    VariableStatData statistics;
    Node *other;
    bool is_variable_first;
    Node *variable;
    Shape shape;
    Tokens tokens;

    if (!get_restriction_variable(root, operands, relation, &statistics, &other,
                                  &is_variable_first))
        return NIL;
    ReleaseVariableStats(statistics);
    if (!IsA(other, Const) || !are_operands_of(operands, has_key) ||
        (has_key && !is_variable_first))
        return NIL;
    variable = list_nth(operands, is_variable_first ? 0 : 1);
    shape = shape_of(exprType(variable));

    /* An entry implies its key, so counting both tokens would make a match seem rarer than it is.
     */
    tokens = has_key                                                   ? TOKEN_OF_KEY
             : is_variable_first == (builtin == OID_ARRAY_CONTAINS_OP) ? TOKENS_OF_ENTRIES
                                                                       : ALL_TOKENS;
    variable = variable_as_builtin(variable, shape.element.oid);
    other = constant_as_builtin((const Const *)other, &shape, tokens);
    return is_variable_first ? list_make2(variable, other) : list_make2(other, variable);
}

static Oid
builtin_operator(const char *name)
{
    if (strcmp(name, "&&") == 0)
        return OID_ARRAY_OVERLAP_OP;
    return strcmp(name, "<@") == 0 ? OID_ARRAY_CONTAINED_OP : OID_ARRAY_CONTAINS_OP;
}

SQL_FUNCTION(exparray_contsel)
{
    PlannerInfo *root = (PlannerInfo *)PG_GETARG_POINTER(0);
    const char *name = get_opname(PG_GETARG_OID(1));
    Oid builtin = builtin_operator(name);
    List *operands = operands_as_builtin(root, builtin, strcmp(name, HAS_KEY_OPERATOR) == 0,
                                         (List *)PG_GETARG_POINTER(2), PG_GETARG_INT32(3));

    return DirectFunctionCall4Coll(arraycontsel, PG_GET_COLLATION(), PointerGetDatum(root),
                                   ObjectIdGetDatum(builtin), PointerGetDatum(operands),
                                   PG_GETARG_DATUM(3));
}
