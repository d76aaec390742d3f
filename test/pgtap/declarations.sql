-- What the catalogs say about each function is there, and is true.
\ir include/oracle.sql
SELECT plan(14);

CREATE VIEW functions AS
SELECT p.*, p.oid::regprocedure AS signature
FROM pg_proc AS p JOIN pg_depend ON objid = p.oid AND classid = p.tableoid
WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'exparray');

SELECT cmp_ok(count(*), '>', 1000::int8, 'the functions are found') FROM functions;
SELECT is_empty($$SELECT signature FROM functions WHERE obj_description(oid, 'pg_proc') IS NULL$$,
                'every function has a comment');
SELECT is_empty($$SELECT type FROM exparray_types() WHERE obj_description(type, 'pg_type') IS NULL$$,
                'and every type');
SELECT is_empty($$SELECT castfunc FROM pg_cast JOIN functions AS f ON f.oid = castfunc
                  WHERE castcontext = 'i' AND castsource <> casttarget AND prosrc <> 'exparray_ref_value'$$,
                'no cast is implicit, but for a modifier''s and a reference''s');
SELECT is_empty($$SELECT signature FROM functions WHERE proleakproof$$,
                'nothing claims to be leakproof, as an element''s functions may not be');

SELECT set_eq($$SELECT prosrc FROM functions WHERE proparallel = 'r'$$,
              ARRAY['exparray_shuffle', 'exparray_sample', 'exparray_new_ref', 'exparray_refs', 'exparray_ref_read',
                    'exparray_ref_value', 'exparray_ref_namesake', 'exparray_ref_equals'],
              'random draws and reads of references stay in the leader');
SELECT set_eq($$SELECT proname FROM functions WHERE proparallel = 'u'$$,
              ARRAY['exparray_create_type', 'exparray_declaration', 'exparray_drop_type', 'exparray_update_types',
                    'exparray_before_ddl', 'exparray_after_ddl', 'expmap_create_type', 'expmap_drop_type',
                    'exparray_apply', 'exparray_convert', 'exparray_store', 'expmap_store', 'exparray_ref_write'],
              'only what changes the catalogs or a reference, or calls any function, is parallel unsafe');
SELECT set_eq($$SELECT signature FROM functions WHERE provolatile = 'v'$$,
              $$SELECT signature FROM functions WHERE proparallel <> 's' AND proname <> 'exparray_apply'
                AND prosrc !~ '^exparray_ref_(read|value|namesake|equals)$'$$,
              'these two groups are the volatile functions, but for those reads');

CREATE VIEW twins AS
SELECT ours.signature, (ours.provolatile, ours.proisstrict)::text AS ours,
       (theirs.provolatile, theirs.proisstrict)::text AS theirs
FROM functions AS ours JOIN pg_proc AS theirs
    ON theirs.proname = regexp_replace(ours.proname, '^exp(array_)(int4_)?', '\1')
WHERE theirs.pronamespace = 'pg_catalog'::regnamespace AND ours.prokind = 'f'
  AND (theirs.pronargs = ours.pronargs OR ours.proname ~ '_(in|recv)$')
  -- These take other arguments than their namesakes.
  AND ours.proname NOT IN ('exparray_fill', 'exparray_sort') AND ours.prosrc <> 'exparray_compare_mixed'
  AND ours.prosrc NOT LIKE 'exparray\_ref\_%';
SELECT is(array_agg(signature) FILTER (WHERE ours <> theirs), NULL,
          'volatility and strictness are those of the built-in namesakes')
FROM twins HAVING count(*) > 200;

SELECT ok(max(procost) FILTER (WHERE proname IN ('exparray_append', 'cardinality'))
              < min(procost) FILTER (WHERE proname IN ('exparray_position', 'exparray_sum'))
          AND max(procost) FILTER (WHERE proname IN ('exparray_position', 'exparray_sum'))
              < min(procost) FILTER (WHERE proname IN ('exparray_sort', 'exparray_union')),
          'an edit costs less than a pass, and a pass less than a sort')
FROM functions;

-- One row with a column for each argument type, so that no call is folded at plan time.
CREATE TABLE elements (element regtype, literal text);
INSERT INTO elements VALUES
    ('bool', 't'), ('int2', '1'), ('int4', '1'), ('int8', '1'), ('float4', '0.1234567'),
    ('float8', '0.123456789'), ('numeric', '1.5'), ('text', '<'), ('varchar', 'a'), ('bytea', 'a'),
    ('uuid', repeat('1', 32)), ('date', '2001-02-03'), ('timestamp', '2001-02-03 04:05'),
    ('timestamptz', '2001-02-03 04:05+00'), ('jsonb', '[]');
