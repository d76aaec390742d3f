/* g[i][j], m[a][b] and their kin, and the whole rows g[i] and m[k], without copying a long row. */
#ifndef EXPARRAY_NESTED_SUBSCRIPTS_H
#define EXPARRAY_NESTED_SUBSCRIPTS_H

#include "subscripts/path.h"

extern __attribute__((noreturn)) void refuse_null_subscript(void);

/* For an assignment. Raises the error that suits the first subscript that is NULL, if any is. */
extern void check_subscripts_not_null(const SubscriptingRefState *state);

/* No subscript is NULL. The result lasts as an element of the container does. */
extern Datum fetch_along(Datum container, const SubscriptingRefState *state, bool *isnull);

/* A flat row in a store's arena; or its twin, if the row is long and has been read often. */
extern Datum row_or_twin(Store *store, Datum flat, const Level *row);

/* Takes a version as the edits of expanded/edit.h do, and makes any rows that are missing. */
extern void assign_along(Exparray *array, const SubscriptingRefState *state);

#endif
