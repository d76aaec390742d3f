#ifndef EXPARRAY_STORED_TYPE_H
#define EXPARRAY_STORED_TYPE_H

#include "call/call_site.h"
#include "storing/form.h"

static inline StoredType
stored_type_of(const CallSite *site)
{
    return site->map != NULL ? (StoredType){true, site->map->type}
                             : (StoredType){false, {.value = site->element.type}};
}

#endif
