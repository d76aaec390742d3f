#include "postgres.h"

#include "lib/stringinfo.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "base/prefix.h"
#include "catalog/own_objects.h"
#include "declare/template.h"

List *
templates_in(Datum array)
{
    ArrayIterator iterator = array_create_iterator(DatumGetArrayTypeP(array), 0, NULL);
    List *templates = NIL;
    NullableDatum template;

    while (array_iterate(iterator, &template.value, &template.isnull))
        if (!template.isnull)
            templates = lappend(templates, TextDatumGetCString(template.value));
    return templates;
}

List *
templates_of(const char *function)
{
    return templates_in(OidFunctionCall0(function_of_extension("exparray", function, NIL)));
}

List *
templates_of_each_type(void)
{
    List *templates = templates_of("exparray_type_templates");

    templates = list_concat(templates, templates_of("exparray_function_templates"));
    return list_concat(templates, templates_of("exparray_operator_templates"));
}

List *
templates_of_each_map(void)
{
    return list_concat(templates_of("expmap_type_templates"),
                       templates_of("expmap_function_templates"));
}

/* NULL leaves the statement out. */
static const char *
replacement(const char *placeholder, const List *words, Conditions conditions)
{
    const char *wanted = after_prefix(placeholder, "if ");
    const char *unwanted = after_prefix(placeholder, "unless ");
    const char *name = wanted != NULL ? wanted : unwanted != NULL ? unwanted : placeholder;
    const Word *word = find_word(words, name);

    if (word == NULL)
        return psprintf("{%s}", placeholder);
    if (name == placeholder)
        return word->text;
    return conditions == IGNORE_CONDITIONS || word->holds == (wanted != NULL) ? "" : NULL;
}

static char *
fill(const char *template, const List *words, Conditions conditions)
{
    StringInfoData filled;
    const char *open;
    const char *close;

    initStringInfo(&filled);
    while ((open = strchr(template, '{')) != NULL && (close = strchr(open, '}')) != NULL)
    {
        const char *word = replacement(pnstrdup(open + 1, close - open - 1), words, conditions);

        if (word == NULL)
            return NULL;
        appendBinaryStringInfo(&filled, template, (int)(open - template));
        appendStringInfoString(&filled, word);
        template = close + 1;
    }
    appendStringInfoString(&filled, template);
    return filled.data;
}

List *
templates_fill(const List *templates, const List *words, Conditions conditions)
{
    List *statements = NIL;
    const ListCell *cell;

    foreach (cell, templates)
    {
        char *statement = fill(lfirst(cell), words, conditions);

        if (statement != NULL)
            statements = lappend(statements, statement);
    }
    return statements;
}
