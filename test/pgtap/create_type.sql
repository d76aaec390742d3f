-- exparray_create_type, for each kind of element.
\ir include/oracle.sql
SELECT no_plan();

CREATE EXTENSION hstore;
CREATE TYPE mood AS ENUM ('sad', 'calm', 'glad');
CREATE TYPE job AS (priority int, payload text);
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE DOMAIN required AS text NOT NULL;
CREATE DOMAIN code AS varchar(3);
CREATE DOMAIN numbers AS int[];

SELECT is(exparray_create_type('mood')::text, 'exparray_mood', 'the type is named for its element');
SELECT is(exparray_create_type('job', 'jobs')::text, 'jobs', 'or as the caller wishes');

-- xid has only a hash class, money and tsvector only a btree class, point and json neither.
CREATE TABLE kinds (element regtype, sample text, can_order bool, can_hash bool, type regtype);
INSERT INTO kinds VALUES
    ('mood', '{glad,NULL,sad,calm,sad}', true, true),
    ('job', '{"(2,b)",NULL,"(1,\"a z\")","(,)","(2,b)"}', true, true),
    ('positive', '{3,NULL,1,2,1}', true, true),
    ('numbers', '{"{2,1}",NULL,"{}","{{1},{2}}","{2,1}"}', true, true),
    ('interval', '{"1 mon",NULL,"30 days","-1 s","2 h"}', true, true),
    ('macaddr', '{08:00:2b:01:02:03,NULL,00:00:00:00:00:01,ff:ff:ff:ff:ff:ff}', true, true),
    ('name', '{b,NULL,a,"",b}', true, true),
    ('varchar', '{b,NULL,a,"",b}', true, true),
    ('hstore', '{"b=>1",NULL,"a=>NULL, c=>2","","b=>1"}', true, true),
    ('exparray_int4', '{"{2,1}",NULL,"{}","[0:0]={7}","{2,1}"}', true, true),
    ('tsvector', '{"b c",NULL,a,"","b c"}', true, false),
    ('money', '{3,NULL,1,2,1}', true, false),
    ('xid', '{3,NULL,1,2,1}', false, true),
    ('point', '{"(1,2)",NULL,"(0,0)","(1,2)"}', false, false);
DELETE FROM kinds WHERE :'slow' AND element::text IN ('name', 'money');
UPDATE kinds SET type = coalesce(
    (SELECT type FROM exparray_types() AS t WHERE t.element = kinds.element),
    exparray_create_type(element));

-- In the forms, a is the sample, x is its first element, and f_ starts a function's name.
CREATE FUNCTION agree(kind kinds, forms text[], builtin_forms text[] DEFAULT NULL) RETURNS text
LANGUAGE sql
RETURN (
    SELECT string_agg(format('%s: %s, built-in %s', form, ours, theirs), E'\n')
    FROM unnest(forms, coalesce(builtin_forms, forms)) AS f (form, builtin_form),
         concat('SELECT %s FROM (SELECT %L::%s AS a) AS s, LATERAL (SELECT a[1] AS x) AS e') AS q,
         outcome(format(q, replace(form, 'f_', 'exparray_'), kind.sample, kind.type)) AS ours,
         outcome(format(q, replace(builtin_form, 'f_', 'array_'), kind.sample,
                        kind.element || '[]')) AS theirs
    WHERE differs(ours, theirs));

SELECT is(agree(kinds, ARRAY[
    'a', 'a[3]', 'a[2:3]', 'cardinality(a)', 'unnest(a)', 'f_append(a, x)', 'f_prepend(x, a)',
    'a || a', $$f_to_string(a, ';', '?')$$, 'to_jsonb(a)', 'to_json(a)', 'pg_typeof(a[1])']),
    NULL, format('%s: reading and editing', element))
FROM kinds;

SELECT is(agree(kinds, ARRAY['a || x', 'x || a', 'a || x || a'],
                ARRAY['f_append(a, x)', 'f_prepend(x, a)', 'f_append(a, x) || a']),
          NULL, format('%s: || with an element', element))
FROM kinds;

