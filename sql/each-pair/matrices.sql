-- An exparray of exparrays, and a built-in array of as many dimensions.

\if matrix inward

-- an exparray with the rows of a built-in array
CREATE FUNCTION {schema}.{name}(elements {other array}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_from_matrix' LANGUAGE c {matrix inward labels} STRICT COST 50;

CREATE CAST ({other array} AS {type}) WITH FUNCTION {schema}.{name}({other array})
    {matrix inward context};

\endif

\if matrix outward

-- a built-in array with the same rows
CREATE FUNCTION {schema}.{to other array}(elements {type}) RETURNS {other array}
    AS 'MODULE_PATHNAME', 'exparray_to_matrix' LANGUAGE c {matrix outward labels} STRICT COST 50;

CREATE CAST ({type} AS {other array}) WITH FUNCTION {schema}.{to other array}({type})
    {matrix outward context};

\endif
