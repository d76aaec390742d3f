/*
 * JSON text as an exparray, and the text form of a map. Only the outermost level is taken apart: an
 * inner array or object goes to its element's type as the text that was written.
 *
 * Relies on the server: the tokens and names that the parser hands out are the receiver's to free.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/json.h"
#include "utils/jsonfuncs.h"

#include "base/scratch.h"
#include "io/input_form.h"
#include "io/json_column.h"
#include "io/json_input.h"
#include "io/json_wrapper.h"
#include "ownership/assigned_result.h"

typedef struct Parsing
{
    JsonLexContext *lexer;
    JsonColumn keys; /* for a map */
    JsonColumn items;
    Scratch scratch;

    /* Of the element or the value that is being read. */
    const char *start;
    JsonTokenType kind;
    char *scalar;
    int field_count;
    char *last_string; /* that is the value of one of its own fields */
} Parsing;

static inline void
forget_token(char **token)
{
    if (*token != NULL)
        pfree(*token);
    *token = NULL;
}

static JSON_ACTION
start_item(void *state, bool isnull)
{
    Parsing *parsing = state;

    CHECK_FOR_INTERRUPTS();
    if (parsing->lexer->lex_level == 1)
    {
        parsing->start = parsing->lexer->token_start;
        parsing->kind = parsing->lexer->token_type;
        parsing->field_count = 0;
        forget_token(&parsing->scalar);
        forget_token(&parsing->last_string);
    }
    JSON_GO_ON;
}

static JSON_ACTION
start_field(void *state, char *name, bool isnull)
{
    Parsing *parsing = state;

    parsing->field_count += parsing->lexer->lex_level == 2;
    start_item(state, isnull);
    JSON_GO_ON;
}

static JSON_ACTION
note_scalar(void *state, char *token, JsonTokenType kind)
{
    Parsing *parsing = state;

    if (parsing->lexer->lex_level == 1)
        parsing->scalar = token;
    else if (parsing->lexer->lex_level == 2 && kind == JSON_TOKEN_STRING &&
             parsing->field_count == 1 && parsing->last_string == NULL)
        parsing->last_string = token;
    else
        pfree(token);
    JSON_GO_ON;
}

static char *
as_written(const Parsing *parsing)
{
    return pnstrdup(parsing->start, parsing->lexer->prev_token_terminator - parsing->start);
}

static inline bool
has_exponent(const char *number)
{
    while (*number != '\0' && *number != 'e' && *number != 'E')
        number++;
    return *number != '\0';
}

/* JSON has one kind of number, so 1e3 is as good an integer as 1000. NULL after a soft error. */
static char *
without_exponent(char *number, Node *errors)
{
    Datum value = (Datum)0;

    DirectInputFunctionCallSafe(numeric_in, number, InvalidOid, -1, errors, &value);
    if (SOFT_ERROR_OCCURRED(errors))
        return NULL;
    return DatumGetCString(DirectFunctionCall1(numeric_out, value));
}

/* For any item but one of json or jsonb that is not null. */
static void
add_item(Parsing *parsing)
{
    JsonColumn *column = &parsing->items;
    char *text = parsing->scalar != NULL ? parsing->scalar : as_written(parsing);

    if (parsing->kind == JSON_TOKEN_NULL)
        column_add_text(column, NULL);
    else if (column->target->is_structured && parsing->kind != JSON_TOKEN_STRING)
        column_add_populated(column, CStringGetTextDatum(text), JSONOID);
    else
    {
        if (column->target->takes_no_exponent && parsing->kind == JSON_TOKEN_NUMBER &&
            has_exponent(text))
            text = without_exponent(text, column->errors);
        if (text != NULL)
            column_add_text(column, text);
    }
}

/* For a built-in array the server writes a string's escapes anew, and keeps any other text. */
static char *
json_of_element(const Parsing *parsing)
{
    StringInfoData json;

    if (parsing->kind != JSON_TOKEN_STRING)
        return as_written(parsing);
    initStringInfo(&json);
    escape_json(&json, parsing->scalar);
    return json.data;
}

