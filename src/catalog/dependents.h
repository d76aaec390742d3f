/* Follows pg_depend between objects. It locks none of them. */
#ifndef EXPARRAY_DEPENDENTS_H
#define EXPARRAY_DEPENDENTS_H

#include "catalog/dependency.h"

/* An ObjectAddress for each object that depends on this one. One may be listed twice. */
extern List *all_dependents_of(Oid catalog, Oid object);

/* The OIDs of those in one catalog. */
extern List *dependents_of(Oid catalog, Oid object, Oid dependents_catalog);

/* The other way: the OIDs of those in one catalog that the object depends on. */
extern List *requirements_of(Oid catalog, Oid object, Oid required_catalog);

/* Records a dependency, unless there is one of any kind between the two. */
extern void depend_once(const ObjectAddress *dependent, const ObjectAddress *required,
                        DependencyType kind);

/*
 * The types, and every type that holds one of them at any depth or takes its fields from one:
 * arrays of both kinds, domains, ranges, and the rows of tables, their children and typed tables.
 */
extern List *with_their_holders(const List *types);

#endif
