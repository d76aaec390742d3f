/*
 * A query's parameter may be a variable that only points into a table (table_pointers.h). A
 * parallel worker cannot read a temporary table, so a parallel query gets such a value fetched as
 * it starts.
 */
#ifndef EXPARRAY_PARAMETERS_H
#define EXPARRAY_PARAMETERS_H

#include "nodes/params.h"

/* Numbers count from 1. A speculative fetch raises no error, and may give a value with no type. */
static inline ParamExternData
parameter_value(ParamListInfo list, int number, bool is_speculative)
{
    ParamExternData room;

    if (list->paramFetch != NULL)
        return *list->paramFetch(list, number, is_speculative, &room);
    return list->params[number - 1];
}

/* To be called once. */
extern void watch_parallel_queries(void);

#endif
