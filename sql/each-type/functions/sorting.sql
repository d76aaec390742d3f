-- Sorting, binary search, heaps and sets.

\if order

-- the elements in order
CREATE FUNCTION {schema}.exparray_sort(
    a {type}, descending bool DEFAULT false, nulls_first bool DEFAULT NULL) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50;

-- the subscripts in the order of their elements, stably
CREATE FUNCTION {schema}.exparray_argsort(
    a {type}, descending bool DEFAULT false, nulls_first bool DEFAULT NULL)
    RETURNS {subscripts}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50;

-- the first subscript of x in an ascending array, or NULL
CREATE FUNCTION {schema}.exparray_bsearch(a {type}, x {base}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;

-- the first subscript in an ascending array whose element is not less than x
CREATE FUNCTION {schema}.exparray_bisect(a {type}, x {base}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;

-- puts x in its place in an ascending array
CREATE FUNCTION {schema}.exparray_insert_sorted(a {type}, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;

-- the elements as a min-heap
CREATE FUNCTION {schema}.exparray_heapify(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- adds x to a min-heap
CREATE FUNCTION {schema}.exparray_heap_push(a {type}, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- drops the first element of a min-heap
CREATE FUNCTION {schema}.exparray_heap_pop(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT {home}.exparray_edit_support;

-- the distinct elements, ascending
CREATE FUNCTION {schema}.exparray_distinct(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;

-- the distinct elements of either, ascending
CREATE FUNCTION {schema}.exparray_union(a {type}, b {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;

-- the distinct elements of both, ascending
CREATE FUNCTION {schema}.exparray_intersect(a {type}, b {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;

-- the distinct elements of a that are not in b, ascending
CREATE FUNCTION {schema}.exparray_except(a {type}, b {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;

-- the least element that is not NULL
CREATE FUNCTION {schema}.exparray_min(a {type}) RETURNS {base}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the greatest element that is not NULL
CREATE FUNCTION {schema}.exparray_max(a {type}) RETURNS {base}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif
