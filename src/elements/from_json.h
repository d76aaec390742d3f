/* Turns a JSON array into elements, as jsonb_populate_record turns JSON values into fields. */
#ifndef EXPARRAY_FROM_JSON_H
#define EXPARRAY_FROM_JSON_H

#include "utils/jsonb.h"

#include "expanded/builder.h"

/* The array must be one. With an ErrorSaveContext, bad input may leave the builder unfinished. */
extern Builder elements_of_json(JsonbContainer *array, const ElementType *type, Node *errors);

#endif
