/*
 * Collects elements from JSON values, each converted as json_populate_record converts a field. A
 * column holds the elements of an array, or the keys or the values of a map.
 */
#ifndef EXPARRAY_JSON_COLUMN_H
#define EXPARRAY_JSON_COLUMN_H

#include "call/call_site.h"
#include "expanded/accumulator.h"

/* How JSON becomes one type. A call site keeps this. */
typedef struct JsonTarget
{
    ElementType type;
    FmgrInfo input;
    Oid input_parameter;
    bool is_json;            /* json or jsonb, whose input takes the JSON as it is */
    bool is_structured;      /* a composite or a built-in array, which the server fills in */
    bool takes_lists;        /* a JSON array is one element, and no dimension */
    bool takes_no_exponent;  /* a number whose input refuses 1e3 */
    struct JsonTarget *item; /* the element of an exparray, or the value of a map */
    struct JsonTarget *key;  /* of a map */
    MapTraits *map;
} JsonTarget;

/* For the function's result, which is an exparray or a map. Its item, key and map are set. */
extern JsonTarget *result_json_target(FunctionCallInfo fcinfo);

typedef struct JsonColumn
{
    JsonTarget *target;
    Node *errors; /* with an ErrorSaveContext, bad input is noted there */
    Accumulator *elements;
    void *cache; /* the server's, which would not notice an altered composite in a later call */
} JsonColumn;

/* The functions that add to it leave memory behind, so call them in a Scratch. */
extern JsonColumn column_start(JsonTarget *target, Node *errors);

/* By the type's input function. Without a text it adds a NULL, which a domain may refuse. */
extern void column_add_text(JsonColumn *column, char *text);

/* From a value of json or of jsonb that is not null. */
extern void column_add_populated(JsonColumn *column, Datum json, Oid json_type);

/* Call this for a JSON array. Returns false, after error 2202E, if it is a second dimension. */
extern bool column_accepts_list(const JsonColumn *column);

extern Datum map_of_columns(const JsonColumn *keys, const JsonColumn *values, MapTraits *traits);

#endif