static char *
json_of_value(const Parsing *parsing)
{
    char *json = as_written(parsing);

    return starts_as_wrapper(json) && parsing->field_count == 1 && parsing->last_string != NULL
               ? parsing->last_string
               : json;
}

static inline void
take_item(Parsing *parsing, char *(*json_of)(const Parsing *))
{
    JsonColumn *column = &parsing->items;

    if (column->target->is_json && parsing->kind != JSON_TOKEN_NULL)
        column_add_text(column, json_of(parsing));
    else
        add_item(parsing);
}

static inline bool
ends_an_item(const Parsing *parsing)
{
    return parsing->lexer->lex_level == 1 && !SOFT_ERROR_OCCURRED(parsing->items.errors);
}

static JSON_ACTION
end_element(void *state, bool isnull)
{
    Parsing *parsing = state;

    if (ends_an_item(parsing) &&
        (parsing->kind != JSON_TOKEN_ARRAY_START || column_accepts_list(&parsing->items)))
    {
        scratch_enter(&parsing->scratch);
        take_item(parsing, json_of_element);
        scratch_leave(&parsing->scratch);
    }
    JSON_GO_ON;
}

static JSON_ACTION
end_field(void *state, char *name, bool isnull)
{
    Parsing *parsing = state;

    if (ends_an_item(parsing))
    {
        scratch_enter(&parsing->scratch);
        take_item(parsing, json_of_value);
        if (!SOFT_ERROR_OCCURRED(parsing->keys.errors))
            column_add_text(&parsing->keys, name);
        scratch_leave(&parsing->scratch);
        limit_check_entries(&parsing->keys.elements->view, &parsing->items.elements->view);
    }
    pfree(name);
    JSON_GO_ON;
}

/* Returns false after a soft error. */
static bool
parse(Parsing *parsing, char *text, JsonSemAction actions)
{
    actions.semstate = parsing;
    actions.array_element_start = start_item;
    actions.scalar = note_scalar;
    parsing->lexer = json_lexer(text, (int)strlen(text), GetDatabaseEncoding());
    parsing->scratch = scratch_start();
    if (!pg_parse_json_or_errsave(parsing->lexer, &actions, parsing->items.errors) ||
        SOFT_ERROR_OCCURRED(parsing->items.errors))
        return false;
    scratch_free(&parsing->scratch);
    return true;
}

View
elements_of_json(FunctionCallInfo fcinfo)
{
    Parsing parsing = {.items = column_start(result_json_target(fcinfo)->item, fcinfo->context)};

    if (!parse(&parsing, PG_GETARG_CSTRING(0), (JsonSemAction){.array_element_end = end_element}))
        return (View){0};
    return parsing.items.elements->view;
}

/* The other two arguments are those that the server passes; see catalog/map_types.h. */
static Datum
read_map(FunctionCallInfo fcinfo)
{
    const JsonTarget *target = result_json_target(fcinfo);
    char *text = PG_GETARG_CSTRING(0);
    Parsing parsing = {.keys = column_start(target->key, fcinfo->context),
                       .items = column_start(target->item, fcinfo->context)};

    if (text[strspn(text, JSON_SPACES)] != '{')
        ereturn(fcinfo->context, (Datum)0,
                (errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                 errmsg("malformed map literal: \"%s\"", text),
                 errdetail("A map is written as a JSON object.")));
    if (!parse(&parsing, text,
               (JsonSemAction){.object_field_start = start_field, .object_field_end = end_field}))
        return (Datum)0;
    return map_of_columns(&parsing.keys, &parsing.items, target->map);
}

SQL_FUNCTION(expmap_in)
{
    Datum assigned = assigned_result_for(PG_GETARG_CSTRING(0));

    return assigned != (Datum)0 ? assigned : read_in_form(fcinfo, read_map);
}
