-- The cast from one declared type to another. It goes when either of them does, so it can be a
-- member of neither's extension. A dump therefore has it, and an owner must be able to restore it.
-- Its body names no type: a name can change, and a parsed body would keep the elements from being altered.

\if inward

-- casts each element
CREATE FUNCTION {schema}.{name}(elements {other type}, OUT result {type})
    LANGUAGE plpgsql {inward labels} STRICT COST 50
    AS 'BEGIN result := pg_catalog.exparray_convert(elements, result); END';

ALTER FUNCTION {schema}.{name}({other type}) OWNER TO {owner};

CREATE CAST ({other type} AS {type}) WITH FUNCTION {schema}.{name}({other type})
    {inward context};

\endif
