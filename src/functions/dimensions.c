/*
 * Every row has to be looked at, yet loops ask for array_length(g, 2) between their edits. So the
 * store of a grid remembers the bounds that its rows share, and checks only the rows that were
 * written since. A flat grid that is asked often gets an expanded twin, as for searches.
 */
#include "postgres.h"

#include "elements/matrix.h"
#include "functions/dimensions.h"

/* A flat grid of up to this many rows is not worth a twin. */
#define FEW_ROWS 16

/* The shape is forgotten after about one write for this many rows. */
#define ROWS_PER_WRITE 16

/* In bytes of copying, what it costs to check one row. */
#define PRICE_OF_ROW 64

/* The element types of an array, of its rows, and so on. */
typedef struct Levels
{
    int depth;
    ElementType types[MAXDIM];
} Levels;

/* The aid covers the rows that have these bounds. Its identity is the number of the bounds. */
typedef struct Shape
{
    SearchAid aid;
    Bounds bounds[MAXDIM];
    bool is_ragged;
    int64 odd_row; /* then the position of a row that had other bounds than the first */
} Shape;

typedef struct ShapeCheck
{
    Exparray *grid;
    const ElementType *row_types;
    Shape *shape;
} ShapeCheck;

static bool measure(Datum array, const ElementType *types, int depth, Bounds *bounds);

static bool
measure_row(NullableDatum row, const ElementType *types, int depth, Bounds *bounds)
{
    return !row.isnull && measure(row.value, types, depth, bounds);
}

static bool
row_fits(NullableDatum row, const ElementType *types, int depth, const Bounds *wanted)
{
    Bounds bounds[MAXDIM];

    CHECK_FOR_INTERRUPTS();
    if (!measure_row(row, types, depth, bounds))
        return false;
    for (int i = 0; i < depth; i++)
        if (bounds[i].lower != wanted[i].lower || bounds[i].count != wanted[i].count)
            return false;
    return true;
}

static NullableDatum
row_at(Exparray *grid, int64 position)
{
    NullableDatum row;

    row.value = version_get(grid, (int32)(position - grid->window.start), &row.isnull);
    return row;
}

static bool
span_fits(const void *argument, Span span)
{
    const ShapeCheck *check = argument;
    Shape *shape = check->shape;

    for (int64 position = span.begin; position < span.end; position++)
        if (!row_fits(row_at(check->grid, position), check->row_types, (int)shape->aid.identity,
                      shape->bounds))
        {
            shape->is_ragged = true;
            shape->odd_row = position;
            return false;
        }
    return true;
}

static bool
all_rows_fit(Exparray *grid, const ElementType *row_types, Shape *shape)
{
    Span window = window_span(&grid->window);

    if (span_length(span_intersection(shape->aid.covered, window)) <= 0)
        shape->aid.covered = (Span){window.begin, window.begin};
    shape->is_ragged = false;
    return aid_catch_up(&shape->aid, window, window, span_fits,
                        &(ShapeCheck){grid, row_types, shape});
}

static Shape *
attach_shape(Exparray *grid, int depth, const Bounds *bounds)
{
    MemoryContext context = small_context_create(CurrentMemoryContext, "exparray shape");
    Shape *shape = allocate_in(context, sizeof(Shape));

    *shape = (Shape){.aid = aid_start(context, depth, grid->window.start,
                                      grid->window.totals.count / ROWS_PER_WRITE + 64)};
    memcpy(shape->bounds, bounds, depth * sizeof(Bounds));
    aid_attach(&grid->store->shape, &shape->aid, grid->store->context);
    return shape;
}

