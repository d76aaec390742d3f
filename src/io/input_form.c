/* Relies on the server: COPY FROM has its error callback on top while it reads a field. */
#include "postgres.h"

#include "commands/copyfrom_internal.h"
#include "replication/logicalworker.h"
#include "utils/rel.h"

#include "call/call_site.h"
#include "call/stored_type.h"
#include "io/input_form.h"

/* It marks the reading of a column, in a way that an error undoes. The rows within stay plain. */
static void
reading_column(void *unused)
{
}

static inline bool
is_read_for_table(void)
{
    const ErrorContextCallback *top = error_context_stack;

    if (top == NULL || top->callback == reading_column)
        return false;
    if (top->callback == CopyFromErrorCallback)
    {
        /* file_fdw reads a file with the same code. */
        Relation table = ((const CopyFromStateData *)top->arg)->rel;

        return table != NULL && table->rd_rel->relkind != RELKIND_FOREIGN_TABLE;
    }
    return IsLogicalWorker();
}

Datum
read_in_form(FunctionCallInfo fcinfo, PGFunction read)
{
    int32 modifier = PG_NARGS() == 3 ? PG_GETARG_INT32(2) : MODIFIER_NONE;
    ErrorContextCallback mark = {.previous = error_context_stack, .callback = reading_column};
    StoredType type;
    Datum value;

    if (likely(modifier != MODIFIER_PACKED && !is_read_for_table()))
        return read(fcinfo);
    error_context_stack = &mark;
    value = read(fcinfo);
    error_context_stack = mark.previous;
    if (SOFT_ERROR_OCCURRED(fcinfo->context))
        return value;
    type = stored_type_of(call_site(fcinfo, RESULT_TYPE));
    return form_to_store(value, &type, modifier);
}