SELECT is(agree(kinds, ARRAY[
    'a = a', 'a <> a[2:]', 'a @> a[3:]', 'a[3:] <@ a', 'a[1:1] && a[2:]', 'a[1:1] && a[3:3]',
    'f_position(a, a[3])', 'f_positions(a, x)', 'f_remove(a, x)', 'f_replace(a, x, a[3])']),
    NULL, format('%s: equality', element))
FROM kinds WHERE can_order OR can_hash;

SELECT is(agree(kinds,
    ARRAY['a < a[3:]', 'a >= a[1:2]', 'ARRAY(SELECT unnest(f_sort(a[2:4]))::text)', 'f_min(a[2:])',
          'cardinality(f_distinct(a))', 'f_first(f_heapify(a[2:]))'],
    ARRAY['a < a[3:]', 'a >= a[1:2]',
          'ARRAY(SELECT a[i]::text FROM generate_series(2, 4) AS i ORDER BY a[i])',
          '(SELECT a[i] FROM generate_series(2, 5) AS i ORDER BY 1 LIMIT 1)',
          '(SELECT count(DISTINCT a[i]) + 1 FROM generate_series(1, 5) AS i)',
          '(SELECT a[i] FROM generate_series(2, 5) AS i ORDER BY 1 LIMIT 1)']),
    NULL, format('%s: order', element))
FROM kinds WHERE can_order;

SELECT is(outcome(format('SELECT %L::%s::jsonb::%2$s', sample, type)),
          rows_of(format('SELECT %L::%s[]', sample, element)),
          format('%s: through jsonb and back', element))
FROM kinds WHERE element::text NOT IN ('hstore', 'exparray_int4');

SELECT is(ARRAY(SELECT amname::text FROM pg_opclass AS c JOIN pg_am AS m ON m.oid = opcmethod
                WHERE opcintype = type AND amvalidate(c.oid) ORDER BY 1)
          || ARRAY(SELECT oprname::text FROM pg_operator
                   WHERE oprleft = type AND oprright = type AND oprname IN ('<', '=') ORDER BY 1),
          array_remove(ARRAY[CASE WHEN can_order THEN 'btree' END,
                             CASE WHEN can_order THEN 'gin' END,
                             CASE WHEN can_hash THEN 'hash' END,
                             CASE WHEN can_order THEN '<' END,
                             CASE WHEN can_order OR can_hash THEN '=' END], NULL),
          format('%s: only the operators and classes that it can support', element))
FROM kinds;

CREATE FUNCTION groups_after_analyze(kind kinds) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE TABLE sampled AS SELECT (%L::%s)[1:i %% 3] AS a '
                   'FROM generate_series(1, 30) AS i', kind.sample, kind.type);
    ANALYZE sampled;
    ALTER TABLE sampled RENAME TO analyzed;
    RETURN outcome('SELECT count(*) FROM analyzed WHERE a <@ (SELECT a FROM analyzed LIMIT 1) '
                   'GROUP BY a');
END
$$;
SELECT format('SELECT is(groups_after_analyze(kinds), %L, %L) FROM kinds WHERE element = %s',
              CASE WHEN can_order OR can_hash THEN '(10)(10)' ELSE 'error 42883' END,
              element || ': ANALYZE and GROUP BY', element::oid),
       'DROP TABLE analyzed'
FROM kinds \gexec

SELECT is(exparray_sum('{1 day,NULL,2 h}'::exparray_interval), '1 day 2 h', 'intervals have a sum');
SELECT is(exparray_avg('{1 day,NULL,2 h}'::exparray_interval), '13 h', 'and a mean');
SELECT is(exparray_sum('{1,2}'::exparray_positive), 3::int8, 'a domain sums as its base type');

-- Composites

CREATE FUNCTION assign_fields(a jobs) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    original jobs := a;
BEGIN
    a[1].payload := 'changed';
    a[3].priority := 9;
    RETURN concat_ws(' ', a, original, a[1].priority);
END
$$;
SELECT is(assign_fields('{"(1,a)"}'), '{"(1,changed)",NULL,"(9,)"} {"(1,a)"} 1', 'a[i].f := x');
SELECT is(assign_fields(NULL), '{"(,changed)",NULL,"(9,)"}', 'a[i].f := x on a NULL variable');

