/* JSON text, read with the server's lexer. Nothing goes through jsonb, which would change it. */
#ifndef EXPARRAY_JSON_INPUT_H
#define EXPARRAY_JSON_INPUT_H

#include "base/view.h"

/*
 * The elements of the JSON array in an input function's first argument, which starts with a
 * bracket. After a soft error the view is empty.
 */
extern View elements_of_json(FunctionCallInfo fcinfo);

#endif
