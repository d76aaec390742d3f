#include "postgres.h"

#include "base/memory.h"

#define PAGE_STEP 4096

#ifdef EXPARRAY_FAULT_INJECTION
int exparray_fault_countdown = 0;
int64 exparray_search_steps = 0;

void
fault_point(void)
{
    if (exparray_fault_countdown > 0 && --exparray_fault_countdown == 0)
        ereport(ERROR, (errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory (injected)")));
}
#endif

void
copy_in_steps(void *target, const void *source, Size size)
{
    for (Size done = 0; done < size; done += COPY_STEP)
    {
        if (done > 0)
            CHECK_FOR_INTERRUPTS();
        memcpy((char *)target + done, (const char *)source + done, Min(size - done, COPY_STEP));
    }
}

void *
allocate_zeroed(MemoryContext context, Size size)
{
    char *memory = allocate_in(context, size);

    for (Size done = 0; done < size; done += COPY_STEP)
    {
        CHECK_FOR_INTERRUPTS();
        memset(memory + done, 0, Min(size - done, COPY_STEP));
    }
    return memory;
}

void
touch_interruptibly(char *memory, Size size)
{
    for (Size done = PAGE_STEP; done < size; done += PAGE_STEP)
    {
        CHECK_FOR_INTERRUPTS();
        memory[done] = 0;
    }
}
