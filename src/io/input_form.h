#ifndef EXPARRAY_INPUT_FORM_H
#define EXPARRAY_INPUT_FORM_H

#include "fmgr.h"

/*
 * COPY and logical replication run no cast and no query: what an input function returns is written.
 * So this calls an input function's body, and gives the result the form to store if it is for a
 * table, or if the function was given the modifier "packed".
 */
extern Datum read_in_form(FunctionCallInfo fcinfo, PGFunction read);

#endif
