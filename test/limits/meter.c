/*
 * Meters a stretch of a backend's work: CPU time, peak memory, and the longest that a cancel would
 * have waited. Needs Linux and glibc.
 *
 * One real cancel samples one moment. Instead, a timer keeps raising InterruptPending with nothing
 * behind it, and notes how long it stays up: CHECK_FOR_INTERRUPTS lowers it, and carries on. A real
 * cancel can be ordered as well, which also meters the clean-up after it.
 */
#include "postgres.h"

#include <malloc.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>

#include "catalog/pg_type.h"
#include "fmgr.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

PG_MODULE_MAGIC;

/* Times are CPU time in milliseconds, so other work on the machine does not count. */
static volatile struct
{
    bool is_running;
    double start;
    double raised;
    double elapsed;
    double longest_wait;
    double longest_wait_start;
    double memory;
    double cancel_after; /* 0 for never */
    bool has_cancelled;
} meter;

static bool keeps_pages;

static double
cpu_time(void)
{
    struct timespec now;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void
on_tick(int signal_number)
{
    double now = cpu_time();

    if (now - meter.raised > meter.longest_wait)
    {
        meter.longest_wait = now - meter.raised;
        meter.longest_wait_start = meter.raised - meter.start;
    }
    if (meter.has_cancelled)
        return;
    if (!InterruptPending)
        meter.raised = now;
    InterruptPending = true;
    if (signal_number == SIGPROF && meter.cancel_after > 0 &&
        now - meter.start >= meter.cancel_after)
    {
        meter.has_cancelled = true;
        raise(SIGINT);
    }
}

static void
set_timer(int microseconds)
{
    struct itimerval timer = {{0, microseconds}, {0, microseconds}};

    setitimer(ITIMER_PROF, &timer, NULL);
}

static double
peak_resident_bytes(void)
{
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    double kilobytes = 0;

    if (status == NULL)
        elog(ERROR, "could not read the process status: %m");
    while (fgets(line, sizeof(line), status) != NULL)
        if (strncmp(line, "VmHWM:", 6) == 0)
            kilobytes = strtod(line + 6, NULL);
    fclose(status);
    return kilobytes * 1024;
}

/* Without the trim, small arrays would reuse freed pages while large ones fault theirs in. */
static void
reset_peak(void)
{
    FILE *control;

    if (!keeps_pages)
        malloc_trim(0);
    control = fopen("/proc/self/clear_refs", "w");
    if (control == NULL)
        elog(ERROR, "could not reset the peak memory: %m");
    fputs("5", control);
    fclose(control);
}

/* This and meter_stop return their argument, so they can stand in the middle of an expression. */
PG_FUNCTION_INFO_V1(meter_start);
Datum
meter_start(PG_FUNCTION_ARGS)
{
    struct sigaction action = {.sa_handler = on_tick, .sa_flags = SA_RESTART};

    set_timer(0);
    reset_peak();
    meter.memory = peak_resident_bytes();
    meter.longest_wait = 0;
    meter.start = meter.raised = cpu_time();
    meter.is_running = true;
    meter.has_cancelled = false;
    InterruptPending = true;
    sigaction(SIGPROF, &action, NULL);
    set_timer(1000);
    return PG_GETARG_DATUM(0);
}

PG_FUNCTION_INFO_V1(meter_stop);
Datum
meter_stop(PG_FUNCTION_ARGS)
{
    if (meter.is_running)
    {
        set_timer(0);
        /* A cancel that is still unanswered must arrive while the meter runs. */
        if (QueryCancelPending)
            CHECK_FOR_INTERRUPTS();
        on_tick(0);
        meter.cancel_after = 0;
        meter.elapsed = cpu_time() - meter.start;
        meter.memory = peak_resident_bytes() - meter.memory;
        meter.is_running = false;
    }
    fcinfo->isnull = PG_ARGISNULL(0);
    return PG_GETARG_DATUM(0);
}

/* Applies to the next stretch. */
PG_FUNCTION_INFO_V1(meter_cancel_after);
Datum
meter_cancel_after(PG_FUNCTION_ARGS)
{
    meter.cancel_after = PG_GETARG_FLOAT8(0);
    PG_RETURN_VOID();
}

/*
 * Touches this many bytes, and has malloc serve everything from them from now on. That takes page
 * faults out of the times: on some virtual machines they cost fifty times as much as the copying.
 */
PG_FUNCTION_INFO_V1(meter_keep_pages);
Datum
meter_keep_pages(PG_FUNCTION_ARGS)
{
    Size size = (Size)PG_GETARG_INT64(0);
    char *pages;

    keeps_pages = true;
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
    pages = palloc_extended(size, MCXT_ALLOC_HUGE);
    memset(pages, 1, size);
    pfree(pages);
    PG_RETURN_VOID();
}

PG_FUNCTION_INFO_V1(meter_reading);
Datum
meter_reading(PG_FUNCTION_ARGS)
{
    Datum figures[] = {Float8GetDatum(meter.elapsed), Float8GetDatum(meter.memory),
                       Float8GetDatum(meter.longest_wait),
                       Float8GetDatum(meter.longest_wait_start)};

    PG_RETURN_ARRAYTYPE_P(construct_array(figures, lengthof(figures), FLOAT8OID, sizeof(float8),
                                          FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}

/* SQL cannot call a receive function. The second argument gives only the type. */
PG_FUNCTION_INFO_V1(receive);
Datum
receive(PG_FUNCTION_ARGS)
{
    bytea *bytes = PG_GETARG_BYTEA_P(0);
    StringInfoData message = {.data = VARDATA(bytes), .len = (int)VARSIZE(bytes) - VARHDRSZ};
    Oid function;
    Oid parameter;

    /* The server may write a terminator behind the last element, so the caller adds a byte. */
    message.maxlen = message.len--;
    getTypeBinaryInputInfo(get_fn_expr_argtype(fcinfo->flinfo, 1), &function, &parameter);
    return OidReceiveFunctionCall(function, &message, parameter, -1);
}
