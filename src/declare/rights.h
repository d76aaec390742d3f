/*
 * Who may declare and drop types. Only a superuser can make a base type, so our statements run with
 * a superuser's rights for the others, as the script of a trusted extension does. They call no
 * function of the user's, and evaluate no default, check or cast.
 *
 * The user comes to own the type, but none of its functions: their owner could make one crash.
 */
#ifndef EXPARRAY_RIGHTS_H
#define EXPARRAY_RIGHTS_H

#include "declare/declaration.h"

/* These raise SQLSTATE 42501. The right is that to execute the kind's function create_type. */
extern void require_right_to_declare(Kind kind);
extern void require_right_to_drop(Oid type);
extern void require_usage(Oid type);
extern void require_create(Oid schema);

/* Raises it for anyone else. The action completes "must be superuser to". */
extern void require_superuser(const char *action);

/* Whether the type's owner may use the other, and add a function beside the other's. */
extern bool owner_may_pair(Oid type, Oid other);

typedef struct Caller
{
    Oid role;
    int security_context;
    int settings;
} Caller;

/*
 * Also leaves only pg_catalog on the search path. An error takes the rights away again, as it does
 * after a SECURITY DEFINER function.
 */
extern Caller take_superuser_rights(void);
extern void return_to(Caller caller);

#endif
