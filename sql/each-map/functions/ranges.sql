-- Several entries at once. A key that is only looked for need not pass the checks of its domain.

-- removes the entries from one key to another, both included
CREATE FUNCTION {schema}.expmap_delete(m {type}, lo {key base}, hi {key base}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_delete_range' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;

-- the entries of these keys, which are an array of either kind
CREATE FUNCTION {schema}.expmap_take(m {type}, keys anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the entries of the keys behind a reference
CREATE FUNCTION {schema}.expmap_take(m {type}, keys {keys ref}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_ref_namesake' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED
    COST 10 SUPPORT {home}.exparray_ref_namesake_support;
