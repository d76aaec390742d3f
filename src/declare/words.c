#include "postgres.h"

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
    return with(words, (Word){.name = name, .holds = holds});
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
