#include "postgres.h"

#include "lib/stringinfo.h"

#include "base/prefix.h"
#include "declare/template.h"

static const JsonbValue *
find_word(Jsonb *words, const char *name)
{
    return getKeyJsonValueFromContainer(&words->root, name, (int)strlen(name), NULL);
}

char *
template_word(Jsonb *words, const char *name)
{
    const JsonbValue *word = find_word(words, name);

    if (word == NULL || word->type != jbvString)
        return NULL;
    return pnstrdup(word->val.string.val, word->val.string.len);
}

static bool
is_true(const JsonbValue *word)
{
    return word->type == jbvBool ? word->val.boolean : word->type != jbvNull;
}

/* NULL leaves the statement out. */
static const char *
replacement(const char *placeholder, Jsonb *words)
{
    const char *wanted = after_prefix(placeholder, "if ");
    const char *unwanted = after_prefix(placeholder, "unless ");
    const char *name = wanted != NULL ? wanted : unwanted != NULL ? unwanted : placeholder;
    const JsonbValue *word = find_word(words, name);

    if (word == NULL)
        return psprintf("{%s}", placeholder);
    if (name == placeholder)
        return template_word(words, name);
    return is_true(word) == (wanted != NULL) ? "" : NULL;
}

char *
template_fill(const char *template, Jsonb *words)
{
    StringInfoData filled;
    const char *open;
    const char *close;

    initStringInfo(&filled);
    while ((open = strchr(template, '{')) != NULL && (close = strchr(open, '}')) != NULL)
    {
        const char *word = replacement(pnstrdup(open + 1, close - open - 1), words);

        if (word == NULL)
            return NULL;
        appendBinaryStringInfo(&filled, template, (int)(open - template));
        appendStringInfoString(&filled, word);
        template = close + 1;
    }
    appendStringInfoString(&filled, template);
    return filled.data;
}
