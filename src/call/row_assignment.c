#include "postgres.h"

#include "call/row_assignment.h"
#include "expanded/edit.h"

void
assign_row(Exparray *array, int32 subscript, Datum row, const Source *source)
{
    const Exparray *expanded = version_at(row);

    if (expanded != NULL && is_worth_opening(array, subscript, expanded))
        edit_set_row(array, subscript, take_to_keep(row, source));
    else
        edit_set(array, subscript, row, false);
}
