/* What the {placeholders} of a template stand for. Each is quoted already. */
#ifndef EXPARRAY_WORDS_H
#define EXPARRAY_WORDS_H

#include "nodes/pg_list.h"

typedef struct Word
{
    const char *name;
    const char *text; /* NULL leaves out every statement that has the word */
    bool holds;       /* for {if name}: a condition that is true, or a word that has a text */
} Word;

/* These add to a list of Word. The later of two with one name counts. */
extern List *with_word(List *words, const char *name, const char *text);
extern List *with_condition(List *words, const char *name, bool holds);

/* NULL if there is no such word. */
extern const Word *find_word(const List *words, const char *name);

/* NULL if there is no such word, or it has no text. */
extern const char *word_text(const List *words, const char *name);

#endif
