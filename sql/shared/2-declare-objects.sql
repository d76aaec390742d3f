-- Fills in the statements of each-type/ and each-pair/ for one type, and runs them.

CREATE FUNCTION exparray_element_abilities(
    element regtype,
    OUT base regtype, OUT equal bool, OUT ordered bool, OUT hash bool, OUT hash_extended bool)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_abilities(regtype)
    IS 'internal: the base type of an element type, and which default operators it has';

CREATE FUNCTION exparray_element_can_change(element regtype) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_can_change(regtype)
    IS 'internal: whether ALTER can change which default operators a type has';

CREATE FUNCTION exparray_element_cast(
    source regtype, target regtype, OUT is_assignment bool, OUT labels text)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_cast(regtype, regtype)
    IS 'internal: the cast between two element types, or NULL';

-- A new object belongs to the extension that its type belongs to, if any. With an addon, that
-- extension takes the place of exparray, and the other objects go when it does.
CREATE FUNCTION exparray_declare_objects(templates text[], words jsonb, addon name DEFAULT '')
RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000
SET search_path = pg_catalog, pg_temp SET client_min_messages = warning;
COMMENT ON FUNCTION exparray_declare_objects(text[], jsonb, name)
    IS 'internal: fills in statements, and runs those whose object is missing';

-- What each {placeholder} stands for. A statement is left out if one of its words is NULL, or one
-- of its conditions is false. The schema and the name are those that the type was declared with.
CREATE FUNCTION exparray_words(schema name, name name, element regtype) RETURNS jsonb
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE
SET search_path = pg_catalog, pg_temp SET jit = off AS $words$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'exparray');
    facts pg_type := (SELECT t FROM pg_type AS t WHERE oid = element);
    handler regproc := format('%s.exparray_subscript_handler(internal)', home)::regprocedure;
    -- By their elements. A name could be anyone's.
    standard jsonb := (
        SELECT jsonb_object_agg(e.typname, t.oid::regtype::text)
        FROM pg_extension AS x
             JOIN pg_depend ON refclassid = x.tableoid AND refobjid = x.oid AND deptype = 'e'
             JOIN pg_type AS t ON classid = t.tableoid AND objid = t.oid
             JOIN pg_type AS e ON e.oid = t.typelem
        WHERE extname = 'exparray' AND t.typsubscript = handler AND e.oid < 16384);
    existing regtype := (
        SELECT t.oid FROM pg_proc AS p
        JOIN pg_type AS t ON t.oid = prorettype AND typelem = element AND typsubscript = handler
        WHERE p.oid = to_regprocedure(format('%I.%I(cstring)', schema, name || '_in')));
    type text := coalesce(existing::text, format('%I.%I', schema, name));
    can record;
    sums record;
    casts record;
