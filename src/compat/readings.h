#ifndef EXPARRAY_READINGS_H
#define EXPARRAY_READINGS_H

/*
 * Whether sessions with other settings would read the literal as another value of the type, or fail
 * to. One that no session can read does not depend on them.
 */
extern bool reading_depends_on_settings(const char *literal, Oid type);

#endif