CREATE TABLE queues AS SELECT '{"(1,a)"}'::jobs AS a;
UPDATE queues SET a[1].payload = 'b', a[1].priority = 5, a[0].priority = 2;
SELECT is(a::text, '[0:1]={"(2,)","(5,b)"}', 'UPDATE of fields') FROM queues;
SELECT is((a || ROW(7, 'c')::job)[2], ROW(7, 'c')::job, '|| takes a row') FROM queues;
ALTER TYPE job ADD ATTRIBUTE due date;
SELECT is(a::text, '[0:1]={"(2,,)","(5,b,)"}', 'stored rows gain a new attribute') FROM queues;
SELECT throws_ok('ALTER TYPE job ALTER ATTRIBUTE priority TYPE text', '0A000', NULL,
                 'a stored attribute cannot change its type');

-- Lists of lists

CREATE FUNCTION assign_nested(a exparray_exparray_int4) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    first_row exparray_int4 := a[1];
BEGIN
    a[1][2] := 20;
    a[3][0] := 30;
    a[1] := a[1] || 40;
    RETURN concat_ws(' ', a, first_row, a[1][3], a[2][1], a[9][1]);
END
$$;
SELECT is(assign_nested('{"{1,2}"}'), '{"{1,20,40}",NULL,"[0:0]={30}"} {1,2} 40', 'a[i][j]');
SELECT is('[[1, 2], [], null, [3]]'::jsonb::exparray_exparray_int4::text,
          '{"{1,2}","{}",NULL,"{3}"}', 'a ragged list from jsonb');
SELECT throws_ok($$SELECT ('{}'::exparray_exparray_int4)[1][1][1]$$, '2202E', NULL,
                 'one subscript too many');
SELECT is(('{"{1}"}'::exparray_exparray_int4)[1][NULL], NULL, 'an inner subscript that is NULL');
CREATE TABLE ragged AS SELECT '{"{1}"}'::exparray_exparray_int4 AS a;
SELECT throws_ok('UPDATE ragged SET a[1][NULL] = 2', '22004', NULL, 'and assignment to one');

-- Domains

