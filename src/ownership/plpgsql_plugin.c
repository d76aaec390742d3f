/*
 * Relies on the server:
 * - A running function has an entry on error_context_stack, not always the top one, whose arg is
 *   its state, with err_stmt and err_var up to date.
 * - Simple expressions and casts are compiled in the memory of simple_eval_estate. That state lives
 *   while the function runs, except during a CALL.
 * - A parameter's number is its variable's plus one.
 * - func_beg runs in the variables' memory context.
 * - plpgsql_inline_handler can be called directly, and the library defines
 *   plpgsql.variable_conflict as it loads.
 */
#include "postgres.h"

#include "nodes/parsenodes.h"
#include "utils/guc.h"
#include "utils/memutils.h"

#include "ownership/plpgsql_plugin.h"

typedef enum Event
{
    FUNCTION_SETUP,
    FUNCTION_BEGIN,
    FUNCTION_END,
    STATEMENT_BEGIN,
    STATEMENT_END,
} Event;

typedef struct Forwarding
{
    const PLpgSQL_execstate *frame;
    int depth;
} Forwarding;

PLpgSQL_plugin our_plugin;
PLpgSQL_plugin **plugin_slot;

static PluginEvents events;
static int watches;     /* of StatementWatch */
static List *displaced; /* the latest first */

static void
call_plugin(PLpgSQL_plugin *plugin, Event event, PLpgSQL_execstate *frame, void *subject)
{
    /* PL/pgSQL gives these only to the plugin in the slot. */
    if (event == FUNCTION_SETUP)
    {
        plugin->error_callback = our_plugin.error_callback;
        plugin->assign_expr = our_plugin.assign_expr;
        plugin->assign_value = our_plugin.assign_value;
        plugin->eval_datum = our_plugin.eval_datum;
        plugin->cast_value = our_plugin.cast_value;
    }

    if (event == FUNCTION_SETUP && plugin->func_setup != NULL)
        plugin->func_setup(frame, subject);
    else if (event == FUNCTION_BEGIN && plugin->func_beg != NULL)
        plugin->func_beg(frame, subject);
    else if (event == FUNCTION_END && plugin->func_end != NULL)
        plugin->func_end(frame, subject);
    else if (event == STATEMENT_BEGIN && plugin->stmt_beg != NULL)
        plugin->stmt_beg(frame, subject);
    else if (event == STATEMENT_END && plugin->stmt_end != NULL)
        plugin->stmt_end(frame, subject);
}

/*
 * A displaced plugin may pass the event on to the one that it displaced, which is ours again. The
 * event then goes to the one displaced before it, so each plugin sees it once.
 */
static void
forward(Event event, PLpgSQL_execstate *frame, void *subject)
{
    static Forwarding current;
    Forwarding outer = current;

    current = (Forwarding){frame, outer.frame == frame ? outer.depth + 1 : 0};
    PG_TRY();
    {
        if (current.depth < list_length(displaced))
            call_plugin(list_nth(displaced, current.depth), event, frame, subject);
    }
    PG_FINALLY();
    {
        current = outer;
    }
    PG_END_TRY();
}

static void
on_function_setup(PLpgSQL_execstate *frame, PLpgSQL_function *function)
{
    events.before_arguments();
    if (displaced != NIL)
        forward(FUNCTION_SETUP, frame, function);
}

static void
on_function_begin(PLpgSQL_execstate *frame, PLpgSQL_function *function)
{
    /* We may have taken the slot since the setup. */
    if (likely(our_plugin.assign_value != NULL))
        events.after_arguments(frame);
    if (displaced != NIL)
        forward(FUNCTION_BEGIN, frame, function);
}

static void
on_function_end(PLpgSQL_execstate *frame, PLpgSQL_function *function)
{
    /* First, in case the other plugin runs a function, which would close the result's lease. */
    if (displaced != NIL)
        forward(FUNCTION_END, frame, function);
    events.after_return(frame);
}

static void
on_statement_begin(PLpgSQL_execstate *frame, PLpgSQL_stmt *statement)
{
    if (watches & WATCH_BEFORE)
        events.before_statement(frame);
    if (watches & WATCH_AROUND)
        events.around_statement(frame);
    if (displaced != NIL)
        forward(STATEMENT_BEGIN, frame, statement);
}

