#ifndef EXPARRAY_SUBSCRIPT_H
#define EXPARRAY_SUBSCRIPT_H

#include "nodes/subscripting.h"

/* Having these routines is what makes a type an exparray. */
extern const SubscriptRoutines subscript_routines;

#endif
