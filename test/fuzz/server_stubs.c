#include "postgres.h"

#include "base/memory.h"

#include "server_stubs.h"

jmp_buf on_damage;
MemoryContext CurrentMemoryContext;
volatile sig_atomic_t InterruptPending;

static void **allocations;
static size_t allocation_count;
static int error_code;

/* Exactly as long as asked, so that ASan sees the first byte past the end; and full of junk. */
void *
MemoryContextAllocHuge(MemoryContext context, Size size)
{
    void *memory = malloc(size);
    void **longer = realloc(allocations, (allocation_count + 1) * sizeof(void *));

    if (memory == NULL || longer == NULL)
        abort();
    allocations = longer;
    allocations[allocation_count++] = memory;
    return memset(memory, 0x80 | (int)(allocation_count % 0x80), size);
}

void
pfree(void *pointer)
{
    for (size_t i = allocation_count; i-- > 0;)
        if (allocations[i] == pointer)
        {
            allocations[i] = allocations[--allocation_count];
            free(pointer);
            return;
        }
    abort();
}

void *
repalloc_huge(void *pointer, Size size)
{
    for (size_t i = allocation_count; i-- > 0;)
        if (allocations[i] == pointer)
            return allocations[i] = realloc(pointer, size);
    abort();
}

void
free_allocations(void)
{
    while (allocation_count > 0)
        free(allocations[--allocation_count]);
}

void
ProcessInterrupts(void)
{
}

bool
errstart(int elevel, const char *domain)
{
    error_code = 0;
    return true;
}

bool
errstart_cold(int elevel, const char *domain)
{
    return errstart(elevel, domain);
}

int
errcode(int sqlerrcode)
{
    return error_code = sqlerrcode;
}

int
errmsg(const char *fmt, ...)
{
    return 0;
}

int
errmsg_internal(const char *fmt, ...)
{
    return 0;
}

int
errdetail_internal(const char *fmt, ...)
{
    return 0;
}

void
errfinish(const char *filename, int lineno, const char *funcname)
{
    if (error_code != ERRCODE_DATA_CORRUPTED)
        abort();
    longjmp(on_damage, 1);
}

void
#if PG_VERSION_NUM >= 160000
ExceptionalCondition(const char *conditionName, const char *fileName, int lineNumber)
#else
ExceptionalCondition(const char *conditionName, const char *errorType, const char *fileName,
                     int lineNumber)
#endif
{
    (void)fputs(conditionName, stderr);
    abort();
}
