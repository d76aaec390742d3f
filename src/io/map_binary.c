/*
 * The binary form of a map: the number of entries, and then each key and its value. Each of those
 * is a length, which is -1 for NULL, and its type's own binary form. Numbers have four bytes.
 */
#include "postgres.h"

#include "libpq/pqformat.h"
#include "utils/lsyscache.h"

#include "base/scratch.h"
#include "expanded/accumulator.h"
#include "io/input_form.h"
#include "maps/arguments.h"

static FmgrInfo
sender_of(Oid type)
{
    FmgrInfo sender;
    Oid function;
    bool is_varlena;

    getTypeBinaryOutputInfo(type, &function, &is_varlena);
    fmgr_info(function, &sender);
    return sender;
}

static void
send_element(StringInfo output, FmgrInfo *sender, NullableDatum element)
{
    bytea *bytes = element.isnull ? NULL : SendFunctionCall(sender, element.value);
    int length = bytes == NULL ? -1 : (int)VARSIZE(bytes) - VARHDRSZ;

    pq_sendint32(output, length);
    if (bytes == NULL)
        return;
    pq_sendbytes(output, VARDATA(bytes), length);

    /* A send function starts with a kilobyte, which the next call can then use again. */
    pfree(bytes);
}

SQL_FUNCTION(expmap_send)
{
    Entries entries = arg_entries(fcinfo, 0);
    FmgrInfo key = sender_of(entries.keys.type.oid);
    FmgrInfo value = sender_of(entries.values.type.oid);
    Scratch scratch = scratch_start();
    StringInfoData output;

    check_stack_depth();
    pq_begintypsend(&output);
    pq_sendint32(&output, entries.keys.totals.count);
    for (int32 i = 0; i < entries.keys.totals.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        scratch_enter(&scratch);
        send_element(&output, &key, view_element(&entries.keys, i));
        send_element(&output, &value, view_element(&entries.values, i));
        scratch_leave(&scratch);
    }
    scratch_free(&scratch);
    PG_RETURN_BYTEA_P(pq_endtypsend(&output));
}

typedef struct Receiver
{
    FmgrInfo function;
    Oid parameter;
    StringInfoData element;
    Accumulator *received;
} Receiver;

static void
start_receiver(Receiver *receiver, const ElementType *type)
{
    Oid function;

    getTypeBinaryInputInfo(type->oid, &function, &receiver->parameter);
    fmgr_info(function, &receiver->function);
    initStringInfo(&receiver->element);
    receiver->received = accumulator_create(type, CurrentMemoryContext);
}

static __attribute__((noreturn)) void
refuse_message(const char *message)
{
    ereport(ERROR, (errcode(ERRCODE_INVALID_BINARY_REPRESENTATION), errmsg("%s", message)));
    pg_unreachable();
}

static void
receive_element(Receiver *receiver, StringInfo message)
{
    StringInfo element = &receiver->element;
    int length = (int)pq_getmsgint(message, sizeof(int32));
    bool isnull = length == -1;
    Datum value;

    if (length < -1 || length > message->len - message->cursor)
        refuse_message("insufficient data left in message");
    resetStringInfo(element);
    if (!isnull)
        appendBinaryStringInfo(element, pq_getmsgbytes(message, length), length);
    value =
        ReceiveFunctionCall(&receiver->function, isnull ? NULL : element, receiver->parameter, -1);
    if (element->cursor != element->len)
        refuse_message("improper binary format in an entry of a map");
    accumulator_add(receiver->received, value, isnull);
}

static Datum
receive_map(FunctionCallInfo fcinfo)
{
    MapTraits *traits = result_map_traits(fcinfo);
    StringInfo message = (StringInfo)PG_GETARG_POINTER(0);
    uint32 count = pq_getmsgint(message, sizeof(int32));
    Scratch scratch = scratch_start();
    Receiver key;
    Receiver value;

    check_stack_depth();
    if (count > (message->len - message->cursor) / (2 * sizeof(int32)))
        refuse_message("insufficient data left in message");
    start_receiver(&key, &traits->type.key);
    start_receiver(&value, &traits->type.value);
    for (uint32 i = 0; i < count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        scratch_enter(&scratch);
        receive_element(&key, message);
        receive_element(&value, message);
        scratch_leave(&scratch);
        limit_check_entries(&key.received->view, &value.received->view);
    }
    scratch_free(&scratch);
    return map_from_entries(&(Entries){key.received->view, value.received->view}, traits);
}

SQL_FUNCTION(expmap_recv)
{
    return read_in_form(fcinfo, receive_map);
}
