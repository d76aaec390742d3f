/*
 * Arguments of SQL-callable functions. One C function serves every exparray type, and learns the
 * element type from its own declaration, never from the value: that way it can refuse a value of
 * another type.
 */
#ifndef EXPARRAY_CALL_SITE_H
#define EXPARRAY_CALL_SITE_H

#include "call/loose_argument.h"
#include "call/reading_functions.h"
#include "call/repeated_reads.h"
#include "elements/comparer.h"

/* In place of an argument number: the function's result. */
#define RESULT_TYPE (-1)

/* Kept in fn_extra. */
typedef struct CallSite
{
    ElementTraits element;
    MapTraits *map;         /* NULL for an exparray; a map's element is its value */
    Operand operands[2];    /* the first two arguments */
    FmgrInfo *delegate;     /* a server function that this one calls, with its own fn_extra */
    void *json;             /* what src/io has prepared to read or to write JSON */
    struct Workspace *ends; /* see functions/bounds.c */
    struct Levels *levels;  /* see functions/dimensions.c */

    bool is_loose; /* its element arguments may have other types */
    LooseArgument *to_store;
    LooseArgument *sought;

    /* For the hash of an IN list. */
    bool has_hashed_list;
    bool hashes_to_zero;
} CallSite;

extern CallSite *call_site_create(FunctionCallInfo fcinfo, int argno);

/* argno names an exparray or a map, and is the same on every call. */
static inline CallSite *
call_site(FunctionCallInfo fcinfo, int argno)
{
    if (unlikely(fcinfo->flinfo->fn_extra == NULL))
        fcinfo->flinfo->fn_extra = call_site_create(fcinfo, argno);
    return fcinfo->flinfo->fn_extra;
}

static inline const ElementType *
arg_type(FunctionCallInfo fcinfo, int argno)
{
    return &call_site(fcinfo, argno)->element.type;
}

static inline Comparer
arg_comparer(FunctionCallInfo fcinfo, int needs)
{
    return element_comparer(&call_site(fcinfo, 0)->element, PG_GET_COLLATION(), needs);
}

static inline View
arg_view(FunctionCallInfo fcinfo, int argno)
{
    return fetch_view(PG_GETARG_DATUM(argno), arg_type(fcinfo, argno));
}

static inline void
arg_reader(FunctionCallInfo fcinfo, int argno, Reader *reader)
{
    reader_open(reader, PG_GETARG_DATUM(argno), arg_type(fcinfo, argno));
}

/* An exparray argument that is not NULL, for a function that reads few of its elements. */
static inline Datum
arg_for_small_read(FunctionCallInfo fcinfo, int argno)
{
    CallSite *site = call_site(fcinfo, argno);

    return operand_for_small_read(&site->operands[argno], PG_GETARG_DATUM(argno),
                                  &site->element.type);
}

static pg_attribute_always_inline void
arg_note_edit(FunctionCallInfo fcinfo, const CallSite *site, int argno)
{
    if (!PG_ARGISNULL(argno) && unlikely(!is_expanded(PG_GETARG_DATUM(argno))))
        operand_note_edit(&site->operands[argno], PG_GETARG_DATUM(argno));
}

/* As take_writable. A NULL counts as empty. */
static pg_attribute_always_inline Exparray *
arg_writable(FunctionCallInfo fcinfo, int argno)
{
    const CallSite *site = call_site(fcinfo, argno);
    Exparray *array;

    arg_note_edit(fcinfo, site, argno);
    array = unlikely(PG_ARGISNULL(argno))
                ? build_empty(&site->element.type)
                : take_writable(PG_GETARG_DATUM(argno), &site->operands[argno].source,
                                &site->element.type);

    if (unlikely(fcinfo->context != NULL) && argno == 0)
        keep_if_aggregate_state(fcinfo, array);
    return array;
}

/* As range_result, for the first argument. */
static inline Datum
arg_range(FunctionCallInfo fcinfo, int32 first, int32 count, int32 lower)
{
    const CallSite *site = call_site(fcinfo, 0);

    return range_result(PG_GETARG_DATUM(0), &site->operands[0].source, &site->element.type, first,
                        count, lower);
}

/* What a function returns an expanded value as. */
static inline Datum
as_result(FunctionCallInfo fcinfo, Exparray *array)
{
    return hand_on(array, fcinfo->flinfo->fn_expr);
}

/* A new value, flat if is_made_flat. The function must have its call site. */
extern Datum built_result(FunctionCallInfo fcinfo, Builder *builder, int32 lower);
extern Datum copied_result(FunctionCallInfo fcinfo, const View *view, int32 lower);

/* Refuses NULL: for a strict function to return NULL would lose the array being edited. */
static inline Datum
arg_required(FunctionCallInfo fcinfo, int argno, const char *name)
{
    if (unlikely(PG_ARGISNULL(argno)))
        ereport(ERROR,
                (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("%s must not be null", name)));
    return PG_GETARG_DATUM(argno);
}

static inline int32
arg_int32(FunctionCallInfo fcinfo, int argno, const char *name)
{
    return DatumGetInt32(arg_required(fcinfo, argno, name));
}

extern NullableDatum arg_loose_element(FunctionCallInfo fcinfo, int argno, CallSite *site);

static inline NullableDatum
detoasted(const ElementType *type, NullableDatum element)
{
    if (element.isnull)
        return (NullableDatum){.isnull = true};
    return (NullableDatum){.value = element_detoast(type, element.value)};
}

/*
 * An element that is to go into the collection. A function has one at most. It may be toasted. For
 * an aggregate it is flat, since hash aggregation cannot see the memory of a row that is shared.
 */
static inline NullableDatum
arg_new_element(FunctionCallInfo fcinfo, int argno, CallSite *site)
{
    NullableDatum element =
        unlikely(site->is_loose) ? arg_loose_element(fcinfo, argno, site) : fcinfo->args[argno];

    return unlikely(fcinfo->context != NULL) ? detoasted(&site->element.type, element) : element;
}

static inline NullableDatum
unpacked(const ElementType *type, NullableDatum element, ShortCopy *room)
{
    if (!element.isnull)
        element.value = element_unpack(type, element.value, room);
    return element;
}

/* An argument that is declared as the element type, detoasted. */
static inline NullableDatum
arg_element(FunctionCallInfo fcinfo, int argno, const ElementType *type)
{
    return detoasted(type, fcinfo->args[argno]);
}

/* A server function, set up to last as long as this call site. */
extern FmgrInfo *call_site_delegate(FunctionCallInfo fcinfo, CallSite *site, Oid function);

#endif
