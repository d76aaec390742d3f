/*
 * The few symbols of the server that the kernels use.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "harness.h"

volatile sig_atomic_t InterruptPending;
int64 interrupt_checks;
int64 live_allocations;

void
ProcessInterrupts(void)
{
    interrupt_checks++;
}

/* New memory is filled with junk, to expose a kernel that counts on zeros. */
void *
palloc(Size size)
{
    void *memory = malloc(Max(size, 1));

    if (memory == NULL)
        abort();
    live_allocations++;
    return memset(memory, 0x7F, size);
}

void *
palloc0(Size size)
{
    return memset(palloc(size), 0, size);
}

void *
palloc_extended(Size size, int flags)
{
    return (flags & MCXT_ALLOC_ZERO) ? palloc0(size) : palloc(size);
}

void
pfree(void *pointer)
{
    live_allocations--;
    free(pointer);
}

#ifdef USE_ASSERT_CHECKING
void
#if PG_VERSION_NUM >= 160000
ExceptionalCondition(const char *conditionName, const char *fileName, int lineNumber)
#else
ExceptionalCondition(const char *conditionName, const char *errorType, const char *fileName,
                     int lineNumber)
#endif
{
    printf("Bail out! %s:%d: %s\n", fileName, lineNumber, conditionName);
    exit(EXIT_FAILURE);
}
#endif