static void
on_statement_end(PLpgSQL_execstate *frame, PLpgSQL_stmt *statement)
{
    if (watches & WATCH_AROUND)
        events.around_statement(frame);
    if (displaced != NIL)
        forward(STATEMENT_END, frame, statement);
}

static void
ask_for_statements(void)
{
    our_plugin.stmt_beg = watches != 0 || displaced != NIL ? on_statement_begin : NULL;
    our_plugin.stmt_end = (watches & WATCH_AROUND) || displaced != NIL ? on_statement_end : NULL;
}

void
plugin_watch_statements(StatementWatch watch, bool is_wanted)
{
    watches = is_wanted ? watches | (int)watch : watches & ~(int)watch;
    ask_for_statements();
}

void
plugin_take_slot(void)
{
    if (*plugin_slot != NULL)
    {
        MemoryContext previous = MemoryContextSwitchTo(TopMemoryContext);

        displaced = lcons(*plugin_slot, list_delete_ptr(displaced, *plugin_slot));
        MemoryContextSwitchTo(previous);
    }
    ask_for_statements();
    *plugin_slot = &our_plugin;
}

void
plugin_install(const PluginEvents *wanted)
{
    events = *wanted;
    our_plugin.func_setup = on_function_setup;
    our_plugin.func_beg = on_function_begin;
    our_plugin.func_end = on_function_end;
    plugin_slot = (PLpgSQL_plugin **)find_rendezvous_variable("PLpgSQL_plugin");
    plugin_take_slot();
}

/* Loading it in a parallel query would lose the user's values of its settings. */
static bool
is_plpgsql_loaded(void)
{
    const char *setting = "plpgsql.variable_conflict";

    return GetConfigOption(setting, true, false) != NULL &&
           !(GetConfigOptionFlags(setting, false) & GUC_CUSTOM_PLACEHOLDER);
}

/*
 * PL/pgSQL tells a plugin of its own functions when one of the user's starts. This library is often
 * loaded by a function that has started already, so we run an empty block. The language is found
 * by its library, as it can be renamed.
 */
void
meet_plpgsql(void)
{
    InlineCodeBlock block = {.type = T_InlineCodeBlock,
                             .source_text = "BEGIN END",
                             .langIsTrusted = true,
                             .atomic = true};

    plugin_keep_slot();
    if (likely(has_met_plpgsql()) || error_context_stack == NULL || !is_plpgsql_loaded())
        return;
    DirectFunctionCall1(
        (PGFunction)load_external_function("$libdir/plpgsql", "plpgsql_inline_handler", true, NULL),
        PointerGetDatum(&block));
}

bool
plpgsql_keeps_expressions_in(MemoryContext context)
{
    const PLpgSQL_execstate *frame;

    meet_plpgsql();
    frame = plpgsql_innermost_frame();

    /* A procedure that it calls may have freed that state, by ending the transaction. */
    if (frame == NULL ||
        (frame->err_stmt != NULL && frame->err_stmt->cmd_type == PLPGSQL_STMT_CALL))
        return false;
    return frame->simple_eval_estate != NULL && frame->simple_eval_estate->es_query_cxt == context;
}

bool
plpgsql_assigns(const Node *expression)
{
    const PLpgSQL_execstate *frame = plpgsql_frame_of(error_context_stack);
    const PLpgSQL_expr *assigned = NULL;

    if (frame == NULL)
        return false;

    /* The cast that it makes of a value for a variable. */
    if (IsA(expression, FuncExpr) && list_length(((const FuncExpr *)expression)->args) == 1 &&
        IsA(linitial(((const FuncExpr *)expression)->args), CaseTestExpr))
        return true;
    if (frame->err_var != NULL)
        assigned = frame->err_var->default_val;
    else if (frame->err_stmt != NULL && frame->err_stmt->cmd_type == PLPGSQL_STMT_ASSIGN)
        assigned = ((const PLpgSQL_stmt_assign *)frame->err_stmt)->expr;
    return assigned != NULL && (const Node *)assigned->expr_simple_expr == expression;
}
