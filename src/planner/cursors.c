/*
 * Relies on the server:
 * - A function's paramLI->paramFetch can be replaced.
 * - SPI copies a cursor's parameters in the portal's context, after PortalDefineQuery, and
 *   datumCopy copies an indirect pointer as it is.
 * - A plan's invalItems may name a cache that does not exist.
 *
 * Check these against the source of a new major version before raising LAST_CHECKED_MAJOR.
 */
#include "postgres.h"

#include "access/transam.h"
#include "utils/portal.h"

#include "base/copies.h"
#include "call/repeated_reads.h"
#include "planner/cursors.h"
#include "planner/nodes.h"

/* A plan's list of what invalidates it is copied with it, and no cache has this number. */
#define LENDING_MARK (-7277)

bool some_plan_allows_lending;

static ParamFetchHook plpgsql_fetch;

static bool
allows_lending(const PlannedStmt *plan, int number)
{
    const ListCell *cell;

    foreach (cell, plan->invalItems)
        if ((int)lfirst_node(PlanInvalItem, cell)->cacheId == LENDING_MARK &&
            lfirst_node(PlanInvalItem, cell)->hashValue == (uint32)number)
            return true;
    return false;
}

/* SPI copies the parameters in the portal's memory, between giving it a plan and starting it. */
static bool
is_copying_for_plan_that_allows(int number)
{
    Portal portal;

    if (CurrentMemoryContext->ident == NULL ||
        strcmp(CurrentMemoryContext->name, "PortalContext") != 0)
        return false;
    portal = GetPortalByName(CurrentMemoryContext->ident);
    return PortalIsValid(portal) && portal->portalContext == CurrentMemoryContext &&
           portal->status == PORTAL_DEFINED && list_length(portal->stmts) == 1 &&
           allows_lending(linitial_node(PlannedStmt, portal->stmts), number);
}

static Datum
indirect_pointer_to(Datum target)
{
    char *pointer = allocate(INDIRECT_POINTER_SIZE);
    varatt_indirect indirect = {(struct varlena *)DatumGetPointer(target)};

    SET_VARTAG_EXTERNAL(pointer, VARTAG_INDIRECT);
    memcpy(VARDATA_EXTERNAL(pointer), &indirect, sizeof(indirect));
    return PointerGetDatum(pointer);
}

static ParamExternData *
fetch_or_lend(ParamListInfo list, int number, bool is_speculative, ParamExternData *room)
{
    ParamExternData *found = plpgsql_fetch(list, number, is_speculative, room);
    Size size;

    /* A record's field may have another type than it had for the plan. */
    if (is_speculative || found->isnull || found->ptype < FirstUnpinnedObjectId ||
        !is_copying_for_plan_that_allows(number) || !is_collection_type(found->ptype) ||
        whole_size(found->value) <= SHORT_VALUE_SIZE)
        return found;
    *room = *found;
    if (is_expanded(found->value))
    {
        room->value = indirect_pointer_to(hold_for_reading(expanded_array(found->value)));
        return room;
    }
    size = VARSIZE_ANY(DatumGetPointer(found->value));
    note_copy(size, "It was flat, and was given to a cursor.");
    variable_note_waste(found->value, WASTE_OF_COPY * size / whole_size(found->value));
    return room;
}

void
start_lending_from(PLpgSQL_execstate *frame)
{
    ParamListInfo list = frame->paramLI;

    /* Another extension may have put its own function there. */
    if (plpgsql_fetch == NULL)
        plpgsql_fetch = list->paramFetch;
    if (list->paramFetch == plpgsql_fetch)
        list->paramFetch = fetch_or_lend;
}

void
allow_lending(PlannedStmt *plan, const Bitmapset *parameters)
{
    if (PG_VERSION_NUM / 10000 > LAST_CHECKED_MAJOR || parameters == NULL ||
        plan->parallelModeNeeded)
        return;
    for (int number = -1; (number = bms_next_member(parameters, number)) >= 0;)
    {
        PlanInvalItem *mark = makeNode(PlanInvalItem);

        mark->cacheId = LENDING_MARK;
        mark->hashValue = number;
        plan->invalItems = lappend(plan->invalItems, mark);
    }
    if (some_plan_allows_lending)
        return;

    /* The functions that are running have missed their event. */
    meet_plpgsql();
    some_plan_allows_lending = true;
    for (const ErrorContextCallback *entry = error_context_stack; entry != NULL;
         entry = entry->previous)
        if (plpgsql_frame_of(entry) != NULL)
            start_lending_from(plpgsql_frame_of(entry));
}
