/* Turns JSON values into elements, as jsonb_populate_record turns them into fields. */
#ifndef EXPARRAY_FROM_JSON_H
#define EXPARRAY_FROM_JSON_H

#include "utils/jsonb.h"

#include "expanded/builder.h"

typedef struct JsonConverter
{
    const ElementType *type;
    Node *errors;
    bool is_json;
    bool is_exparray;
    bool takes_lists; /* a JSON array is one element, not a dimension */
    FmgrInfo input;
    Oid input_parameter;
    void *populate; /* made when first needed, in CurrentMemoryContext */
} JsonConverter;

/* With an ErrorSaveContext, bad input is noted there. */
extern JsonConverter json_converter(const ElementType *type, Node *errors);

extern Datum element_of_json(JsonConverter *converter, JsonbValue *json);
extern Datum element_of_text(JsonConverter *converter, char *text);

/* The array must be one. With an ErrorSaveContext, bad input may leave the builder unfinished. */
extern Builder elements_of_json(JsonbContainer *array, const ElementType *type, Node *errors);

#endif
