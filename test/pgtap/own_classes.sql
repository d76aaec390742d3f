-- An element is given a default class that ignores case, in a session that has compared it before.
\ir include/oracle.sql
SELECT no_plan();

CREATE TYPE word AS (letters text);
CREATE TYPE phrase AS (head word);
CREATE TYPE letter AS ENUM ('a', 'A', 'B');
SELECT count(exparray_create_type(element))
FROM unnest('{word, phrase, letter, varchar}'::regtype[]) AS element \gset

SELECT CASE WHEN :'slow' THEN 2 ELSE 40 END AS copies \gset
CREATE TABLE builtin_words AS
SELECT ARRAY[ROW(s)::word] AS w, ARRAY[ROW(ROW(s))::phrase] AS p, ARRAY[s::letter] AS l,
       ARRAY[s::varchar] AS v
FROM unnest('{a, A, B}'::text[]) AS s, generate_series(1, :copies);
CREATE TABLE exp_words AS
SELECT exparray(w) AS w, exparray(p) AS p, exparray(l) AS l, exparray(v) AS v FROM builtin_words;

CREATE PROCEDURE ignore_case(type regtype, with_order bool, with_hash bool) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($sql$
        CREATE FUNCTION folded(%1$s) RETURNS text IMMUTABLE RETURN lower($1::text);
        CREATE FUNCTION compare(%1$s, %1$s) RETURNS int RETURN bttextcmp(folded($1), folded($2));
        CREATE FUNCTION is_same(%1$s, %1$s) RETURNS bool RETURN compare($1, $2) = 0;
        CREATE FUNCTION is_before(%1$s, %1$s) RETURNS bool RETURN compare($1, $2) < 0;
        CREATE FUNCTION hash(%1$s) RETURNS int RETURN hashtext(folded($1));
        CREATE OPERATOR === (LEFTARG = %1$s, RIGHTARG = %1$s, FUNCTION = is_same);
        CREATE OPERATOR <<< (LEFTARG = %1$s, RIGHTARG = %1$s, FUNCTION = is_before)$sql$, type);
    IF with_order THEN
        EXECUTE format('CREATE OPERATOR CLASS %2$I DEFAULT FOR TYPE %1$s USING btree AS OPERATOR 1 <<<, '
                       'OPERATOR 3 ===, FUNCTION 1 compare(%1$s, %1$s)', type, type || '_folded');
    END IF;
    IF with_hash THEN
        EXECUTE format('CREATE OPERATOR CLASS %2$I DEFAULT FOR TYPE %1$s USING hash '
                       'AS OPERATOR 1 ===, FUNCTION 1 hash(%1$s)', type, type || '_folded');
    END IF;
END
$$;

-- Ours go first, since a built-in array's query would freshen the type cache for them.
CREATE VIEW equal_pairs AS
SELECT count(*) FILTER (WHERE x.w = y.w) AS w, count(*) FILTER (WHERE x.w < y.w) AS ordered,
       count(*) FILTER (WHERE x.l = y.l) AS l, count(*) FILTER (WHERE x.v = y.v) AS v
FROM (SELECT DISTINCT ON (l::text) * FROM exp_words) AS x,
     (SELECT DISTINCT ON (l::text) * FROM exp_words) AS y;
SELECT results_eq('TABLE equal_pairs', 'VALUES (3::int8, 3::int8, 3::int8, 3::int8)', 'at first');
CALL ignore_case('word', with_order => true, with_hash => false);
CALL ignore_case('letter', with_order => true, with_hash => true);
CALL ignore_case('varchar', with_order => true, with_hash => true);
SELECT results_eq('TABLE equal_pairs', 'VALUES (5::int8, 2::int8, 5::int8, 5::int8)',
                  'the new classes count at once');

ANALYZE exp_words, builtin_words;
SELECT all_like_builtin(
    ARRAY(SELECT format(query, c) FROM unnest('{w, l, v}'::text[]) AS c), query)
FROM unnest(ARRAY[
    'SELECT count(*) FROM exp_words GROUP BY %s ORDER BY 1',
    'SELECT count(*) FROM exp_words AS x JOIN exp_words AS y USING (%s)',
    'SELECT count(*) FROM exp_words AS x, exp_words AS y WHERE x.%1$s @> y.%1$s']) AS query;
SELECT is(array_agg(n / :copies ORDER BY n), '{1,2}', 'a composite that holds it loses its hash too')
FROM (SELECT count(*) AS n FROM exp_words GROUP BY p) AS groups;

CREATE TYPE note AS (body json);
SELECT exparray_create_type('note') \gset
CALL ignore_case('note', with_order => true, with_hash => false);
SELECT is(count(DISTINCT a), 1::int8, 'its own class gives an order to a composite of json')
FROM unnest(ARRAY['{(true)}', '{(true)}']::exparray_note[]) AS a;

CREATE TYPE name_part AS (letters text);
SELECT exparray_create_type('name_part') \gset
CALL ignore_case('name_part', with_order => false, with_hash => true);
SELECT results_eq($$SELECT amname::text COLLATE "default" FROM pg_opclass JOIN pg_am AS a ON a.oid = opcmethod
                    WHERE opcintype = 'exparray_name_part'::regtype AND opcdefault ORDER BY 1$$,
                  ARRAY['btree', 'gin'], 'a hash that does not go with the order is no hash');

CREATE TYPE tag AS (letters text);
SELECT exparray_create_type('tag') \gset
CREATE FUNCTION found_across_the_change(OUT before int, OUT after int) LANGUAGE plpgsql AS $$
DECLARE
    tags exparray_tag := (SELECT exparray_agg(ROW('T' || i)::tag) FROM generate_series(1, 99) AS i);
BEGIN
    before := 0;
    after := 0;
    tags[100] := ROW('last');
    FOR i IN 1..99 LOOP
        before := before + exparray_has(tags, ROW('t' || i)::tag)::int;
    END LOOP;
    CALL ignore_case('tag', with_order => true, with_hash => true);
    FOR i IN 1..99 LOOP
        after := after + exparray_has(tags, ROW('t' || i)::tag)::int;
    END LOOP;
END
$$;
SELECT is(found_across_the_change()::text, '(0,99)', 'an index of the old hashes is not used');

SELECT * FROM finish();
