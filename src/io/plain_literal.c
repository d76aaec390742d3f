#include "postgres.h"

#include "utils/array.h"

#include "base/memory.h"
#include "io/plain_literal.h"

static inline const char *
end_of_unquoted(const char *next)
{
    static const bool is_special[256] = {
        ['\0'] = true, [','] = true,  ['"'] = true,  ['\\'] = true, ['{'] = true,  ['}'] = true,
        [' '] = true,  ['\t'] = true, ['\n'] = true, ['\r'] = true, ['\v'] = true, ['\f'] = true,
    };

    while (!is_special[(unsigned char)*next])
        next++;
    return next;
}

/* From the opening quote to just past the closing one. NULL if there is none. */
static inline const char *
end_of_quoted(const char *next)
{
    for (next++; *next != '"'; next++)
    {
        next += *next == '\\';
        if (*next == '\0')
            return NULL;
    }
    return next + 1;
}

bool
plain_literal_open(PlainLiteral *literal, const char *text)
{
    const char *end = text;
    Size longest = 0;

    if (*text != '{')
        return false;
    *literal = (PlainLiteral){.next = text + 1};
    do
    {
        const char *start = end + 1;

        check_interrupts_at(literal->count++);
        end = *start == '"' ? end_of_quoted(start) : end_of_unquoted(start);
        if (end == NULL || end == start)
            return false;
        longest = Max(longest, (Size)(end - start));
    } while (*end == ',');
    if (strcmp(end, "}") != 0)
        return false;
    literal->item = allocate(longest + 1);
    return true;
}

char *
plain_literal_next(PlainLiteral *literal)
{
    const char *next = literal->next;
    char *item = literal->item;
    Size length = 0;

    if (*next == '"')
    {
        for (next++; *next != '"'; next++)
        {
            next += *next == '\\';
            item[length++] = *next;
        }
        item[length] = '\0';
        literal->next = next + 2;
        return item;
    }
    length = end_of_unquoted(next) - next;
    copy_few_bytes(item, next, length);
    item[length] = '\0';
    literal->next = next + length + 1;
    return length == 4 && Array_nulls && pg_strcasecmp(item, "NULL") == 0 ? NULL : item;
}
