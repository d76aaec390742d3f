/*
 * In the text form of a map, null is SQL's NULL. So a value of json or jsonb that would not come
 * back as it is, as JSON's own null, is written {"$json": "its text"}. So is one that looks like
 * that.
 */
#ifndef EXPARRAY_MAP_JSON_WRAPPER_H
#define EXPARRAY_MAP_JSON_WRAPPER_H

#include "base/prefix.h"

#define JSON_WRAPPER_KEY "\"$json\""
#define JSON_SPACES " \t\n\r"

static inline bool
starts_as_wrapper(const char *json)
{
    return *json == '{' &&
           after_prefix(json + 1 + strspn(json + 1, JSON_SPACES), JSON_WRAPPER_KEY) != NULL;
}

#endif
