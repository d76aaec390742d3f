/* How the values of a type are written as JSON, in text or in jsonb. A call site keeps its pen. */
#ifndef EXPARRAY_JSON_PEN_H
#define EXPARRAY_JSON_PEN_H

#include "io/printer.h"

typedef enum Style
{
    AS_STRING,
    AS_DATE, /* a string in ISO 8601, whatever DateStyle says */
    AS_BOOLEAN,
    AS_NUMBER, /* but a string for NaN and the infinities */
    AS_JSON,
    AS_LIST,
    AS_OBJECT,
    BY_SERVER
} Style;

typedef struct Pen
{
    Style style;
    bool is_lossless; /* for the text form of a map; otherwise it writes what to_json does */
    ElementTraits element;
    struct Pen *item; /* the elements of a list, or the values of an object */
    struct Pen *key;  /* of an object */
    MapTraits *map;
    FmgrInfo to_json;  /* of one element */
    FmgrInfo to_jsonb; /* of a built-in array of elements */
} Pen;

/* It takes a container for a value that is left to the server, and cannot write that. */
extern Pen *scalar_pen(Oid type, bool is_lossless);

/* For the first argument, which is an exparray or a map. Only its item, key and map are set. */
extern Pen *arg_pen(FunctionCallInfo fcinfo, bool is_lossless);

/* The text of an element that is no container, without JSON's quotes and escapes. */
static inline Printed
print_scalar(const Pen *pen, Printer *printer, Datum value)
{
    return pen->style == AS_DATE ? print_iso_date(printer, value) : print_element(printer, value);
}

/* Of a number type. Only NaN and the infinities end in a letter. */
static inline bool
is_finite_number(Printed number)
{
    return isdigit((unsigned char)number.text[number.length - 1]);
}

#endif
