/* Subscripts that reach through arrays and maps, in any mix: what each one applies to. */
#ifndef EXPARRAY_PATH_H
#define EXPARRAY_PATH_H

#include "executor/execExpr.h"
#include "parser/parse_node.h"

#include "call/repeated_reads.h"
#include "elements/traits.h"

/* An array or a map on the way. */
typedef struct Level
{
    ElementType type; /* of its elements, or of a map's values */
    MapTraits *map;   /* NULL for an array */
} Level;

/* What a subscript expression keeps from one evaluation to the next. */
typedef struct Workspace
{
    Operand container;
    const Source *row;           /* of what is assigned, if that is a row */
    const struct Access *access; /* if the container is a reference; see references/subscript.c */
    bool is_packed;              /* the result of an assignment is to be */
    bool picks_row;              /* what the last subscript picks is an array or a map */
    bool wants_twins;            /* it picks a row, or finds a key in one */

    /* One for each subscript, and one more if it picks a row. A row's slice is not counted. */
    Level levels[FLEXIBLE_ARRAY_MEMBER];
} Workspace;

/* Subscripts that are not NULL, outermost first. */
typedef struct Path
{
    const Datum *subscripts;
    const Level *levels;
    int length;
} Path;

static inline Path
path_of(const SubscriptingRefState *state)
{
    return (Path){state->upperindex, ((const Workspace *)state->workspace)->levels,
                  state->numupper};
}

static inline Path
rest_of(const Path *path)
{
    return (Path){path->subscripts + 1, path->levels + 1, path->length - 1};
}

/* Returns false if the type is no array and no map. */
extern bool describe_level(Level *level, Oid type);

extern Workspace *workspace_create(const SubscriptingRef *reference);

/* The same for a function that reads as length subscripts would. */
extern Workspace *workspace_for(Oid container, Operand operand, int length);

/* A key that its domain forbids is merely absent, so only an assignment checks it. */
extern Node *transform_key(ParseState *parse, Node *subscript, Oid key, bool is_assignment);

/* The target of an assignment, with the m[:k][i:j] of a dump read as m[k][i:j]. */
extern List *without_dumped_colons(List *indirection);

/* Adds the subscripts after the first to a reference that has that one, and its result's type. */
extern void transform_inner_subscripts(SubscriptingRef *reference, List *indirection,
                                       ParseState *parse, bool is_assignment);

#endif
