/* Casts to and from built-in arrays, and between element types. */
#include "postgres.h"

#include "access/transam.h"
#include "utils/lsyscache.h"

#include "base/copies.h"
#include "call/call_site.h"
#include "call/signature.h"
#include "elements/matrix.h"
#include "flat/writer.h"
#include "maps/cast.h"
#include "values/server_array.h"

/* Many functions declare a short array only to read it. */
static inline Datum
new_array_result(FunctionCallInfo fcinfo, const View *view)
{
    /* A built-in array of a NOT NULL domain can have been padded with NULLs. */
    if (view->totals.null_count > 0)
        element_check_null(&view->type);
    if (flat_size(&view->type, &view->totals) <= SHORT_VALUE_SIZE && !function_edits_variables())
        PG_RETURN_POINTER(flat_from_view(view));
    return copied_result(fcinfo, view, view->lower);
}

SQL_FUNCTION(exparray_from_array)
{
    const ElementType *type = arg_type(fcinfo, RESULT_TYPE);
    View view;
    ViewRoom room;

    view_builtin_in(&view, PG_GETARG_ARRAYTYPE_P(0), type, &room);
    note_copy(flat_size(&view.type, &view.totals), "It was cast from a built-in array.");
    return new_array_result(fcinfo, &view);
}

/* Anyone can call exparray_of, with arguments of any types. */
static void
check_elements_given(FunctionCallInfo fcinfo)
{
    Oid element = exparray_element_of(given_type(fcinfo, 0));

    require_kind(OidIsValid(element), 0, "an exparray");
    for (int argno = 1; argno < PG_NARGS(); argno++)
        require_kind(given_type(fcinfo, argno) == element, argno, "of the exparray's element type");
}

/* See planner/constructors.h. */
SQL_FUNCTION(exparray_of)
{
    int32 count = PG_NARGS() - 1;
    bool nulls[FUNC_MAX_ARGS];
    ViewRoom room;
    const ElementType *type;
    char *slots;
    View view;

    if (fcinfo->flinfo->fn_extra == NULL)
        check_elements_given(fcinfo);
    type = arg_type(fcinfo, 0);
    slots = (Size)count * type->width <= sizeof(room) ? (char *)room.slots
                                                      : allocate((Size)count * type->width);
    view = (View){.type = *type, .totals.count = count, .lower = 1, .slots = slots, .nulls = nulls};
    for (int32 i = 0; i < count; i++, slots += type->width)
    {
        NullableDatum element = arg_element(fcinfo, i + 1, type);

        nulls[i] = element.isnull;
        view.totals.null_count += element.isnull;
        if (element.isnull)
            memset(slots, 0, type->width);
        else
            slot_store(type, slots, element.value);
        if (!element.isnull && element_is_varlena(type))
            view.totals.payload += element_payload_size(type, element.value);
    }
    limit_check_size(type, &view.totals);
    return new_array_result(fcinfo, &view);
}

SQL_FUNCTION(exparray_to_array)
{
    View view = arg_view(fcinfo, 0);

    note_copy(flat_size(&view.type, &view.totals), "It was cast to a built-in array.");
    PG_RETURN_ARRAYTYPE_P(builtin_from_view(&view));
}

typedef struct CastSite
{
    CallSite common; /* first, for built_result */
    ArrayKind source;
    ArrayKind target;
    ElementCast cast;
} CastSite;

static const CastSite *
cast_site(FunctionCallInfo fcinfo)
{
    if (fcinfo->flinfo->fn_extra == NULL)
    {
        MemoryContext previous = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
        CastSite *site = palloc(sizeof(CastSite));
        Signature types = signature_of_call(fcinfo);

        site->target = array_kind(types.target);
        site->source = array_kind(types.source);
        site->common = (CallSite){.element = element_traits(site->target.element.oid)};
        site->common.operands[0].source = source_of_argument(fcinfo, 0);
        site->cast = element_cast_create(site->source.element.oid, site->target.element.oid,
                                         PG_GET_COLLATION());
        fcinfo->flinfo->fn_extra = site;
        MemoryContextSwitchTo(previous);
    }
    return fcinfo->flinfo->fn_extra;
}

