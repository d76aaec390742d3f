-- A search for a wider number. A call prefers any function of the type itself to one of its domain,
-- so these serve only the calls that would otherwise fail.

\if number

-- internal: lets an exparray be searched for a wider number
CREATE DOMAIN {searched} AS {type};

-- the first subscript of x, or NULL
CREATE FUNCTION {schema}.exparray_position(a {searched}, x anycompatible) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

-- the first subscript of x from start on, or NULL
CREATE FUNCTION {schema}.exparray_position(a {searched}, x anycompatible, start int4) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

-- every subscript of x
CREATE FUNCTION {schema}.exparray_positions(a {searched}, x anycompatible)
    RETURNS {subscripts}
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

-- removes every x
CREATE FUNCTION {schema}.exparray_remove(a {searched}, x anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

-- as x = ANY (a)
CREATE FUNCTION {schema}.exparray_has(a {searched}, x anycompatible) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10
    SUPPORT {home}.exparray_has_support;

-- the elements for which "element op x" is true
CREATE FUNCTION {schema}.exparray_filter(a {searched}, op text, x anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

-- the subscripts of the elements for which "element op x" is true
CREATE FUNCTION {schema}.exparray_where(a {searched}, op text, x anycompatible) RETURNS {subscripts}
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

\endif
