/*
 * Relies on the server: during the callback for a subtransaction's end, the nesting level is still
 * that subtransaction's.
 */
#include "postgres.h"

#include "access/parallel.h"
#include "access/xact.h"
#include "common/hashfn.h"
#include "tcop/utility.h"
#include "utils/builtins.h"
#include "utils/syscache.h"

#include "references/slots.h"

/* What a slot held before its first write at a level. */
typedef struct Kept
{
    Slot *slot;
    Content content;
    int level;
    struct Kept *outer;  /* of the same slot */
    struct Kept *before; /* of any slot; levels never rise along this chain */
} Kept;

typedef struct SlotKey
{
    Oid role;
    ReferenceName name;
} SlotKey;

typedef struct SlotEntry
{
    SlotKey key;
    Slot *slot;
    uint32 hash;
    char status;
} SlotEntry;

static inline bool
is_same_key(SlotKey a, SlotKey b)
{
    return a.role == b.role && a.name.length == b.name.length &&
           memcmp(a.name.bytes, b.name.bytes, a.name.length) == 0;
}

static inline uint32
hash_of_key(SlotKey key)
{
    return hash_bytes((const unsigned char *)key.name.bytes, key.name.length) ^ key.role;
}

#define SH_PREFIX slots
#define SH_ELEMENT_TYPE SlotEntry
#define SH_KEY_TYPE SlotKey
#define SH_KEY key
#define SH_HASH_KEY(table, key) hash_of_key(key)
#define SH_EQUAL(table, a, b) is_same_key(a, b)
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) ((entry)->hash)
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

/* Has the slots, what they keep, and their versions as children. Made at the first write. */
static MemoryContext home;
static slots_hash *table;
static dlist_head of_session = DLIST_STATIC_INIT(of_session);
static dlist_head of_transaction = DLIST_STATIC_INIT(of_transaction);
static Slot *last_used;
static Slot *last_opened;
static Kept *last_kept;
static ProcessUtility_hook_type next_utility;

static inline SlotKey
key_of(const Slot *slot)
{
    return (SlotKey){slot->role, slot->name};
}

static void
free_content(Content *content)
{
    if (content->version != NULL)
        version_free(content->version);
    content->version = NULL;
}

static void
remove_slot(Slot *slot)
{
    free_content(&slot->content);
    slots_delete(table, key_of(slot));
    dlist_delete(&slot->in_scope);
    last_used = NULL;
    pfree(slot);
}

static void
remove_if_unused(Slot *slot)
{
    if (slot->content.version == NULL && slot->kept == NULL && slot->busy_level == 0)
        remove_slot(slot);
}

/* The table does not shrink, so it goes with its last slot if a transaction has made it large. */
static void
remove_all(dlist_head *scope)
{
    while (!dlist_is_empty(scope))
        remove_slot(dlist_head_element(Slot, in_scope, scope));
    if (table != NULL && table->members == 0 && table->size > 64)
    {
        table = NULL;
        MemoryContextReset(home);
    }
}

/* The ends of transactions, which cannot fail. */

static void
forget_kept(Kept *kept)
{
    Slot *slot = kept->slot;

    slot->kept = kept->outer;
    free_content(&kept->content);
    pfree(kept);
    remove_if_unused(slot);
}

static void
roll_back(int level)
{
    while (last_opened != NULL && last_opened->busy_level >= level)
        slot_close(last_opened);
    while (last_kept != NULL && last_kept->level >= level)
    {
        Kept *kept = last_kept;
        Content undone = kept->slot->content;

        last_kept = kept->before;
        kept->slot->content = kept->content;
        kept->slot->checked_as_of = 0;
        kept->content = undone;
        forget_kept(kept);
    }
}

/* The outermost level that a rollback can return the slot from. An abort removes the others. */
static inline int
first_level_of(const Slot *slot)
{
    return slot->lasts_for_session ? 1 : 2;
}

static inline int
level_kept_by(const Slot *slot, const Kept *kept)
{
    return kept != NULL ? kept->level : first_level_of(slot) - 1;
}

/* What a level kept passes to the level around it, unless that has an earlier state already. */
static void
commit_level(int level)
{
    Kept **link = &last_kept;

    while (*link != NULL && (*link)->level >= level)
    {
        Kept *kept = *link;

        kept->level = level - 1;
        if (level_kept_by(kept->slot, kept->outer) < kept->level)
            link = &kept->before;
        else
        {
            *link = kept->before;
            forget_kept(kept);
        }
    }
}

