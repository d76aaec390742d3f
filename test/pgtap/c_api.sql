-- Each member of ExparrayApi, for an element of each layout and for both formats.
CREATE EXTENSION probe;
SELECT no_plan();

SELECT ok(probe_api_size_matches(), 'the installed header describes the loaded table');

SELECT is(probe_create(NULL::exparray_text, 'text'), '{}', 'create gives an empty array');
SELECT is(probe_append(probe_create(NULL::exparray_int2, 'int2'), 7::int2), '{7}',
          'which can be edited');
SELECT throws_ok($$SELECT probe_create(NULL::exparray_text, 'record')$$, '42804');
SELECT throws_ok($$SELECT probe_create(NULL::exparray_text, 'cstring')$$, '42804');

-- An expanded value cannot be damaged, so only there is the caller sure to be wrong.
SELECT throws_ok(format($$SELECT %s(probe_as('{1}'::exparray_int4, %L), 'date')$$, fetcher, form),
                 state, NULL, format('%s refuses a %s value of another type', fetcher, form))
FROM unnest('{probe_fetch_any, probe_fetch_writable}'::text[]) AS fetcher,
     (VALUES ('read-write', '42804'), ('read-only', '42804'), ('flat', 'XX001'), ('short', 'XX001'))
         AS forms (form, state);

-- The elements are named by letter, so that one list of cases serves every type.
CREATE FUNCTION spell(letters text, element regtype) RETURNS text LANGUAGE sql
RETURN CASE element
    WHEN 'int4'::regtype THEN translate(letters, 'abcdxy', '123489')
    WHEN 'uuid'::regtype
        THEN regexp_replace(translate(letters, 'xy', 'ef'), '[a-f]',
                            '\&0000000-0000-0000-0000-00000000000\&', 'g')
    ELSE letters END;

CREATE FUNCTION run(expression text, element regtype, form text) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT (%s)::text FROM CAST($1 AS exparray_%s) AS v, CAST($2 AS %3$s) AS x, '
                   'CAST($3 AS %3$s) AS y',
                   replace(expression, '@', format('probe_as(v, %L)', form)),
                   (SELECT typname FROM pg_type WHERE oid = element), element)
    INTO result
    USING spell('[0:3]={a,b,NULL,d}', element), spell('x', element), spell('y', element);
    RETURN result;
EXCEPTION WHEN array_subscript_error OR program_limit_exceeded THEN
    RETURN SQLSTATE;
END
$$;

SELECT is(array_agg(run(expression, element, form) ORDER BY element, form),
          array_agg(CASE WHEN wanted ~ '^\d' THEN wanted ELSE spell(wanted, element) END
                    ORDER BY element, form),
          expression)
FROM (VALUES
    ('probe_count(@)', '4'),
    ('probe_lower(@)', '0'),
    ('probe_lower(probe_remove(@, 0, 4))', '1'),
    ('probe_get(@, -1)', NULL),
    ('probe_get(@, 0)', 'a'),
    ('probe_get(@, 2)', NULL),
    ('probe_get(@, 3)', 'd'),
    ('probe_get(@, 4)', NULL),
    ('probe_get(@, -2147483648)', NULL),
    ('probe_flat_nulls(@)', '..N.'),
    ('probe_flat_nulls(probe_set(@, 2, x))', '....'),
    ('probe_flat_nulls(probe_set(@, 9, x))', '..N.NNNNN.'),
    ('probe_set(@, 2, x)', '[0:3]={a,b,x,d}'),
    ('probe_set(@, 0, NULL)', '[0:3]={NULL,b,NULL,d}'),
    ('probe_set(@, 5, x)', '[0:5]={a,b,NULL,d,NULL,x}'),
    ('probe_set(@, -2, x)', '[-2:3]={x,NULL,a,b,NULL,d}'),
    ('probe_set(@, 200000000, x)', '54000'),
    ('probe_append(@, x)', '[0:4]={a,b,NULL,d,x}'),
    ('probe_append(@, NULL)', '[0:4]={a,b,NULL,d,NULL}'),
    ('probe_insert(@, 0, x)', '[0:4]={x,a,b,NULL,d}'),
    ('probe_insert(@, 1, NULL)', '[0:4]={a,NULL,b,NULL,d}'),
    ('probe_insert(@, 4, x)', '[0:4]={a,b,NULL,d,x}'),
    ('probe_insert(@, 5, x)', '2202E'),
    ('probe_insert(@, -1, x)', '2202E'),
    ('probe_remove(@, 1, 2)', '[0:1]={a,d}'),
    ('probe_remove(@, 0, 4)', '{}'),
    ('probe_remove(@, 4, 0)', '[0:3]={a,b,NULL,d}'),
    ('probe_remove(@, 3, 2)', '2202E'),
    ('probe_remove(@, 1, -1)', '2202E'),
    ('probe_remove(@, 1, 2147483647)', '2202E'),
    -- Enough turns for the array to change its store while an element is on loan.
    ('probe_rotate(@, 2001)', '[0:3]={b,NULL,d,a}'),
    ('probe_reverse(@)', '[0:3]={d,NULL,b,a}'),
    ('probe_interleave(@, x, y)', '[0:7]={x,b,x,d,a,y,NULL,y}')
) AS cases (expression, wanted),
    unnest('{int4, text, uuid}'::regtype[]) AS element,
    unnest('{flat, read-write, read-only}'::text[]) AS form
GROUP BY expression ORDER BY expression;

SELECT is(probe_reverse(probe_as(exparray_agg(i::text ORDER BY i), 'read-only')),
          exparray_agg(i::text ORDER BY i DESC),
          'get reads a version that has fallen far behind')
FROM generate_series(1, 500) AS i;

-- A row that is open is lent flat, and stays true while the value is edited and changes its store.
SELECT exparray_create_type('exparray_int8', 'grid') \gset
CREATE FUNCTION with_open_rows() RETURNS grid LANGUAGE plpgsql AS $$
DECLARE
    g grid;
BEGIN
    FOR i IN 1 .. 3 LOOP FOR j IN 1 .. 600 LOOP g[i][j] := i * j; END LOOP; END LOOP;
    RETURN g;
END $$;
SELECT is(ARRAY[probe_get(with_open_rows(), 2), probe_get(with_open_rows(), 4)], ARRAY[g[2]::text, NULL], 'get reads an open row')
       || E'\n' || is(probe_rotate(with_open_rows(), 100), g[2:] || g[1:1], 'open rows are rotated')
       || E'\n' || is(probe_reverse(with_open_rows()), exparray_reverse(g), 'and reversed')
FROM CAST(with_open_rows()::text AS grid) AS g;

CREATE TABLE long_texts (value text);
ALTER TABLE long_texts ALTER value SET STORAGE external;
INSERT INTO long_texts VALUES (repeat('long', 1000));
SELECT probe_hold(probe_append('{}'::exparray_text, value)) AS held FROM long_texts \gset
DROP TABLE long_texts;
SELECT is(probe_held(:held), format('{%s}', repeat('long', 1000)), 'append copies a stored value');

CREATE DOMAIN required AS int4 NOT NULL;
SELECT exparray_create_type('required') \gset
SELECT throws_ok(format($$SELECT %s FROM CAST('{1}' AS exparray_required) AS a$$, call), '23502',
                 NULL, call || ' is refused by a NOT NULL domain')
FROM unnest(ARRAY['probe_set(a, 1, NULL)', 'probe_set(a, 3, 5::required)', 'probe_append(a, NULL)',
                  'probe_insert(a, 1, NULL)']) AS call;

SELECT finish();
