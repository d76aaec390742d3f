/* What the functions of numbers share. */
#ifndef EXPARRAY_NUMBERS_H
#define EXPARRAY_NUMBERS_H

#include "catalog/pg_type.h"
#include "utils/numeric.h"

#include "base/view.h"
#include "elements/number_cast.h"
#include "kernels/arithmetic.h"
#include "values/units.h"

/* Below this, the sums of squares that avg() and var_samp() keep cannot overflow. */
#define SAFE_TO_SQUARE 1e140

/* What sum() and avg() do with a type. */
typedef struct Summation
{
    Oid summand;
    Oid sum;
    Oid average;
    PGFunction add;
} Summation;

/* For a base type. All is zero if it has no sum. */
extern Summation summation_of(Oid type);

/* The type of what exparray_deltas gives for a base type, or InvalidOid. */
static inline Oid
difference_type(Oid type)
{
    if (is_number_type(type))
        return type;
    if (type == TIMESTAMPOID || type == TIMESTAMPTZOID)
        return FLOAT8OID;
    return type == DATEOID ? INT4OID : InvalidOid;
}

/* A value of one of the number types, cast. KERNEL_NONE stands for numeric. */
extern float8 number_as_float8(KernelType type, Datum value);

static inline int64
number_as_int64(KernelType type, Datum value)
{
    if (type == KERNEL_INT16)
        return DatumGetInt16(value);
    return type == KERNEL_INT32 ? DatumGetInt32(value) : DatumGetInt64(value);
}

static inline Datum
numeric_of(int64 value)
{
    return NumericGetDatum(int64_to_numeric(value));
}

extern Datum numeric_of_int128(int128 value);

/* The state of avg(float8) and var_samp(float8) after a view without NULLs, or their error. */
extern Datum float_aggregate_state(KernelType type, const View *view);

/* The elements as float8, with a filler for each NULL. The result may be the view's slots. */
extern const float8 *numbers_as_floats(KernelType type, const View *view, float8 filler);

/* A view without NULLs, cast to float8 if it is of numerics. */
extern View numerics_as_float8(const View *view);

/* Casts the numerics that the units stand for to float8, in the slots that the units have. */
extern View units_as_float8(const Units *units);

/* As fetch_view, but numerics may come as float8. */
extern View fetch_for_float8(Datum datum, const ElementType *type);

/* Raises SQLSTATE 2202E. */
extern void require_equal_lengths(const View *left, const View *right);

/* Where either view has a NULL; absent if neither has any. It may be one view's own flags. */
extern const bool *nulls_of_either(const View *left, const View *right);

/*
 * Adds what SQL's operator gives for each pair of the job, and NULL for one that is skipped. Where
 * the number stands, the job points to that numeric's Datum.
 */
extern void builder_add_computed(Builder *builder, const Elementwise *job);

/* Adds each of count numerics after the first, less the one before. The NULLs have been flagged. */
extern void builder_add_differences(Builder *builder, const Datum *numerics, int32 count);

/* Raises the error of the type's own operators, if there is a fault. */
extern void raise_fault(KernelType type, Fault fault);

#endif