static void
at_subtransaction_event(SubXactEvent event, SubTransactionId own, SubTransactionId parent,
                        void *unused)
{
    if (event == SUBXACT_EVENT_COMMIT_SUB)
        commit_level(GetCurrentTransactionNestLevel());
    else if (event == SUBXACT_EVENT_ABORT_SUB)
        roll_back(GetCurrentTransactionNestLevel());
}

static void
at_transaction_event(XactEvent event, void *unused)
{
    /* Another session may decide its fate. By now only the session's slots keep anything. */
    if (event == XACT_EVENT_PRE_PREPARE && last_kept != NULL)
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("cannot PREPARE a transaction that has written to a reference of "
                               "the session")));
    if (event == XACT_EVENT_COMMIT || event == XACT_EVENT_PREPARE)
        commit_level(1);
    else if (event != XACT_EVENT_ABORT)
        return;
    roll_back(1);
    remove_all(&of_transaction);
}

/* DISCARD ALL cannot run in a transaction, so nothing is kept or open. */
static void
after_discard(PlannedStmt *planned, const char *text, bool is_read_only,
              ProcessUtilityContext context, ParamListInfo parameters,
              QueryEnvironment *environment, DestReceiver *receiver, QueryCompletion *completion)
{
    bool discards_all = IsA(planned->utilityStmt, DiscardStmt) &&
                        ((const DiscardStmt *)planned->utilityStmt)->target == DISCARD_ALL;

    (next_utility != NULL ? next_utility : standard_ProcessUtility)(
        planned, text, is_read_only, context, parameters, environment, receiver, completion);
    if (!discards_all)
        return;

    /* In a pipeline, earlier statements may be part of its transaction, which it then commits. */
    commit_level(1);
    remove_all(&of_session);
}

/* Finding a slot. */

static void
make_table(void)
{
    if (home == NULL)
    {
        home = small_context_create(TopMemoryContext, "exparray references");
        RegisterXactCallback(at_transaction_event, NULL);
        RegisterSubXactCallback(at_subtransaction_event, NULL);
        next_utility = ProcessUtility_hook;
        ProcessUtility_hook = after_discard;
    }
    table = slots_create(home, 16, NULL);
}

static Slot *
add_slot(SlotKey key, bool is_for_session)
{
    Slot *slot;
    bool is_known;

    if (table == NULL)
        make_table();
    slot = allocate_in(home, sizeof(Slot) + key.name.length);
    *slot = (Slot){.lasts_for_session = is_for_session,
                   .role = key.role,
                   .name = {memcpy(slot + 1, key.name.bytes, key.name.length), key.name.length}};
    slots_insert(table, key_of(slot), &is_known)->slot = slot;
    dlist_push_tail(is_for_session ? &of_session : &of_transaction, &slot->in_scope);
    return slot;
}

static pg_noinline Slot *
search_table(SlotKey key, bool may_add)
{
    const SlotEntry *entry = table != NULL ? slots_lookup(table, key) : NULL;
    bool is_for_session;

    if (entry != NULL)
        return entry->slot;
    if (IsParallelWorker())
        ereport(ERROR, (errcode(ERRCODE_INVALID_TRANSACTION_STATE),
                        errmsg("cannot use a reference in a parallel worker"),
                        errhint("Declare the function PARALLEL RESTRICTED or UNSAFE.")));
    is_for_session = lasts_for_session(key.name);
    return may_add ? add_slot(key, is_for_session) : NULL;
}

#define NAME_OF(slot) (slot)->name.length, (slot)->name.bytes

static inline Slot *
find_slot(Datum reference, bool may_add)
{
    SlotKey key = {GetUserId(), name_in(reference)};

    if (last_used == NULL || !is_same_key(key_of(last_used), key))
        last_used = search_table(key, may_add);
    if (last_used != NULL && unlikely(last_used->busy_level != 0))
        ereport(ERROR, (errcode(ERRCODE_OBJECT_IN_USE),
                        errmsg("reference \"%.*s\" is being read or edited", NAME_OF(last_used)),
                        errdetail("A check or a comparison of its elements has used it again.")));
    return last_used;
}

/* Checking its type. */

static inline bool
type_exists(Oid type)
{
    return SearchSysCacheExists1(TYPEOID, ObjectIdGetDatum(type));
}

/* One whose type has been dropped counts as NULL. It stays, since the drop may be rolled back. */
static bool
has_collection(const Slot *slot, Oid type)
{
    const Content *content = &slot->content;

    if (content->version == NULL || content->type == type)
        return content->version != NULL;
    if (type_exists(content->type))
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("reference \"%.*s\" is in use for type %s, not %s", NAME_OF(slot),
                               format_type_be(content->type), format_type_be(type))));
    return false;
}

