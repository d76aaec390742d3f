/*
 * Compares elements by their type's default operators, or as plain numbers or bytes
 * where that gives the same answers.
 */
#ifndef EXPARRAY_ELEMENT_COMPARER_H
#define EXPARRAY_ELEMENT_COMPARER_H

#include "catalog/pg_type.h"
#include "common/hashfn.h"
#include "utils/float.h"
#include "utils/fmgrprotos.h"
#include "utils/uuid.h"
#include "utils/varlena.h"

#include "base/callout.h"
#include "base/view.h"
#include "catalog/changes.h"
#include "elements/traits.h"

#define NEEDS_EQUALITY TYPECACHE_EQ_OPR_FINFO
#define NEEDS_ORDER TYPECACHE_CMP_PROC_FINFO

typedef struct Comparer
{
    KernelType kernel;
    bool is_bytewise; /* equal elements have equal bytes */
    Oid collation;
    ElementTraits *element;
} Comparer;

/* One of the type cache's functions, by its TYPECACHE_*_FINFO flag; NULL if the type lacks it. */
extern FmgrInfo *find_operator(const ElementTraits *element, int flag);

/* The same, but raises SQLSTATE 42883. */
extern FmgrInfo *require_operator(const ElementTraits *element, int flag);

/* The default operators of another type. They raise SQLSTATE 42883 if it has none. */
extern FmgrInfo *equality_of_type(Oid type);
extern FmgrInfo *order_of_type(Oid type);

extern void element_learn_operators(ElementTraits *element, Oid collation);

static inline void
element_know_operators(ElementTraits *element, Oid collation)
{
    if (unlikely(element->as_of.all != type_changes.all || element->collation != collation))
        element_learn_operators(element, collation);
}

static inline Comparer
element_comparer(ElementTraits *element, Oid collation, int needs)
{
    if (element->kernel != KERNEL_NONE)
        return (Comparer){element->kernel, false, collation, element};
    element_know_operators(element, collation);
    if (element->field.calls_out)
        require_operator(element, needs);
    return (Comparer){KERNEL_NONE, element->is_bytewise, collation, element};
}

/* Whether testing for equality or hashing takes more than a look at a number or at bytes. */
static inline bool
runs_functions(const Comparer *comparer)
{
    return comparer->kernel == KERNEL_NONE && !comparer->is_bytewise;
}

/* Whether that may also run a user's code, which can do anything. Ours can only fail. */
static inline bool
may_call_out(const Comparer *comparer)
{
    return runs_functions(comparer) && comparer->element->field.calls_out;
}

/*
 * What its answers depend on: the collation, the operator class, and any composite's attributes.
 * If it may_call_out, call can_hash first.
 */
static inline uint64
comparer_identity(const Comparer *comparer)
{
    const ElementTraits *element = comparer->element;

    if (!runs_functions(comparer))
        return 0;
    return (uint64)(element->can_change ? element->as_of.all : element->as_of.of_classes) << 32 |
           comparer->collation;
}

#define THREE_WAY(left, right) (((left) > (right)) - ((left) < (right)))

/* As numeric_cmp. It is in elements/numeric_order.c. */
extern int compare_numerics(Datum left, Datum right);

static pg_attribute_always_inline int
compare_values(const Comparer *comparer, Datum left, Datum right)
{
    switch (comparer->kernel)
    {
        case KERNEL_INT16:
            return THREE_WAY(DatumGetInt16(left), DatumGetInt16(right));
        case KERNEL_INT32:
            return THREE_WAY(DatumGetInt32(left), DatumGetInt32(right));
        case KERNEL_INT64:
            return THREE_WAY(DatumGetInt64(left), DatumGetInt64(right));
        case KERNEL_FLOAT32:
            return float4_cmp_internal(DatumGetFloat4(left), DatumGetFloat4(right));
        case KERNEL_FLOAT64:
            return float8_cmp_internal(DatumGetFloat8(left), DatumGetFloat8(right));
        case KERNEL_NONE:
            break;
    }
    CHECK_FOR_INTERRUPTS();
    if (comparer->element->base_type == NUMERICOID)
        return compare_numerics(left, right);
    return compare_field(&comparer->element->field, left, right);
}

/* NULL is greater than any value. */
static pg_attribute_always_inline int
compare_nullable(const Comparer *comparer, NullableDatum left, NullableDatum right)
{
    if (left.isnull || right.isnull)
        return left.isnull - right.isnull;
    return compare_values(comparer, left.value, right.value);
}