BEGIN
    -- An element that can gain an ability gets everything; see exparray_follow_elements.
    EXECUTE format($$
        SELECT base, equal OR later AS equal, ordered OR later AS ordered, hash OR later AS hash,
               hash_extended OR later AS hash_extended,
               base IN (SELECT type FROM %1$s.exparray_types()) AS is_nested
        FROM %1$s.exparray_element_abilities($1::regtype),
             %1$s.exparray_element_can_change($1::regtype) AS later$$,
        home)
    INTO can USING element;

    SELECT sum, avg, CASE
        WHEN sum NOT IN ('interval', 'money') THEN standard ->> sum
        WHEN element = can.base THEN type
    END AS cumsum
    INTO sums
    FROM (VALUES ('int2', 'int8', 'numeric'), ('int4', 'int8', 'numeric'),
                 ('int8', 'numeric', 'numeric'), ('numeric', 'numeric', 'numeric'),
                 ('float4', 'float4', 'float8'), ('float8', 'float8', 'float8'),
                 ('interval', 'interval', 'interval'), ('money', 'money', NULL)
    ) AS results (summand, sum, avg) WHERE summand::regtype = can.base;

    -- Some calls hide an implicit cast from the planner. A search may also cast the elements.
    SELECT bool_or(provolatile <> 'i' AND casttarget = can.base) AS inward_is_mutable,
           bool_or(provolatile <> 'i') AS any_is_mutable,
           CASE WHEN bool_or(proparallel = 'u') THEN 'UNSAFE'
                WHEN bool_or(proparallel = 'r') THEN 'RESTRICTED' ELSE 'SAFE' END AS safety
    INTO casts
    FROM pg_cast JOIN pg_type AS s ON s.oid = castsource JOIN pg_type AS t ON t.oid = casttarget
    JOIN pg_proc AS p ON p.oid = ANY (CASE castmethod WHEN 'i' THEN ARRAY[s.typoutput, t.typinput]::oid[]
                                                      ELSE ARRAY[castfunc] END)
    WHERE castcontext = 'i' AND can.base IN (castsource, casttarget)
      AND t.typcategory = facts.typcategory;

    RETURN jsonb_build_object(
        'home', home::text,
        'schema', quote_ident(schema),
        'name', quote_ident(name),
        'type', type,
        'type oid', existing::oid::text,
        'element', format_type(element, -1),
        'array', format_type(facts.typarray, -1),
        'base', format_type(can.base, -1),
        'subscripts', standard ->> 'int4',
        'sum', sums.sum, 'avg', sums.avg, 'cumsum', sums.cumsum,
        'widest', CASE WHEN sums.avg = 'float8' THEN 'float8'
                       WHEN can.base = 'numeric'::regtype THEN 'numeric' ELSE 'int8' END,
        'delimiter', quote_literal(facts.typdelim::text),
        'collatable', (facts.typcollation <> 0)::text,
        'merges', CASE WHEN can.ordered THEN ', MERGES' ELSE '' END,
        'hashes', CASE WHEN can.hash THEN ', HASHES' ELSE '' END,
        'cast volatility', CASE WHEN casts.inward_is_mutable THEN 'STABLE' ELSE 'IMMUTABLE' END,
        'search volatility', CASE WHEN casts.any_is_mutable THEN 'STABLE' ELSE 'IMMUTABLE' END,
        -- The server checks no domain in a worker.
        'cast safety', CASE WHEN casts.safety = 'SAFE' AND element <> can.base THEN 'RESTRICTED'
                            ELSE casts.safety END,
        'search safety', casts.safety)
    || (SELECT jsonb_object_agg(suffix, format('%I.%I', schema, name || '_' || suffix))
        FROM unnest('{in,out,recv,send,ops,searched}'::text[]) AS suffix)
    || (SELECT jsonb_object_agg('server has ' || builtin, EXISTS (
                   SELECT FROM pg_proc WHERE proname = builtin AND oid < 16384))
        FROM unnest('{array_shuffle,array_sample,array_reverse,array_sort}'::name[]) AS builtin)
    || jsonb_build_object(
        'equal', can.equal,
        'order', can.ordered,
        'hash', can.hash,
        'hash extended', can.hash_extended,
        'number', element = ANY ('{int2,int4,int8,float4,float8,numeric}'::regtype[])
                  AND quote_ident(schema)::regnamespace = home,
        'string', facts.typcategory = 'S' AND element <> 'text'::regtype,
        'exact operand', element = 'text'::regtype OR can.is_nested OR facts.typcategory = 'A');
END
$words$;
COMMENT ON FUNCTION exparray_words(name, name, regtype)
    IS 'internal: what the placeholders of a template stand for';

