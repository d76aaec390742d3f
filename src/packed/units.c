#include "postgres.h"

#include "common/int.h"

#include "base/numeric_parts.h"
#include "packed/units.h"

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

bool
packed_unpack_units(const PackedReader *packed, int64 *integers, bool *nulls, NumericUnit *common)
{
    int32 done = 0;

    *common = (NumericUnit){0};
    for (int32 number = 0; number < packed->block_count; number++)
    {
        PackedBlock block = packed_block(packed, number);
        NumericUnit unit;

        CHECK_FOR_INTERRUPTS();
        require(block.first == done && block.count <= packed->bounds.count - done);
        if (!unpack_units(block.bytes, packed->type, block.count, (uint64 *)integers + done,
                          nulls + done, &unit) ||
            !widen(integers, done, unit.places - common->places) ||
            !widen(integers + done, block.count, common->places - unit.places))
            return false;
        common->places = Max(common->places, unit.places);
        common->scale = Max(common->scale, unit.scale);
        done += block.count;
    }
    require(done == packed->bounds.count);
    return true;
}
