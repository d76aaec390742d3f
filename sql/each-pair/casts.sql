-- Casts for each other element type that the server can cast to or from ours. Without them,
-- PL/pgSQL would assign by way of text, and true would become t. None is implicit. The other array
-- may also be int2vector or oidvector, whose text is no array's.

\if inward

-- casts each element
CREATE FUNCTION {schema}.{name}(elements {other array}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_cast_elements'
    LANGUAGE c {inward labels} STRICT COST 50;

CREATE CAST ({other array} AS {type}) WITH FUNCTION {schema}.{name}({other array})
    {inward context};

-- casts each element
CREATE FUNCTION {schema}.{name}(elements {other type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_cast_elements'
    LANGUAGE c {inward labels} STRICT COST 50;

CREATE CAST ({other type} AS {type}) WITH FUNCTION {schema}.{name}({other type})
    {inward context};

\endif

\if outward

-- casts each element
CREATE FUNCTION {schema}.{to other array}(elements {type}) RETURNS {other array}
    AS 'MODULE_PATHNAME', 'exparray_cast_elements'
    LANGUAGE c {outward labels} STRICT COST 50;

CREATE CAST ({type} AS {other array}) WITH FUNCTION {schema}.{to other array}({type})
    {outward context};

-- casts each element
CREATE FUNCTION {to other type}(elements {type}) RETURNS {other type}
    AS 'MODULE_PATHNAME', 'exparray_cast_elements'
    LANGUAGE c {outward labels} STRICT COST 50;

CREATE CAST ({type} AS {other type}) WITH FUNCTION {to other type}({type})
    {outward context};

\endif