-- The further words of each-pair/. No extension must come to depend on another's type, or a user's.
CREATE FUNCTION exparray_pair_words(type regtype) RETURNS SETOF jsonb
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE ROWS 10
SET search_path = pg_catalog, pg_temp SET jit = off AS $pairs$
BEGIN
    RETURN QUERY EXECUTE format($$
        WITH types AS (
            SELECT type, element, base, extname, extname IS NOT DISTINCT FROM 'exparray' AS is_standard
            FROM %1$s.exparray_types()
                 CROSS JOIN %1$s.exparray_element_abilities(element::regtype)
                 LEFT JOIN pg_depend ON classid = 'pg_type'::regclass AND objid = type AND deptype = 'e'
                 LEFT JOIN pg_extension AS e ON e.oid = refobjid
        ), own AS (
            SELECT * FROM types WHERE type = $1
        ), castable (base) AS (
            SELECT unnest(ARRAY[base, 'text', 'varchar'])::oid FROM own
            UNION SELECT castsource FROM pg_cast, own WHERE casttarget = base
            UNION SELECT casttarget FROM pg_cast, own WHERE castsource = base
            UNION SELECT t.base FROM types AS t, own
                  WHERE t.is_standard AND own.base = 'text'::regtype
        ), others (element, type) AS (
            SELECT c.base, NULL::regtype FROM castable AS c, own
            WHERE c.base < 16384 OR c.base = own.base
            UNION ALL
            SELECT t.element, t.type FROM types AS t, own
            WHERE t.base IN (TABLE castable)
              AND (t.is_standard OR t.extname IS NOT DISTINCT FROM own.extname)
        )
        SELECT jsonb_build_object(
            'other array', CASE WHEN type IS NULL THEN format_type(e.typarray, -1) END,
            'to other array', quote_ident(format('exparray_to_%%s_array', e.typname)),
            'other type', type::text,
            'to other type', (
                SELECT format('%%s.%%I', (CASE WHEN types.is_standard THEN own.schema ELSE pronamespace END)
                                             ::regnamespace, left(proname, -length('_in')))
                FROM types JOIN pg_type AS t ON t.oid = type JOIN pg_proc AS p ON p.oid = typinput
                WHERE type = others.type),
            'wider type', CASE WHEN own.is_standard AND others.type IS NOT NULL THEN
                CASE sign(array_position(widths, e.oid) - array_position(widths, own.element))
                    WHEN 1 THEN others.type WHEN -1 THEN $1 END END::text,
            'inward', inward.labels IS NOT NULL,
            'inward labels', inward.labels,
            'inward context', CASE WHEN inward.is_assignment THEN 'AS ASSIGNMENT' ELSE '' END,
            'outward', outward.labels IS NOT NULL,
            'outward labels', outward.labels,
            'outward context', CASE WHEN outward.is_assignment THEN 'AS ASSIGNMENT' ELSE '' END)
        FROM (SELECT element, is_standard, pronamespace AS schema
              FROM own JOIN pg_type AS t ON t.oid = type JOIN pg_proc AS p ON p.oid = typinput) AS own,
             others JOIN pg_type AS e ON e.oid = others.element,
             CAST('{int2,int4,int8,numeric,float4,float8}'::regtype[] AS oid[]) AS widths,
             %1$s.exparray_element_cast(e.oid::regtype, own.element::regtype) AS inward,
             %1$s.exparray_element_cast(own.element::regtype, e.oid::regtype) AS outward
        WHERE e.oid <> own.element AND e.typarray <> 0 AND e.typtype <> 'p'
        ORDER BY e.oid, type$$,
        (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'exparray'))
    USING type;
END
$pairs$;
COMMENT ON FUNCTION exparray_pair_words(regtype)
    IS 'internal: the placeholders for each other element type that one can be cast to or from';

CREATE FUNCTION exparray_words(type regtype) RETURNS jsonb
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $words$
DECLARE
    words jsonb;
BEGIN
    -- The type may have been renamed or moved, but its functions stay as they were.
    EXECUTE format($$
        SELECT %s.exparray_words(nspname::name, left(proname, -length('_in'))::name, typelem::regtype)
        FROM pg_type AS t JOIN pg_proc AS p ON p.oid = typinput
             JOIN pg_namespace AS n ON n.oid = pronamespace
        WHERE t.oid = $1$$,
        (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'exparray'))
    INTO STRICT words USING type;
    RETURN words;
END
$words$;
COMMENT ON FUNCTION exparray_words(regtype) IS 'internal: the same, for a type that exists';

CREATE FUNCTION exparray_run_template(schema name, name name, element regtype, templates text[])
RETURNS void LANGUAGE plpgsql STRICT COST 100000 SET search_path = pg_catalog, pg_temp AS $run$
BEGIN
    EXECUTE format($$
        SELECT %1$s.exparray_declare_objects(
            $4::text[], %1$s.exparray_words($1::name, $2::name, $3::regtype), ''::name)$$,
        (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'exparray'))
    USING schema, name, element, templates;
END
$run$;
COMMENT ON FUNCTION exparray_run_template(name, name, regtype, text[])
    IS 'internal: fills in SQL templates for one exparray type, and runs them';

