/*
 * A notice of a copy gives a value's size away, and so does its absence. We cannot follow where a
 * value came from, so we ask whether the running code has anything in reach that the user could not
 * read: another role's rights, or a table of which row security or a missing right hides some part.
 */
#ifndef EXPARRAY_HIDDEN_DATA_H
#define EXPARRAY_HIDDEN_DATA_H

/* Starts to follow the queries that run. Later calls do nothing. */
extern void follow_running_queries(void);

/* This reads the catalogs, and leaves its working memory in the current context. */
extern bool may_see_hidden_data(void);

#endif
