/*
 * Carries the result of "a[i] := (SELECT ...)" to its variable without making it flat.
 *
 * PL/pgSQL runs an assignment that has a subquery as a query, and the query's row would hold a flat
 * copy. So the plan keeps the value here, and puts a void in the row. PL/pgSQL casts that to the
 * variable's type by way of text, which calls the type's input function with an empty string, and
 * the input function returns what was kept. An empty string is no literal, so if the two ever fail
 * to meet, the statement fails and the variable stays as it was.
 *
 * Relies on the server:
 * - PL/pgSQL takes the type of an expression's result from the row, not from the parsed query.
 * - No cast can be declared from a pseudo-type.
 * - A function's eval_econtext is reset after an assignment or an error, and not during one.
 */
#ifndef EXPARRAY_ASSIGNED_RESULT_H
#define EXPARRAY_ASSIGNED_RESULT_H

/*
 * The type of the variable, if the running statement assigns it the result of the query that has
 * this very text, and it is no domain. Otherwise InvalidOid.
 */
extern Oid type_assigned_by(const char *query_text);

/* The same, for the initial value in a declaration. */
extern Oid type_initialised_by(const char *query_text);

/* Takes over an expanded value, which the caller owns, and copies any other. */
extern void keep_for_assignment(Datum value);

/* What the running statement has kept, or 0. */
extern Datum take_kept_for_assignment(void);

/* The same, for an input function. */
static inline Datum
assigned_result_for(const char *literal)
{
    return unlikely(literal[0] == '\0') ? take_kept_for_assignment() : (Datum)0;
}

#endif
