-- Fills in templates for one type and runs them.

CREATE FUNCTION exparray_element_abilities(
    element regtype,
    OUT base regtype, OUT equal bool, OUT ordered bool, OUT hash bool, OUT hash_extended bool)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_abilities(regtype)
    IS 'internal: the base type of an element type, and which default operators it has';

-- Each {placeholder} is replaced once, by a quoted name or a fixed word, so nothing in a name is
-- ever taken for SQL or for a placeholder. A template is left out if one of its placeholders is
-- NULL; {if ...} is there for that alone.
CREATE FUNCTION exparray_run_template(schema name, name name, element regtype, templates text[])
RETURNS void LANGUAGE plpgsql STRICT COST 100000
SET search_path = pg_catalog, pg_temp SET client_min_messages = warning SET jit = off AS $run$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'exparray');
    type text := format('%I.%I', schema, name);
    facts pg_type := (SELECT t FROM pg_type AS t WHERE oid = element);
    can record;
    is_nested bool;
    sums record;
    words jsonb;
    statement text;
BEGIN
    EXECUTE format('SELECT * FROM %s.exparray_element_abilities($1)', home) INTO can USING element;
    SELECT typsubscript = format('%s.exparray_subscript_handler(internal)', home)::regprocedure
    INTO is_nested FROM pg_type WHERE oid = can.base;
    SELECT sum, avg, CASE
        WHEN sum NOT IN ('interval', 'money') THEN format('%s.exparray_%s', home, sum)
        WHEN element = can.base THEN type
    END AS cumsum
    INTO sums
    FROM (VALUES ('int2', 'int8', 'numeric'), ('int4', 'int8', 'numeric'),
                 ('int8', 'numeric', 'numeric'), ('numeric', 'numeric', 'numeric'),
                 ('float4', 'float4', 'float8'), ('float8', 'float8', 'float8'),
                 ('interval', 'interval', 'interval'), ('money', 'money', NULL)
    ) AS results (input, sum, avg) WHERE input::regtype = can.base;

    words := jsonb_build_object(
        'home', home::text, 'schema', quote_ident(schema), 'name', quote_ident(name), 'type', type,
        'element', format_type(element, -1), 'array', format_type(facts.typarray, -1),
        'base', format_type(can.base, -1), 'delimiter', quote_literal(facts.typdelim::text),
        'collatable', facts.typcollation <> 0,
        'merges', CASE WHEN can.ordered THEN ', MERGES' ELSE '' END,
        'hashes', CASE WHEN can.hash THEN ', HASHES' ELSE '' END) || to_jsonb(sums)
    || (SELECT jsonb_object_agg(suffix, format('%I.%I', schema, name || '_' || suffix))
        FROM unnest('{in,out,recv,send,ops}'::text[]) AS suffix)
    || (SELECT jsonb_object_agg('if ' || condition, CASE WHEN holds THEN '' END)
        FROM (VALUES
            ('equal', can.equal), ('order', can.ordered), ('hash', can.hash),
            ('hash extended', can.hash_extended), ('sum', sums.sum IS NOT NULL),
            ('avg', sums.avg IS NOT NULL), ('cumsum', sums.cumsum IS NOT NULL),
            ('string', facts.typcategory = 'S' AND element <> 'text'::regtype),
            ('exact operand', element = 'text'::regtype OR is_nested OR facts.typcategory = 'A')
        ) AS conditions (condition, holds));

    -- Split at the braces, every second piece is a placeholder. An unknown one stays as it is.
    FOR statement IN
        SELECT string_agg(CASE WHEN part % 2 = 1 THEN piece
                               ELSE coalesce(words ->> piece, '{' || piece || '}') END,
                          '' ORDER BY part)
        FROM unnest(templates) WITH ORDINALITY AS t (template, place),
             string_to_table(translate(template, '}', '{'), '{') WITH ORDINALITY AS p (piece, part)
        GROUP BY place
        HAVING bool_and(part % 2 = 1 OR words -> piece IS DISTINCT FROM 'null')
        ORDER BY place
    LOOP
        EXECUTE statement;
    END LOOP;
END
$run$;
COMMENT ON FUNCTION exparray_run_template(name, name, regtype, text[])
    IS 'internal: fills in SQL templates for one exparray type, and runs them';

