/*
 * Splits an array's literal if it is plain, as nearly all are: one dimension, no bounds, and no
 * space or backslash outside quotes. Every version of the server reads those alike.
 */
#ifndef EXPARRAY_PLAIN_LITERAL_H
#define EXPARRAY_PLAIN_LITERAL_H

typedef struct PlainLiteral
{
    int64 count;
    const char *next;
    char *item; /* has room for the longest */
} PlainLiteral;

/* For items that commas part. Returns false if the text is not plain, as a malformed one is not. */
extern bool plain_literal_open(PlainLiteral *literal, const char *text);

/* The next item without its quotes and escapes, or NULL for a NULL. It lasts until the next. */
extern char *plain_literal_next(PlainLiteral *literal);

#endif
