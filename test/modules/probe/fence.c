/* Puts bytes just before an unreadable page, so that a reader that overruns them crashes. */
#include "postgres.h"

#include <sys/mman.h>

#include "lib/stringinfo.h"

#include "probe.h"

/* A multiple of any page size. */
#define FENCE_SIZE ((Size)64 * 1024)
#define FENCES 4

/* The room lasts until it has been asked for FENCES more times. */
static char *
fenced_room(Size size)
{
    static char *rooms[FENCES];
    static int turn;
    char **room = &rooms[turn++ % FENCES];

    if (size > FENCE_SIZE)
        elog(ERROR, "the value is too long for a fence");
    if (*room == NULL)
    {
        char *pages =
            mmap(NULL, 2 * FENCE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

        if (pages == MAP_FAILED || mprotect(pages + FENCE_SIZE, FENCE_SIZE, PROT_NONE) != 0)
            elog(ERROR, "could not make a fence: %m");
        *room = pages;
    }
    return *room + FENCE_SIZE - size;
}

PROBE(probe_fenced)
{
    const struct varlena *flat = PG_DETOAST_DATUM(PG_GETARG_DATUM(0));
    char *copy;

    if (!PG_GETARG_BOOL(1) || !VARATT_CAN_MAKE_SHORT(flat))
        PG_RETURN_POINTER(memcpy(fenced_room(MAXALIGN(VARSIZE(flat))), flat, VARSIZE(flat)));
    copy = fenced_room(VARATT_CONVERTED_SHORT_SIZE(flat));
    SET_VARSIZE_SHORT(copy, VARATT_CONVERTED_SHORT_SIZE(flat));
    memcpy(VARDATA_SHORT(copy), VARDATA(flat), VARSIZE(flat) - VARHDRSZ);
    PG_RETURN_POINTER(copy);
}

PROBE(probe_read)
{
    const bytea *bytes = PG_GETARG_BYTEA_PP(0);
    Oid type = PG_GETARG_OID(1);
    int length = (int)VARSIZE_ANY_EXHDR(bytes);
    StringInfoData message = {.data = fenced_room(length + 1), .len = length, .maxlen = length + 1};
    Oid function;
    Oid parameter;
    Datum value;

    memcpy(message.data, VARDATA_ANY(bytes), length);
    message.data[length] = '\0';
    if (PG_GETARG_BOOL(2))
    {
        getTypeBinaryInputInfo(type, &function, &parameter);
        value = OidReceiveFunctionCall(function, &message, parameter, -1);
    }
    else
    {
        getTypeInputInfo(type, &function, &parameter);
        value = OidInputFunctionCall(function, message.data, parameter, -1);
    }
    return as_text(type, value);
}

PROBE(probe_receive)
{
    const bytea *bytes = PG_GETARG_BYTEA_PP(0);
    StringInfoData message;
    Oid function;
    Oid parameter;

    initStringInfo(&message);
    appendBinaryStringInfo(&message, VARDATA_ANY(bytes), (int)VARSIZE_ANY_EXHDR(bytes));
    getTypeBinaryInputInfo(get_fn_expr_argtype(fcinfo->flinfo, 1), &function, &parameter);
    return OidReceiveFunctionCall(function, &message, parameter, -1);
}
