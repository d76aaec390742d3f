#include "postgres.h"

#include "utils/lsyscache.h"

#include "catalog/types.h"
#include "elements/matrix.h"
#include "expanded/accumulator.h"
#include "flat/writer.h"
#include "values/fetch.h"

Oid
element_at_depth(Oid element, int dimensions)
{
    for (; dimensions > 1 && OidIsValid(element); dimensions--)
        element = exparray_element_of(getBaseType(element));
    return element;
}

int
depth_of(Oid element)
{
    int depth = 1;

    while (depth < MAXDIM && OidIsValid(element_at_depth(element, depth + 1)))
        depth++;
    return depth;
}

/* Each run of elements becomes one element of the given type. */
static View
grouped(const View *elements, int32 length, int32 lower, Oid row_type)
{
    ElementType type = element_type_lookup(row_type);
    Builder rows = builder_start(&type, elements->totals.count / length);
    void *domain_state = NULL;

    for (int32 first = 0; first < elements->totals.count; first += length)
    {
        View row = view_range(elements, first, length);
        Datum flat;

        CHECK_FOR_INTERRUPTS();
        row.lower = lower;
        flat = PointerGetDatum(flat_from_view(&row));
        if (type.is_domain)
            domain_check(flat, false, row_type, &domain_state, CurrentMemoryContext);
        builder_add(&rows, flat, false);
    }
    return builder_view(&rows);
}

View
rows_of_matrix(ArrayType *matrix, Oid element, const ElementCast *cast)
{
    int dimensions = ARR_NDIM(matrix);
    ElementType source = element_type_lookup(ARR_ELEMTYPE(matrix));
    ElementType innermost = element_type_lookup(element_at_depth(element, dimensions));
    View view = view_of_all_elements(matrix, &source);

    if (cast != NULL)
    {
        Builder converted = cast_elements(cast, &view, &innermost);

        view = builder_view(&converted);
    }
    else if (view.totals.null_count > 0)
        element_check_null(&innermost);
    if (view.totals.count == 0)
        return (View){.type = element_type_lookup(element), .lower = 1};
    for (int depth = dimensions - 1; depth > 0; depth--)
        view = grouped(&view, ARR_DIMS(matrix)[depth], ARR_LBOUND(matrix)[depth],
                       element_at_depth(element, depth));
    view.lower = ARR_LBOUND(matrix)[0];
    return view;
}

static __attribute__((noreturn)) void
refuse_ragged(const char *detail)
{
    ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                    errmsg("the rows of a built-in array must all have the same bounds"),
                    errdetail_internal("%s", detail)));
    pg_unreachable();
}

/* The elements of all the rows, one row after another, with the bounds that each has. */
static View
ungrouped(const View *rows, Bounds *bounds)
{
    ElementType type = element_type_lookup(element_at_depth(rows->type.oid, 2));
    Accumulator *elements = accumulator_create(&type, CurrentMemoryContext);

    if (rows->totals.null_count > 0)
        refuse_ragged("A row is NULL.");
    *bounds = (Bounds){1, 0};
    for (int32 i = 0; i < rows->totals.count; i++)
    {
        View row = fetch_view(view_value(rows, i), &type);

        CHECK_FOR_INTERRUPTS();
        if (i == 0)
            *bounds = (Bounds){row.lower, row.totals.count};
        else if (row.lower != bounds->lower || row.totals.count != bounds->count)
            refuse_ragged(psprintf("One starts at %d and has %d elements; another at %d, with %d.",
                                   bounds->lower, bounds->count, row.lower, row.totals.count));
        row.lower = 1;
        accumulator_add_view(elements, &row);
    }
    return elements->view;
}

ArrayType *
matrix_of_rows(const View *rows, const ElementType *target, const ElementCast *cast)
{
    int dimensions = depth_of(rows->type.oid);
    Bounds bounds[MAXDIM] = {{rows->lower, rows->totals.count}};
    View view = *rows;

    for (int depth = 1; depth < dimensions; depth++)
        view = ungrouped(&view, &bounds[depth]);
    if (view.type.oid != target->oid)
    {
        Builder converted = cast_elements(cast, &view, target);

        view = builder_view(&converted);
    }
    return builtin_with_bounds(&view, bounds, dimensions);
}
