#include "postgres.h"

#include "lib/stringinfo.h"

#include "base/prefix.h"
#include "declare/template.h"

/* NULL leaves the statement out. */
static const char *
replacement(const char *placeholder, const List *words, Conditions conditions)
{
    const char *wanted = after_prefix(placeholder, "if ");
    const char *unwanted = after_prefix(placeholder, "unless ");
    const char *name = wanted != NULL ? wanted : unwanted != NULL ? unwanted : placeholder;
    const Word *word = find_word(words, name);

    if (word == NULL)
        elog(ERROR, "a template has the unknown word {%s}", placeholder);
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
templates_fill(const char *const *templates, const List *words, Conditions conditions)
{
    List *statements = NIL;

    for (; *templates != NULL; templates++)
    {
        char *statement = fill(*templates, words, conditions);

        if (statement != NULL)
            statements = lappend(statements, statement);
    }
    return statements;
}