/* As a callout. NULL counts as false. */
extern bool call_equality(FmgrInfo *function, Oid collation, Datum left, Datum right);

static inline bool
equal_by_operator(const Comparer *comparer, Datum left, Datum right)
{
    CHECK_FOR_INTERRUPTS();
    return equal_fields(&comparer->element->field, left, right);
}

/* Neither is toasted. Most unequal strings differ in their length or their last bytes. */
static inline bool
equal_bytes(const ElementType *type, Datum left, Datum right)
{
    const char *one = DatumGetPointer(left);
    const char *other = DatumGetPointer(right);
    Size size;

    if (type->by_value)
        return type->length == 4 ? DatumGetInt32(left) == DatumGetInt32(right)
                                 : DatumGetChar(left) == DatumGetChar(right);
    size = element_is_varlena(type) ? VARSIZE(one) : type->length;
    if (element_is_varlena(type) && size != VARSIZE(other))
        return false;
    return memcmp(one + size - 4, other + size - 4, 4) == 0 && memcmp(one, other, size) == 0;
}

static inline bool
equal_values(const Comparer *comparer, Datum left, Datum right)
{
    if (comparer->kernel != KERNEL_NONE)
        return compare_values(comparer, left, right) == 0;
    if (comparer->is_bytewise)
        return equal_bytes(&comparer->element->type, left, right);
    return equal_by_operator(comparer, left, right);
}

/* As IS NOT DISTINCT FROM. */
static inline bool
equal_nullable(const Comparer *comparer, NullableDatum left, NullableDatum right)
{
    if (left.isnull || right.isnull)
        return left.isnull == right.isnull;
    return equal_values(comparer, left.value, right.value);
}

static inline NullableDatum
view_element(const View *view, int32 index)
{
    return (NullableDatum){view_value(view, index), view_is_null(view, index)};
}

/* A value that many elements are compared with, in a loop that checks for interrupts. */
typedef struct Pivot
{
    const Comparer *comparer;
    const Field *field; /* NULL unless the elements have leads */
    Datum value;
    int64 lead; /* 0 without leads */

    /* Copies, which a loop can keep in registers. */
    Field first;
    bool is_composite;
} Pivot;

static pg_attribute_always_inline int64
lead_beside(const Pivot *pivot, Datum element)
{
    return pivot->field != NULL ? lead_by(pivot->field, &pivot->first, pivot->is_composite, element)
                                : 0;
}

static pg_attribute_always_inline void
move_pivot(Pivot *pivot, Datum value)
{
    pivot->value = value;
    pivot->lead = lead_beside(pivot, value);
}

static pg_attribute_always_inline Pivot
pivot_of(const Comparer *comparer, Datum value)
{
    const Field *field = &comparer->element->field;
    Pivot pivot = {.comparer = comparer};

    if (comparer->kernel == KERNEL_NONE && field->has_lead)
        pivot = (Pivot){comparer, field, 0, 0, *first_field(field), field->kind == FIELD_COMPOSITE};
    move_pivot(&pivot, value);
    return pivot;
}

/* Gives -1, 0 or 1. */
static pg_attribute_always_inline int
compare_with_pivot(Datum element, const Pivot *pivot)
{
    int64 lead = lead_beside(pivot, element);
    int order;

    if (likely(lead != pivot->lead))
        return THREE_WAY(lead, pivot->lead);
    CHECK_FOR_INTERRUPTS();
    order = pivot->field != NULL ? compare_in_full(pivot->field, element, pivot->value)
                                 : compare_values(pivot->comparer, element, pivot->value);
    return THREE_WAY(order, 0);
}

static pg_attribute_always_inline bool
equals_pivot(Datum element, const Pivot *pivot)
{
    return lead_beside(pivot, element) == pivot->lead &&
           equal_values(pivot->comparer, pivot->value, element);
}

/* A number as the kernels take it. */
typedef union KernelKey
{
    int64 aligned;
    char slot[sizeof(int64)];
} KernelKey;

static inline KernelKey
kernel_key(const ElementType *type, Datum value)
{
    KernelKey key = {0};

    slot_store(type, key.slot, value);
    return key;
}

/* After element_know_operators. */
extern bool element_can_hash(ElementTraits *element);

static inline bool
can_hash(const Comparer *comparer)
{
    return !may_call_out(comparer) || element_can_hash(comparer->element);
}

#endif