SELECT exparray_create_type('required') AS required, exparray_create_type('code') AS code \gset
CREATE FUNCTION run(type text, statement text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('DO $do$DECLARE a %s := ''{1,2}''; BEGIN %s; END$do$', type, statement);
END
$$;
CREATE TABLE checked AS SELECT '{1,2}'::exparray_positive AS p, '{1,2}'::exparray_required AS r;

SELECT throws_ok(format('SELECT run(%L, %L)', type, format(statement, bad, type, element)),
                 state, NULL, format('%s: %s', element, format(statement, bad, type, element)))
FROM (VALUES ('exparray_positive', 'positive', '0', '23514'),
             ('exparray_required', 'required', 'NULL', '23502')) AS d (type, element, bad, state),
     unnest(ARRAY[
         $$a := '{%s}'$$, 'a := ARRAY[%s]::%3$s[]', 'a := ARRAY[%s]', 'a[1] := %s', 'a[3] := %s',
         $$a[1:1] := '{%s}'$$, 'a := a || %s::int::text::%3$s', 'a := exparray_append(a, %s)',
         'a := exparray_prepend(%s, a)', 'a := exparray_insert(a, 1, %s)',
         'a := exparray_insert_sorted(a, %s)', 'a := exparray_heap_push(a, %s)',
         'a := exparray_replace(a, a[1], %s)', 'a := exparray_fill(%s::%3$s, 2)',
         $$a := lower('[%s]')::jsonb::%s$$]) AS statement;

SELECT throws_ok($$SELECT run('exparray_positive', 'a := a || 0')$$, '23514', NULL,
                 'positive: || with the base type');
SELECT throws_ok($$SELECT run('exparray_positive', 'a := ARRAY[0] || a')$$, '23514', NULL,
                 'positive: || with a built-in array of the base type');
SELECT throws_ok('UPDATE checked SET p[1] = 0', '23514', NULL, 'positive: UPDATE');
SELECT throws_ok(format('SELECT run(%L, %L)', 'exparray_required', statement), '23502', NULL,
                 'required: ' || statement)
FROM unnest(ARRAY[
    $$a[4] := 'gap'$$, $$a[-1] := 'gap'$$, $$a[4:4] := '{gap}'$$, 'a := a || a[9]',
    'a := exparray_append(a, a[9])', 'a[1] := a[9]', 'a := exparray_fill(a[9], 1)',
    'a := exparray_replace(a, a[1], a[9])', 'a := exparray_heap_push(a, a[9])',
    $$a := exparray_take(a, '{9}')$$, 'a := (SELECT exparray_agg(a[9]))',
    'a := ARRAY[a[9]]']) AS statement;
SELECT throws_ok($$UPDATE checked SET r[5] = 'gap'$$, '23502', NULL, 'required: padding in UPDATE');
SELECT ok(exparray_first('{}'::exparray_required) IS NULL, 'required: an empty array has no first');
SELECT throws_ok($$SELECT '{abcd}'::exparray_code$$, '22001', NULL, 'a domain''s length holds');

SELECT throws_ok('ALTER DOMAIN positive ADD CHECK (VALUE > 5)', '0A000', NULL,
                 'a domain in a stored exparray cannot gain an unchecked constraint');

CREATE DOMAIN short_list AS exparray_int4 CHECK (cardinality(VALUE) < 3);
SELECT throws_ok(format('SELECT run(%L, %L)', 'short_list', statement), '23514', NULL,
                 'a domain over an exparray: ' || statement)
FROM unnest(ARRAY['a[3] := 1', 'a := a || 1', 'a := 1 || a', 'a := exparray_append(a, 1)'])
    AS statement;
SELECT exparray_create_type('short_list') \gset
SELECT throws_ok($$SELECT '[[1], [1, 2, 3]]'::jsonb::exparray_short_list$$, '23514', NULL,
                 'a domain over an exparray, as an element from jsonb');

-- Refusals

CREATE TYPE spot AS (n int4);
SELECT exparray_create_type('spot') AS spots, exparray_create_type('aclitem') AS grants \gset
ALTER TYPE spot ADD ATTRIBUTE place point;
SELECT throws_ok($$SELECT exparray_sort('{"(1,)","(2,)"}'::exparray_spot)$$, '42883', NULL,
                 'an element that has lost its order');

SELECT current_setting('data_directory') || '/create_type.copy' AS file \gset
COPY (SELECT '\x000000010000000000000409000000010000000100000001ff'::bytea) TO :'file' (FORMAT binary);
CREATE TABLE grants (a exparray_aclitem);
SELECT throws_ok(format('COPY grants FROM %L (FORMAT binary)', :'file'), '42883', NULL,
                 'an element without binary input');

CREATE FUNCTION misdeclared(int4[]) RETURNS int4 AS '$libdir/exparray', 'exparray_lower' LANGUAGE c;
SELECT throws_ok($$SELECT misdeclared('{1}')$$, '42804', NULL, 'a function declared on another type');

SELECT throws_ok(format('SELECT exparray_create_type(%s)', arguments), state, NULL, description)
FROM (VALUES
    ('NULL', '22004', 'no element'),
    ('0', '42704', 'no such element'),
    ($$'record'$$, '42804', 'a pseudo-type'),
    ($$'int4[]'$$, '42804', 'a built-in array'),
    ($$'mood', 'again'$$, '42710', 'a second type for one element'),
    ($$'inet', 'jobs'$$, '42710', 'a name in use'),
    ($$'inet', ''$$, '42602', 'an empty name'),
    ($$'inet', repeat('n', 59)$$, '42622', 'a name with no room for suffixes')
) AS refusals (arguments, state, description);

SET search_path = '';
SELECT public.outcome($$SELECT public.exparray_create_type('inet')$$) AS without_schema \gset
RESET search_path;
SELECT is(:'without_schema'::text, 'error 3F000', 'no current schema');

SELECT * FROM finish();
