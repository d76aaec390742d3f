#include "postgres.h"

#include "base/scratch.h"

void
scratch_renew(Scratch *scratch)
{
    if (scratch_has_context(scratch))
        MemoryContextReset(scratch->context);
    else
        scratch->context =
            AllocSetContextCreate(scratch->caller, "exparray scratch", ALLOCSET_DEFAULT_SIZES);
    scratch->allowed = SCRATCH_KEPT_SIZE;
    scratch->child = NULL;
}
