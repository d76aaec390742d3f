#ifndef EXPARRAY_STORING_ROW_CHECKS_H
#define EXPARRAY_STORING_ROW_CHECKS_H

#include "nodes/execnodes.h"

/* From now on, each row that this INSERT, UPDATE or MERGE writes gets the form to store. */
extern void add_packing_checks(ModifyTableState *state);

#endif