/* The function has its call site. */
static Datum
from_matrix(FunctionCallInfo fcinfo, ArrayType *matrix, Oid element)
{
    Oid innermost = element_at_depth(element, ARR_NDIM(matrix));
    bool needs_cast = ARR_ELEMTYPE(matrix) != innermost;
    ElementCast cast = {0};
    View rows;

    if (needs_cast)
        cast = element_cast_create(ARR_ELEMTYPE(matrix), innermost, PG_GET_COLLATION());
    rows = rows_of_matrix(matrix, element, needs_cast ? &cast : NULL);
    limit_check_size(&rows.type, &rows.totals);
    return copied_result(fcinfo, &rows, rows.lower);
}

/* For elements that cannot be cast to a row. One dimension can so hold nothing but NULL rows. */
SQL_FUNCTION(exparray_from_matrix)
{
    const ElementType *type = arg_type(fcinfo, RESULT_TYPE);
    ArrayType *matrix = PG_GETARG_ARRAYTYPE_P(0);
    ElementType source = element_type_lookup(ARR_ELEMTYPE(matrix));
    int depth = depth_of(type->oid);
    View view;
    Builder rows;

    if (ARR_NDIM(matrix) == depth)
        return from_matrix(fcinfo, matrix, type->oid);
    view = view_of_all_elements(matrix, &source);
    if (ARR_NDIM(matrix) > 1 || view.totals.null_count < view.totals.count)
        ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                        errmsg("the array must have %d dimensions", depth),
                        errdetail("It has %d.", ARR_NDIM(matrix))));
    rows = builder_start(type, view.totals.count);
    builder_add_nulls(&rows, view.totals.count);
    return built_result(fcinfo, &rows, ARR_NDIM(matrix) == 1 ? ARR_LBOUND(matrix)[0] : 1);
}

SQL_FUNCTION(exparray_to_matrix)
{
    View rows = arg_view(fcinfo, 0);
    ElementType target =
        element_type_lookup(get_element_type(get_func_rettype(fcinfo->flinfo->fn_oid)));
    ElementCast cast = element_cast_create(element_at_depth(rows.type.oid, depth_of(rows.type.oid)),
                                           target.oid, PG_GET_COLLATION());

    note_copy(flat_size(&rows.type, &rows.totals), "It was cast to a built-in array.");
    PG_RETURN_ARRAYTYPE_P(matrix_of_rows(&rows, &target, &cast));
}

/* The server's own cast of an array would not be cancellable. */
SQL_FUNCTION(exparray_cast_elements)
{
    const CastSite *site = cast_site(fcinfo);
    const ElementType *type = &site->target.element;
    ArrayType *builtin = site->source.is_exparray ? NULL : PG_GETARG_ARRAYTYPE_P(0);
    View source;
    Builder builder;
    View elements;
    ArrayType *result;

    if (builtin != NULL && ARR_NDIM(builtin) > 1 &&
        OidIsValid(element_at_depth(type->oid, ARR_NDIM(builtin))))
        return from_matrix(fcinfo, builtin, type->oid);
    if (builtin != NULL)
        source = view_from_builtin(builtin, &site->source.element);
    else
        source = fetch_view(PG_GETARG_DATUM(0), &site->source.element);
    note_copy(flat_size(&source.type, &source.totals), "It was cast to another element type.");
    builder = cast_elements(&site->cast, &source, type);
    if (site->target.is_exparray)
        return built_result(fcinfo, &builder, source.lower);
    elements = builder_view(&builder);
    elements.lower = source.lower;
    limit_check_size(type, &elements.totals);
    result = builtin_from_view(&elements);
    builder_discard(&builder);
    PG_RETURN_ARRAYTYPE_P(result);
}

/* For the casts between declared types. The second argument only gives the result its type. */
SQL_FUNCTION(exparray_convert)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    if (is_map_type(given_type(fcinfo, 1)))
        return expmap_cast(fcinfo);
    for (int argno = 0; argno < 2 && fcinfo->flinfo->fn_extra == NULL; argno++)
        require_kind(OidIsValid(exparray_element_of(given_type(fcinfo, argno))), argno,
                     "an exparray");
    return exparray_cast_elements(fcinfo);
}
