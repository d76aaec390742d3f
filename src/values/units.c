#include "postgres.h"

#include "catalog/pg_type.h"

#include "packed/units.h"
#include "values/fetch.h"
#include "values/units.h"

static bool
read_packed(const void *image, const ElementType *type, Units *units)
{
    PackedReader packed;
    int32 count;
    int64 *integers;
    bool *nulls;
    NumericUnit unit;

    packed_open_image(&packed, type, image);
    if (packed.has_dictionary)
        return false;
    count = packed.bounds.count;
    integers = allocate(count * sizeof(int64));
    nulls = allocate_zeroed(CurrentMemoryContext, count);
    if (!packed_unpack_units(&packed, integers, nulls, &unit))
    {
        pfree(integers);
        pfree(nulls);
        return false;
    }
    units->places = unit.places;
    units->scale = unit.scale;
    units->view = (View){.type = element_type_lookup(INT8OID),
                         .totals = {count, count_nulls(nulls, count), 0},
                         .lower = packed.bounds.lower,
                         .slots = (const char *)integers,
                         .nulls = nulls};
    return true;
}

bool
fetch_units(Datum datum, const ElementType *type, Units *units)
{
    if (type->is_numeric && is_stored(datum))
        datum = PointerGetDatum(fetch_detoasted(datum));
    if (type->is_numeric && is_plain(datum) && is_in_blocks(datum) &&
        read_packed(DatumGetPointer(datum), type, units))
        return true;
    units->view = fetch_view(datum, type);
    return false;
}
