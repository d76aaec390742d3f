/* Maps from a JSON object: the text form, and the cast from jsonb. */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "utils/jsonfuncs.h"
#include "utils/lsyscache.h"

#include "io/from_json.h"
#include "expanded/accumulator.h"
#include "maps/arguments.h"
#include "io/json_wrapper.h"

typedef struct Reading
{
    JsonConverter key;
    JsonConverter value;
    Accumulator *keys;
    Accumulator *values;
} Reading;

static Reading
start_reading(const MapType *type, Node *errors)
{
    check_stack_depth();
    return (Reading){json_converter(&type->key, errors), json_converter(&type->value, errors),
                     accumulator_create(&type->key, CurrentMemoryContext),
                     accumulator_create(&type->value, CurrentMemoryContext)};
}

static void
add_entry(Reading *reading, char *key_text, NullableDatum value)
{
    Datum key;

    CHECK_FOR_INTERRUPTS();
    if (SOFT_ERROR_OCCURRED(reading->key.errors))
        return;
    key = element_of_text(&reading->key, key_text);
    if (SOFT_ERROR_OCCURRED(reading->key.errors))
        return;
    accumulator_add(reading->keys, key, false);
    accumulator_add(reading->values, value.value, value.isnull);
}

static Datum
finish_reading(const Reading *reading, MapTraits *traits)
{
    return map_from_entries(&(Entries){reading->keys->view, reading->values->view}, traits);
}

SQL_FUNCTION(expmap_from_jsonb)
{
    MapTraits *traits = result_map_traits(fcinfo);
    Jsonb *object = PG_GETARG_JSONB_P(0);
    Reading reading = start_reading(&traits->type, NULL);
    JsonbIterator *iterator = JsonbIteratorInit(&object->root);
    JsonbValue key;
    JsonbValue value;

    if (JsonbIteratorNext(&iterator, &key, true) != WJB_BEGIN_OBJECT)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("only a JSON object can be cast to a map")));
    while (JsonbIteratorNext(&iterator, &key, true) == WJB_KEY)
    {
        JsonbIteratorNext(&iterator, &value, true);
        add_entry(&reading, pnstrdup(key.val.string.val, key.val.string.len),
                  (NullableDatum){element_of_json(&reading.value, &value), value.type == jbvNull});
    }
    return finish_reading(&reading, traits);
}

/* jsonb has no -0, and keeps no json as it was written. So the text form is not read through it. */
typedef struct Parsing
{
    Reading reading;
    JsonLexContext *lexer;

    /* Of the entry's value. */
    const char *start;
    char *scalar;
    int field_count;
    char *last_string; /* that is the value of one of its own fields */
} Parsing;

static JSON_ACTION
start_field(void *state, char *name, bool isnull)
{
    Parsing *parsing = state;

    if (parsing->lexer->lex_level == 1)
    {
        parsing->start = parsing->lexer->token_start;
        parsing->scalar = parsing->last_string = NULL;
        parsing->field_count = 0;
    }
    parsing->field_count += parsing->lexer->lex_level == 2;
    JSON_GO_ON;
}

static JSON_ACTION
note_scalar(void *state, char *token, JsonTokenType kind)
{
    Parsing *parsing = state;

    CHECK_FOR_INTERRUPTS();
    if (parsing->lexer->lex_level == 1)
        parsing->scalar = token;
    else if (parsing->lexer->lex_level == 2 && kind == JSON_TOKEN_STRING)
        parsing->last_string = token;
    JSON_GO_ON;
}

static Datum
parsed_value(Parsing *parsing)
{
    JsonConverter *converter = &parsing->reading.value;
    Datum json = (Datum)0;
    JsonbValue container;
    char *text;

    if (parsing->scalar != NULL && !converter->is_json)
        return element_of_text(converter, parsing->scalar);
    text = pnstrdup(parsing->start, parsing->lexer->prev_token_terminator - parsing->start);
    if (converter->is_json)
        return element_of_text(converter, starts_as_wrapper(text) && parsing->field_count == 1 &&
                                                  parsing->last_string != NULL
                                              ? parsing->last_string
                                              : text);
    if (converter->is_exparray || is_map_type(getBaseType(converter->type->oid)))
        return element_of_text(converter, text);
    DirectInputFunctionCallSafe(jsonb_in, text, InvalidOid, -1, converter->errors, &json);
    if (SOFT_ERROR_OCCURRED(converter->errors))
        return (Datum)0;
    JsonbToJsonbValue(DatumGetJsonbP(json), &container);
    return element_of_json(converter, &container);
}

static JSON_ACTION
end_field(void *state, char *name, bool isnull)
{
    Parsing *parsing = state;
    JsonConverter *converter = &parsing->reading.value;

    if (parsing->lexer->lex_level == 1 && !SOFT_ERROR_OCCURRED(converter->errors))
        add_entry(&parsing->reading, name,
                  (NullableDatum){isnull ? element_of_text(converter, NULL) : parsed_value(parsing),
                                  isnull});
    JSON_GO_ON;
}

/* The other two arguments are those that the server passes; see catalog/map_types.h. */
SQL_FUNCTION(expmap_in)
{
    MapTraits *traits = result_map_traits(fcinfo);
    char *text = PG_GETARG_CSTRING(0);
    Parsing parsing = {.reading = start_reading(&traits->type, fcinfo->context),
                       .lexer = json_lexer(text, (int)strlen(text), GetDatabaseEncoding())};
    JsonSemAction actions = {.semstate = &parsing,
                             .object_field_start = start_field,
                             .object_field_end = end_field,
                             .scalar = note_scalar};

    if (text[strspn(text, JSON_SPACES)] != '{')
        ereturn(fcinfo->context, (Datum)0,
                (errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                 errmsg("malformed map literal: \"%s\"", text),
                 errdetail("A map is written as a JSON object.")));
    if (!pg_parse_json_or_errsave(parsing.lexer, &actions, fcinfo->context) ||
        SOFT_ERROR_OCCURRED(fcinfo->context))
        return (Datum)0;
    return finish_reading(&parsing.reading, traits);
}
