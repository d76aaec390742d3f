#include "postgres.h"

#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "utils/plancache.h"

#include "ownership/assigned_result.h"
#include "ownership/ownership.h"

/* It lies in the memory of the statement that kept the value. */
typedef struct Kept
{
    const PLpgSQL_execstate *frame;
    Datum value; /* 0 once it is taken */
    dlist_node node;
    MemoryContextCallback on_reset;
} Kept;

/* There are several if a hook of the executor runs a function as the query ends. */
static dlist_head all_kept = DLIST_STATIC_INIT(all_kept);

/* The variable's type, if that is a base type and the query is the expression's. */
static Oid
type_given_by(const char *query_text, const PLpgSQL_datum *target, const PLpgSQL_expr *expression)
{
    const PLpgSQL_var *variable = (const PLpgSQL_var *)target;
    const List *sources;

    if (expression == NULL || expression->plan == NULL || target->dtype != PLPGSQL_DTYPE_VAR ||
        variable->datatype->typtype != TYPTYPE_BASE)
        return InvalidOid;
    sources = SPI_plan_get_plan_sources(expression->plan);
    return list_length(sources) == 1 &&
                   ((const CachedPlanSource *)linitial(sources))->query_string == query_text
               ? variable->datatype->typoid
               : InvalidOid;
}

Oid
type_assigned_by(const char *query_text)
{
    const PLpgSQL_execstate *frame;
    const PLpgSQL_stmt_assign *statement;

    meet_plpgsql();
    frame = plpgsql_innermost_frame();
    if (frame == NULL || frame->err_stmt == NULL ||
        frame->err_stmt->cmd_type != PLPGSQL_STMT_ASSIGN)
        return InvalidOid;
    statement = (const PLpgSQL_stmt_assign *)frame->err_stmt;
    return type_given_by(query_text, frame->datums[statement->varno], statement->expr);
}

Oid
type_initialised_by(const char *query_text)
{
    const PLpgSQL_execstate *frame = plpgsql_innermost_frame();

    if (frame == NULL || frame->err_var == NULL)
        return InvalidOid;
    return type_given_by(query_text, (const PLpgSQL_datum *)frame->err_var,
                         frame->err_var->default_val);
}

static void
forget_kept(void *kept)
{
    dlist_delete(&((Kept *)kept)->node);
}

void
keep_for_assignment(Datum value)
{
    const PLpgSQL_execstate *frame = plpgsql_innermost_frame();
    MemoryContext memory;
    MemoryContext caller;
    Kept *kept;

    if (frame == NULL)
        elog(ERROR, "the plan of an assignment is running outside its function");
    memory = frame->eval_econtext->ecxt_per_tuple_memory;
    kept = allocate_in(memory, sizeof(Kept));
    caller = MemoryContextSwitchTo(memory);
    *kept = (Kept){.frame = frame,
                   .value = datumTransfer(value, false, -1),
                   .on_reset = {.func = forget_kept, .arg = kept}};
    MemoryContextSwitchTo(caller);
    dlist_push_head(&all_kept, &kept->node);
    MemoryContextRegisterResetCallback(memory, &kept->on_reset);
}

Datum
take_kept_for_assignment(void)
{
    const PLpgSQL_execstate *frame = plpgsql_frame_of(error_context_stack);
    dlist_iter each;

    dlist_foreach (each, &all_kept)
    {
        Kept *kept = dlist_container(Kept, node, each.cur);
        Datum value = kept->value;

        if (kept->frame == frame)
        {
            kept->value = (Datum)0;
            return value;
        }
    }
    return (Datum)0;
}