static pg_noinline bool
check_collection(Slot *slot, Oid type)
{
    uint64 now = shape_clock();

    if (!has_collection(slot, type))
        return false;
    if (shape_of(type) != slot->content.shape)
        ereport(ERROR, (errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                        errmsg("the elements of type %s have been altered since \"%.*s\" was set",
                               format_type_be(type), NAME_OF(slot)),
                        errhint("Replace the collection, or free it with r[:] := NULL.")));
    slot->checked_as_of = now;
    return true;
}

static inline bool
has_usable_collection(Slot *slot, Oid type)
{
    return likely(slot->content.version != NULL && slot->content.type == type &&
                  slot->checked_as_of == shape_clock()) ||
           check_collection(slot, type);
}

/* Using it. */

static inline Slot *
open_slot(Slot *slot, int level)
{
    slot->busy_level = level;
    slot->opened_before = last_opened;
    return last_opened = slot;
}

void
slot_close(Slot *slot)
{
    Assert(slot == last_opened);
    last_opened = slot->opened_before;
    slot->busy_level = 0;
    remove_if_unused(slot);
}

Slot *
slot_open_to_read(Datum reference, Oid type)
{
    Slot *slot = find_slot(reference, false);

    if (slot == NULL || !has_usable_collection(slot, type))
        return NULL;
    return open_slot(slot, GetCurrentTransactionNestLevel());
}

/* It would let a table's owner leave something behind in the session of whoever maintains that. */
static inline Slot *
open_to_write(Datum reference)
{
    if (unlikely(InSecurityRestrictedOperation()))
        ereport(ERROR,
                (errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                 errmsg("cannot write to a reference within security-restricted operation")));
    return open_slot(find_slot(reference, true), GetCurrentTransactionNestLevel());
}

static inline bool
is_first_write(const Slot *slot)
{
    return level_kept_by(slot, slot->kept) < slot->busy_level;
}

static void
take_over(Exparray *version)
{
    if (version != NULL)
        MemoryContextSetParent(version->header.eoh_context, home);
}

static void
keep(Slot *slot, Content content)
{
    Kept *kept = allocate_in(home, sizeof(Kept));

    *kept = (Kept){slot, content, slot->busy_level, slot->kept, last_kept};
    slot->kept = last_kept = kept;
    take_over(content.version);
}

static void
empty(Slot *slot)
{
    if (is_first_write(slot))
        keep(slot, slot->content);
    else
        free_content(&slot->content);
    slot->content.version = NULL;
}

static void
fill(Slot *slot, Content content)
{
    slot->content = content;
    slot->checked_as_of = 0;
    take_over(content.version);
}

Slot *
slot_open_to_edit(Datum reference, Oid type)
{
    Slot *slot = open_to_write(reference);

    if (unlikely(!has_usable_collection(slot, type)))
    {
        const Shape *shape = shape_of(type);

        empty(slot);
        fill(slot, (Content){NULL, type, shape});
    }
    else if (unlikely(is_first_write(slot)))
        keep(slot, (Content){version_fork_for_rollback(slot->content.version), type,
                             slot->content.shape});
    else if (slot->kept != NULL && slot->kept->content.version != NULL)
        version_limit_beside_fork(slot->content.version);
    return slot;
}

void
slot_close_edited(Slot *slot, Exparray *result)
{
    if (unlikely(slot->content.version == NULL))
    {
        slot->content.version = result;
        take_over(result);
    }
    Assert(slot->content.version == result);
    slot_close(slot);
}

void
slot_replace(Datum reference, Oid type, Exparray *version)
{
    Slot *slot = open_to_write(reference);
    const Shape *shape = shape_of(type);

    if (has_collection(slot, type) || version != NULL)
    {
        empty(slot);
        fill(slot, (Content){version, type, shape});
    }
    slot_close(slot);
}

List *
own_slots(void)
{
    dlist_head *scopes[] = {&of_session, &of_transaction};
    List *own = NIL;
    dlist_iter walk;

    for (Size i = 0; i < lengthof(scopes); i++)
        dlist_foreach (walk, scopes[i])
        {
            Slot *slot = dlist_container(Slot, in_scope, walk.cur);

            if (slot->role == GetUserId() && slot->content.version != NULL &&
                type_exists(slot->content.type))
                own = lappend(own, slot);
        }
    return own;
}