CREATE VIEW samples (type, literal) AS
TABLE elements
UNION ALL SELECT typarray, ARRAY[literal, literal]::text FROM elements JOIN pg_type ON oid = element
UNION ALL SELECT type, ARRAY[literal, literal]::text
          FROM elements JOIN exparray_types() USING (element);
SELECT format('CREATE TABLE arguments AS SELECT %s',
              string_agg(format('%L::%s AS %I', literal, type, type::oid), ', '))
FROM samples \gexec

CREATE TABLE calls AS
SELECT signature, proname, provolatile, proisstrict, proparallel, pronargs,
       array_agg(quote_ident(type::text) ORDER BY place) AS columns,
       array_agg(format('NULL::%s', type::regtype) ORDER BY place) AS nulls
FROM functions, unnest(proargtypes::oid[]) WITH ORDINALITY AS a (type, place)
WHERE proargtypes::oid[] <@ ARRAY(SELECT type::oid FROM samples) AND proname <> 'exparray_drop_type'
  -- These refuse the samples. assignment.sql, maps.sql and series.sql have values for them.
  AND proname NOT IN ('exparray_moving', 'exparray_downsample', 'exparray_histogram')
  AND NOT (proname IN ('exparray_plus', 'exparray_minus') AND 'int4[]'::regtype = ANY (proargtypes))
  AND NOT (proname ~ '^expmap_' AND proargtypes[0] = 'jsonb'::regtype)
  AND oid NOT IN (SELECT castfunc FROM pg_cast JOIN functions AS f ON f.oid = castfunc
                  WHERE castcontext = 'e' AND prosrc = 'exparray_cast_elements')
  AND prorettype::regtype::text NOT LIKE 'reg%'
  AND (NOT :'slow' OR 'exparray_timestamptz'::regtype = ANY (proargtypes))
GROUP BY 1, 2, 3, 4, 5, 6;

CREATE FUNCTION query_for(proname name, columns text[]) RETURNS text LANGUAGE sql
RETURN format('SELECT %s(%s) FROM arguments', proname, array_to_string(columns, ', '));

-- The result is printed after the settings are back.
CREATE FUNCTION with_other_settings(query text, OUT result record) LANGUAGE plpgsql
SET timezone = 'Asia/Tokyo' SET datestyle = 'German' SET extra_float_digits = -3
SET bytea_output = 'escape' AS $$BEGIN EXECUTE query INTO result; END$$;
CREATE FUNCTION with_these_settings(query text, OUT result record) LANGUAGE plpgsql
AS $$BEGIN EXECUTE query INTO result; END$$;
CREATE TABLE sensitive AS
SELECT signature, provolatile FROM calls, query_for(proname, columns) AS query
WHERE provolatile <> 'v' AND with_other_settings(query)::text <> with_these_settings(query)::text;
SELECT is_empty($$SELECT signature FROM sensitive WHERE provolatile = 'i'$$,
                'no immutable function depends on a setting');
SELECT isnt_empty('TABLE sensitive', 'though some stable ones do');

SELECT is_empty($$
    SELECT query, outcome
    FROM calls, generate_series(1, (1 << pronargs) - 1) AS mask,
         query_for(proname, ARRAY(
             SELECT CASE WHEN mask >> (i - 1) & 1 = 1 THEN nulls[i] ELSE columns[i] END
             FROM generate_series(1, pronargs) AS i)) AS query, outcome(query)
    WHERE NOT proisstrict AND outcome LIKE 'error%' AND outcome <> 'error 22004'$$,
    'a function that is not strict copes with NULL in any of its arguments');

CREATE TABLE batches AS
SELECT query, rows_of(query) AS in_leader
FROM (SELECT format('SELECT %s FROM arguments', string_agg(
                 format('%s(%s)', proname, array_to_string(columns, ', ')), ', ')) AS query
      FROM calls WHERE proparallel = 's' AND proname !~ '^(.*agg|min|max)$' GROUP BY columns[1]
      HAVING columns[1] IN (SELECT quote_ident(type::oid::text) FROM exparray_types())) AS s;
SELECT set_config(name, 'on', false) AS forced FROM pg_settings
WHERE name IN ('force_parallel_mode', 'debug_parallel_query') \gset

-- Unlike outcome, this has no loop over the rows, which would rule out workers.
CREATE FUNCTION in_worker(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    printed text;
BEGIN
    query := format('SELECT string_agg(s::text, '''') FROM (%s) AS s', query);
    ASSERT plan_of(query) LIKE 'Gather%';
    EXECUTE query INTO printed;
    RETURN printed;
END
$$;
SELECT is(array_agg(in_worker(query)), array_agg(in_leader),
          'a parallel safe function gives the same result in a worker')
FROM batches HAVING count(*) > 0;

SELECT * FROM finish();
