#include "postgres.h"

#include "utils/builtins.h"
#include "utils/json.h"

#include "declare/words.h"

static List *
with(List *words, Word word)
{
    Word *copy = palloc(sizeof(Word));

    *copy = word;
    return lappend(words, copy);
}

List *
with_word(List *words, const char *name, const char *text)
{
    return with(words, (Word){.name = name, .text = text, .holds = text != NULL});
}

List *
with_condition(List *words, const char *name, bool holds)
{
    return with(words, (Word){.name = name, .is_condition = true, .holds = holds});
}

const Word *
find_word(const List *words, const char *name)
{
    for (int i = list_length(words) - 1; i >= 0; i--)
        if (strcmp(((const Word *)list_nth(words, i))->name, name) == 0)
            return list_nth(words, i);
    return NULL;
}

const char *
word_text(const List *words, const char *name)
{
    const Word *word = find_word(words, name);

    return word != NULL ? word->text : NULL;
}

static const char *
string_of(const JsonbValue *value)
{
    return value->type == jbvString ? pnstrdup(value->val.string.val, value->val.string.len) : NULL;
}

List *
words_from_jsonb(Jsonb *object)
{
    JsonbIterator *iterator = JsonbIteratorInit(&object->root);
    JsonbValue key;
    JsonbValue value;
    List *words = NIL;

    if (JsonbIteratorNext(&iterator, &key, true) != WJB_BEGIN_OBJECT)
        ereport(ERROR,
                (errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("the words must be an object")));
    while (JsonbIteratorNext(&iterator, &key, true) == WJB_KEY)
    {
        JsonbIteratorNext(&iterator, &value, true);
        words = value.type == jbvBool ? with_condition(words, string_of(&key), value.val.boolean)
                                      : with_word(words, string_of(&key), string_of(&value));
    }
    return words;
}

Datum
words_to_jsonb(const List *words)
{
    StringInfo json = makeStringInfo();
    const ListCell *cell;

    foreach (cell, words)
    {
        const Word *word = lfirst(cell);

        appendStringInfoChar(json, json->len == 0 ? '{' : ',');
        escape_json(json, word->name);
        appendStringInfoChar(json, ':');
        if (word->text != NULL)
            escape_json(json, word->text);
        else
            appendStringInfoString(json, !word->is_condition ? "null"
                                         : word->holds       ? "true"
                                                             : "false");
    }
    appendStringInfoChar(json, '}');
    return DirectFunctionCall1(jsonb_in, CStringGetDatum(json->data));
}
