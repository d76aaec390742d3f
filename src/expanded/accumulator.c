#include "postgres.h"

#include "expanded/accumulator.h"
#include "flat/limits.h"

#define FIRST_CAPACITY 8

Accumulator *
accumulator_create(const ElementType *type, MemoryContext context)
{
    Accumulator *state = allocate_in(context, sizeof(Accumulator));

    *state = (Accumulator){.view = {.type = *type, .lower = 1}, .context = context};
    return state;
}

/* Checks the limits too, and makes sure that the null flags of the new elements are clear. */
static void
make_room(Accumulator *state, const Totals *more)
{
    View *view = &state->view;
    Totals totals = {limit_check_count((int64)view->totals.count + more->count),
                     view->totals.null_count + more->null_count,
                     view->totals.payload + more->payload};
    int32 flags_set = state->nulls != NULL ? state->capacity : 0;

    limit_check_size(&view->type, &totals);
    if (totals.count > state->capacity)
    {
        int32 capacity = Max(totals.count, Max(2 * state->capacity, FIRST_CAPACITY));

        /* The limits are checked only here, so the slots must run out when they are reached. */
        capacity = Min(capacity, Max(totals.count, limit_most_elements(&view->type)));
        view->slots = state->slots =
            reallocate_in(state->context, state->slots, (Size)capacity * view->type.width);
        state->capacity = capacity;
    }
    if (totals.null_count > 0 && flags_set < state->capacity)
    {
        view->nulls = state->nulls = reallocate_in(state->context, state->nulls, state->capacity);
        memset(state->nulls + flags_set, false, state->capacity - flags_set);
    }
    arena_reserve(&state->arena, state->context, more->payload);
}

void
accumulator_expect(Accumulator *state, int32 count)
{
    make_room(state, &(Totals){.count = count});
}

void
accumulator_add(Accumulator *state, Datum value, bool isnull)
{
    const ElementType *type = &state->view.type;
    Totals *totals = &state->view.totals;
    Totals more = {.count = 1, .null_count = isnull};
    char *slot;

    if (!isnull && element_is_varlena(type))
    {
        value = element_detoast(type, value);
        more.payload = element_payload_size(type, value);
    }
    if (isnull && totals->null_count == 0)
        element_check_null(type);
    if (unlikely(isnull || totals->count == state->capacity || more.payload > state->arena.room))
        make_room(state, &more);

    slot = state->slots + (Size)totals->count * type->width;
    if (isnull)
    {
        memset(slot, 0, type->width);
        state->nulls[totals->count] = true;
    }
    else
        slot_store(type, slot, more.payload > 0 ? arena_put(&state->arena, type, value) : value);
    totals->count++;
    totals->null_count += more.null_count;
    totals->payload += more.payload;
}

void
accumulator_add_view(Accumulator *state, const View *items)
{
    View *view = &state->view;
    int32 count = items->totals.count;
    char *slots;

    if (count == 0)
        return;
    if (view->totals.count == 0)
        view->lower = items->lower;
    make_room(state, &items->totals);
    limit_check_bounds(view->lower, view->totals.count + count);

    slots = state->slots + (Size)view->totals.count * view->type.width;
    copy_interruptibly(slots, items->slots, (Size)count * view->type.width);
    if (items->totals.null_count > 0)
        memcpy(state->nulls + view->totals.count, items->nulls, count);
    if (items->totals.payload > 0)
        arena_take_payloads(&state->arena, state->context, &view->type, (Datum *)slots, count,
                            items->totals.payload);
    view->totals.count += count;
    view->totals.null_count += items->totals.null_count;
    view->totals.payload += items->totals.payload;
}
