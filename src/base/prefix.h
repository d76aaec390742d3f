#ifndef EXPARRAY_PREFIX_H
#define EXPARRAY_PREFIX_H

/* The rest of the text; NULL if it starts otherwise, or is NULL. */
static inline const char *
after_prefix(const char *text, const char *prefix)
{
    size_t length = strlen(prefix);

    return text != NULL && strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

#endif
