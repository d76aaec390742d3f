#include "postgres.h"

#include "call/reading_functions.h"

slist_head reading_functions = SLIST_STATIC_INIT(reading_functions);

int
argument_read_by(const char *symbol)
{
    slist_iter each;

    slist_foreach (each, &reading_functions)
    {
        const ReadingFunction *function = slist_container(ReadingFunction, node, each.cur);

        if (strcmp(function->symbol, symbol) == 0)
            return function->argno;
    }
    return -1;
}
