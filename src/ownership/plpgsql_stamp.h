#ifndef EXPARRAY_PLPGSQL_STAMP_H
#define EXPARRAY_PLPGSQL_STAMP_H

#include "nodes/params.h"

#include "core/read_cache.h"

/* The stamp of a parameter, if it is a PL/pgSQL variable that holds this value; otherwise NULL. */
extern StoredStamp *plpgsql_stamp(ParamListInfo parameters, int parameter, Datum value);

#endif
