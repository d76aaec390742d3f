-- Single entries. A key that is only looked for need not pass the checks of its domain.

-- adds an entry, or replaces its value
CREATE FUNCTION {schema}.expmap_put(m {type}, k {key}, v {value}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- removes an entry, if it is there
CREATE FUNCTION {schema}.expmap_delete(m {type}, k {key base}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- whether there is an entry for a key
CREATE FUNCTION {schema}.expmap_has(m {type}, k {key base}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_has_support;

-- the number of entries
CREATE FUNCTION {schema}.cardinality(m {type}) RETURNS int4
    AS 'MODULE_PATHNAME', 'expmap_cardinality' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the least key, or NULL if empty
CREATE FUNCTION {schema}.expmap_first_key(m {type}) RETURNS {key}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- the greatest key, or NULL if empty
CREATE FUNCTION {schema}.expmap_last_key(m {type}) RETURNS {key}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- the least key that is greater than k, or NULL
CREATE FUNCTION {schema}.expmap_next_key(m {type}, k {key base}) RETURNS {key}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- the greatest key that is less than k, or NULL
CREATE FUNCTION {schema}.expmap_prev_key(m {type}, k {key base}) RETURNS {key}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
