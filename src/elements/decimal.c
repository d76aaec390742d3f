#include "postgres.h"

#include "elements/decimal.h"

Datum
numeric_in_room(Decimal decimal, NumericRoom *room)
{
    numeric_write(decimal, room);
    return PointerGetDatum(room);
}

Datum
numeric_of_decimal(Decimal decimal)
{
    return numeric_in_room(decimal, palloc(sizeof(NumericRoom)));
}

/* An element with more places than those before it starts the pass again. */
int64 *
numerics_in_common_units(const View *view, int32 *common_places)
{
    const Datum *numerics = (const Datum *)view->slots;
    int32 count = view->totals.count;
    int64 *units = allocate(count * sizeof(int64));
    int32 places = 0;

    for (int32 i = 0; i < count; i++)
    {
        Decimal decimal = {.places = places};

        check_interrupts_at(i);
        if ((numerics[i] != (Datum)0 && !numeric_as_decimal(numerics[i], &decimal)) ||
            !decimal_widen(&decimal, places) || decimal.units != (int64)decimal.units)
        {
            pfree(units);
            return NULL;
        }
        units[i] = (int64)decimal.units;
        if (unlikely(decimal.places > places))
        {
            places = decimal.places;
            i = -1;
        }
    }
    *common_places = places;
    return units;
}

void
builder_add_numeric(Builder *builder, Datum numeric)
{
    Store *store = builder->store;

    CHECK_FOR_INTERRUPTS();
    arena_reserve(&store->arena, store->context, element_payload_size(&store->type, numeric));
    builder_add(builder, arena_put(&store->arena, &store->type, numeric), false);
    builder->owns_payloads = !builder->is_scratch;
}
