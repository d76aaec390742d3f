/*
 * Element statistics, and estimates for @>, <@ and &&. The server's code for built-in arrays does
 * the work; we show it the column as one of those.
 *
 * Relies on the server: array_typanalyze and arraycontsel work on a column that is shown to them as
 * a built-in array. The first swaps extra_data while it makes whole-value statistics; the second
 * looks through a RelabelType.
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
#include "values/server_array.h"

/* The server leaves longer arrays out of its element statistics. */
#define WIDEST_ANALYZED 0x10000

typedef struct Analysis
{
    VacAttrStats as_builtin; /* first, so that fetch_as_builtin can find the rest */
    VacAttrStats *column;
    AnalyzeAttrComputeStatsFunc compute_standard;
    void *standard_data;
    void *element_data;
    AnalyzeAttrFetchFunc fetch;
    ElementType type;
    MemoryContext row_context;
} Analysis;

static Datum
builtin_of(Datum array, const ElementType *type)
{
    View view = fetch_view(array, type);

    return PointerGetDatum(builtin_from_view(&view));
}

static Datum
fetch_as_builtin(VacAttrStatsP stats, int row, bool *isnull)
{
    const Analysis *analysis = (const Analysis *)stats;
    Datum value = analysis->fetch(analysis->column, row, isnull);
    MemoryContext previous;

    /* The server first makes whole-value statistics, which we have already; it gets NULLs. */
    if (*isnull || stats->extra_data != analysis->element_data ||
        toast_raw_datum_size(value) > WIDEST_ANALYZED)
    {
        *isnull = true;
        return (Datum)0;
    }
    MemoryContextReset(analysis->row_context);
    previous = MemoryContextSwitchTo(analysis->row_context);
    value = builtin_of(value, &analysis->type);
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
    VacAttrStats *elements = &analysis->as_builtin;
    int from = 0;

    column->extra_data = analysis->standard_data;
    analysis->compute_standard(column, fetch, rows, total_rows);
    column->extra_data = analysis;

    analysis->column = column;
    analysis->fetch = fetch;
    analysis->row_context = small_context_create(CurrentMemoryContext, "exparray analyze");
    memset(elements->stakind, 0, sizeof(elements->stakind));
    elements->anl_context = column->anl_context;
    elements->compute_stats(elements, fetch_as_builtin, rows, total_rows);
    MemoryContextDelete(analysis->row_context);

    for (int to = 0; to < STATISTIC_NUM_SLOTS; to++)
        if (column->stakind[to] == 0 && elements->stakind[from] != 0)
            copy_slot(column, to, elements, from++);
}

SQL_FUNCTION(exparray_typanalyze)
{
    VacAttrStats *column = (VacAttrStats *)PG_GETARG_POINTER(0);
    Analysis *analysis = palloc0(sizeof(Analysis));
    Oid element = exparray_element_of(getBaseType(column->attrtypid));

    analysis->as_builtin = *column;
    analysis->as_builtin.attrtypid = get_array_type(element);
    if (!std_typanalyze(column) ||
        !DatumGetBool(DirectFunctionCall1(array_typanalyze, PointerGetDatum(analysis))))
        PG_RETURN_BOOL(false);

    /* The server has element statistics only for types that it can both sort and hash. */
    if (!OidIsValid(lookup_type_cache(element, TYPECACHE_CMP_PROC)->cmp_proc) ||
        !OidIsValid(lookup_type_cache(element, TYPECACHE_HASH_PROC)->hash_proc))
        PG_RETURN_BOOL(true);
    analysis->type = element_type_lookup(element);
    analysis->element_data = analysis->as_builtin.extra_data;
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
constant_as_builtin(const Const *constant, Oid element)
{
    ElementType type = element_type_lookup(element);

    return (Node *)makeConst(get_array_type(element), -1, constant->constcollid, -1,
                             constant->constisnull ? (Datum)0
                                                   : builtin_of(constant->constvalue, &type),
                             constant->constisnull, false);
}

static Oid
element_of_operand(const Node *operand)
{
    return exparray_element_of(getBaseType(exprType(operand)));
}

/*
 * The estimator evaluates the side that is no variable, and would take a relabelled result for a
 * built-in array. So we evaluate that side, once, and show it only a true constant. Without any
 * operands it gives its default.
 */
static List *
operands_as_builtin(PlannerInfo *root, List *operands, int relation)
{
    VariableStatData statistics;
    Node *other;
    bool is_variable_first;
    Node *variable;
    Oid element;

    if (!get_restriction_variable(root, operands, relation, &statistics, &other,
                                  &is_variable_first))
        return NIL;
    ReleaseVariableStats(statistics);
    variable = list_nth(operands, is_variable_first ? 0 : 1);
    element = element_of_operand(variable);
    if (!IsA(other, Const) || !OidIsValid(element) || element_of_operand(other) != element)
        return NIL;
    variable = variable_as_builtin(variable, element);
    other = constant_as_builtin((const Const *)other, element);
    return is_variable_first ? list_make2(variable, other) : list_make2(other, variable);
}

static Oid
builtin_operator(Oid ours)
{
    const char *name = get_opname(ours);

    if (strcmp(name, "&&") == 0)
        return OID_ARRAY_OVERLAP_OP;
    return strcmp(name, "<@") == 0 ? OID_ARRAY_CONTAINED_OP : OID_ARRAY_CONTAINS_OP;
}

SQL_FUNCTION(exparray_contsel)
{
    PlannerInfo *root = (PlannerInfo *)PG_GETARG_POINTER(0);
    List *operands = operands_as_builtin(root, (List *)PG_GETARG_POINTER(2), PG_GETARG_INT32(3));

    return DirectFunctionCall4Coll(arraycontsel, PG_GET_COLLATION(), PointerGetDatum(root),
                                   ObjectIdGetDatum(builtin_operator(PG_GETARG_OID(1))),
                                   PointerGetDatum(operands), PG_GETARG_DATUM(3));
}
