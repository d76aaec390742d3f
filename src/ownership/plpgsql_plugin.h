/*
 * Follows what PL/pgSQL does, through its plugin interface. This only reports; ownership.h,
 * table_pointers.h and call/wanted_variables.h decide what to do about it.
 *
 * There is one slot for a plugin, and some take it without a thought for the last one. So we take
 * it back whenever we find it lost, and pass every event on to those that we displaced.
 */
#ifndef EXPARRAY_PLPGSQL_PLUGIN_H
#define EXPARRAY_PLPGSQL_PLUGIN_H

#include "plpgsql.h"

typedef struct PluginEvents
{
    void (*before_arguments)(void);
    void (*after_arguments)(PLpgSQL_execstate *frame);
    void (*before_statement)(PLpgSQL_execstate *frame); /* with WATCH_BEFORE */
    void (*around_statement)(PLpgSQL_execstate *frame); /* before and after, with WATCH_AROUND */
    void (*after_return)(PLpgSQL_execstate *frame);
} PluginEvents;

extern PLpgSQL_plugin our_plugin;
extern PLpgSQL_plugin **plugin_slot;

extern void plugin_install(const PluginEvents *events);
extern void plugin_take_slot(void);

static inline void
plugin_keep_slot(void)
{
    if (unlikely(*plugin_slot != &our_plugin))
        plugin_take_slot();
}

typedef enum StatementWatch
{
    WATCH_BEFORE = 1,
    WATCH_AROUND = 2
} StatementWatch;

/* Off by default, as it costs every statement of every function a little. */
extern void plugin_watch_statements(StatementWatch watch, bool is_wanted);

/* Whether plpgsql_frame_of can tell a frame yet, and a way to see to it outside any callback. */
static inline bool
has_met_plpgsql(void)
{
    return our_plugin.error_callback != NULL;
}

extern void meet_plpgsql(void);

/*
 * Whether a running function compiles its simple expressions in this memory. It keeps those while
 * its variables change. This calls meet_plpgsql.
 */
extern bool plpgsql_keeps_expressions_in(MemoryContext context);

/* Whether the running function is about to put the result of this expression in a variable. */
extern bool plpgsql_assigns(const Node *expression);

/* The function's state, if this entry of the error context stack is a PL/pgSQL function's. */
static inline PLpgSQL_execstate *
plpgsql_frame_of(const ErrorContextCallback *entry)
{
    return entry != NULL && entry->callback == our_plugin.error_callback ? entry->arg : NULL;
}

/* That of the function which is running, perhaps a query; or NULL. */
static inline PLpgSQL_execstate *
plpgsql_innermost_frame(void)
{
    PLpgSQL_execstate *frame = NULL;

    for (const ErrorContextCallback *entry = error_context_stack; entry != NULL && frame == NULL;
         entry = entry->previous)
        frame = plpgsql_frame_of(entry);
    return frame;
}

/* The variable behind a parameter, if the running statement is "variable := expression". */
static inline const PLpgSQL_var *
plpgsql_assignment_target(const Node *expression, int parameter)
{
    const PLpgSQL_execstate *frame = plpgsql_frame_of(error_context_stack);
    const PLpgSQL_stmt_assign *statement;
    const PLpgSQL_datum *target;

    if (frame == NULL || frame->err_stmt == NULL ||
        frame->err_stmt->cmd_type != PLPGSQL_STMT_ASSIGN)
        return NULL;
    statement = (const PLpgSQL_stmt_assign *)frame->err_stmt;
    if (statement->varno != parameter - 1 ||
        (const Node *)statement->expr->expr_simple_expr != expression)
        return NULL;
    target = frame->datums[statement->varno];
    return target->dtype == PLPGSQL_DTYPE_VAR ? (const PLpgSQL_var *)target : NULL;
}

/* As an assignment of a value that has the variable's type. Only for use in an event. */
static inline void
plpgsql_assign(PLpgSQL_execstate *frame, PLpgSQL_var *variable, Datum value)
{
    our_plugin.assign_value(frame, (PLpgSQL_datum *)variable, value, false,
                            variable->datatype->typoid, variable->datatype->atttypmod);
}

#endif