static bool
measure_remembered_rows(Exparray *grid, const ElementType *row_types, int depth, Bounds *bounds)
{
    Shape *shape;

    if (!version_is_current(grid))
        version_catch_up(grid);
    shape = (Shape *)grid->store->shape;
    if (shape != NULL && !shape->is_ragged && shape->aid.identity >= (uint64)depth &&
        llabs(grid->window.start - shape->aid.base) < PG_INT32_MAX / 2 &&
        all_rows_fit(grid, row_types, shape))
    {
        memcpy(bounds, shape->bounds, depth * sizeof(Bounds));
        return true;
    }

    /* All the rows may have been given new bounds, so the first one decides. */
    if (!measure_row(row_at(grid, grid->window.start), row_types, depth, bounds))
        return false;
    if (shape != NULL && shape->is_ragged &&
        span_contains(window_span(&grid->window), shape->odd_row) &&
        !row_fits(row_at(grid, shape->odd_row), row_types, depth, bounds))
        return false;
    return all_rows_fit(grid, row_types, attach_shape(grid, depth, bounds));
}

static bool
measure_each_row(Datum grid, const ElementType *types, int depth, Bounds *bounds)
{
    Reader reader;
    bool fits;

    reader_open(&reader, grid, types);
    fits = measure_row(reader_element(&reader, 0), types + 1, depth, bounds);
    for (int32 i = 1; fits && i < reader.count; i++)
        fits = row_fits(reader_element(&reader, i), types + 1, depth, bounds);
    reader_close(&reader);
    return fits;
}

/* Fills in the bounds of the first depth dimensions. Returns false if those are ragged. */
static bool
measure(Datum array, const ElementType *types, int depth, Bounds *bounds)
{
    bounds[0] = fetch_bounds(array, types);
    if (depth == 1 || bounds[0].count == 0)
    {
        for (int i = 1; i < depth; i++)
            bounds[i] = bounds[0];
        return true;
    }

    if (is_expanded(array))
        return measure_remembered_rows(expanded_array(array), types + 1, depth - 1, bounds + 1);
    return measure_each_row(array, types, depth - 1, bounds + 1);
}

static bool
measure_argument(CallSite *site, Datum array, int depth, Bounds *bounds)
{
    const ElementType *types = site->levels->types;
    Operand *operand = &site->operands[0];
    bool fits;

    if (!is_expanded(array))
        array = operand_for_search(operand, array, types, false);
    fits = measure(array, types, depth, bounds);

    /* The read cache has no twin for a value that is too large for it. */
    if (VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(array)) &&
        is_constant_or_variable(&operand->source))
        variable_note_waste(array, WASTE_OF_WHOLE_READ);
    else if (is_plain(array) && !is_in_blocks(array) && (bounds[0].count > FEW_ROWS || depth > 2))
        operand_note_waste(
            operand, array, types,
            WASTE_OF_WHOLE_READ *
                (depth > 2 ? 1 : (Waste)bounds[0].count * PRICE_OF_ROW / whole_size(array)));
    return fits;
}

static int
depth_at(CallSite *site)
{
    Oid element = site->element.type.oid;

    if (unlikely(site->levels == NULL))
    {
        Levels *levels = MemoryContextAlloc(site->operands[0].context, sizeof(Levels));

        levels->depth = depth_of(element);
        for (int i = 0; i < levels->depth; i++)
            levels->types[i] = element_type_lookup(element_at_depth(element, i + 1));
        site->levels = levels;
    }
    return site->levels->depth;
}

Bounds
bounds_of_inner_dimension(CallSite *site, Datum array, int32 dimension)
{
    Bounds bounds[MAXDIM];

    if (dimension < 2 || dimension > depth_at(site))
        return (Bounds){1, 0};
    if (!measure_argument(site, array, dimension, bounds))
        ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                        errmsg("dimension %d of the array is ragged", dimension),
                        errdetail("Its rows differ in their bounds, or one is NULL."),
                        errhint("Ask for the first dimension of one row.")));
    return bounds[dimension - 1];
}

int
bounds_of_all_dimensions(CallSite *site, Datum array, Bounds *bounds)
{
    int depth = depth_at(site);

    if (depth > 1 && measure_argument(site, array, depth, bounds) && bounds[depth - 1].count > 0)
        return depth;
    bounds[0] = fetch_bounds(array, &site->element.type);
    return bounds[0].count > 0 ? 1 : 0;
}
