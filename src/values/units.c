#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/int.h"

#include "base/numeric_parts.h"
#include "packed/block.h"
#include "values/fetch.h"
#include "values/units.h"

/* Gives the integers more places, or returns false. */
static bool
widen(int64 *integers, int32 count, int32 more)
{
    for (int32 i = 0; more > 0 && i < count; i++)
    {
        check_interrupts_at(i);
        if (pg_mul_s64_overflow(integers[i], numeric_base_powers[more], &integers[i]))
            return false;
    }
    return true;
}

static bool
unpack_all(const PackedReader *packed, int64 *integers, bool *nulls, Units *units)
{
    int32 done = 0;

    for (int32 number = 0; number < packed->block_count; number++)
    {
        PackedBlock block = packed_block(packed, number);
        NumericUnit unit;

        CHECK_FOR_INTERRUPTS();
        require(block.first == done && block.count <= packed->bounds.count - done);
        if (!unpack_units(block.bytes, packed->type, block.count, (uint64 *)integers + done,
                          nulls + done, &unit) ||
            !widen(integers, done, unit.places - units->places) ||
            !widen(integers + done, block.count, units->places - unit.places))
            return false;
        units->places = Max(units->places, unit.places);
        units->scale = Max(units->scale, unit.scale);
        done += block.count;
    }
    require(done == packed->bounds.count);
    return true;
}

static bool
read_packed(const void *image, const ElementType *type, Units *units)
{
    PackedReader packed;
    int32 count;
    int64 *integers;
    bool *nulls;

    packed_open_image(&packed, type, image);
    if (packed.has_dictionary)
        return false;
    count = packed.bounds.count;
    integers = allocate(count * sizeof(int64));
    nulls = allocate_zeroed(CurrentMemoryContext, count);
    units->places = units->scale = 0;
    if (!unpack_all(&packed, integers, nulls, units))
    {
        pfree(integers);
        pfree(nulls);
        return false;
    }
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
