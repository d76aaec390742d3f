-- Runs the operations under the meter.
CREATE EXTENSION exparray;
SET jit = off;
-- So that an assignment flattens, and a query does not.
SET exparray.rewrites = off;
SET plan_cache_mode = force_generic_plan;
CREATE TYPE pair AS (n int8, word text);
CREATE FUNCTION pair(n int4) RETURNS pair IMMUTABLE RETURN ROW(n / 10, n % 10)::pair;
CREATE CAST (int4 AS pair) WITH FUNCTION pair(int4) AS ASSIGNMENT;
SELECT exparray_create_type('pair') \gset
CREATE VIEW elements AS SELECT unnest('{int8,text,numeric,pair}'::text[]) AS element;
SELECT count(expmap_create_type(element, 'int8')), count(exparray_create_type('exparray_' || element, 'grid_' || element))
FROM elements \gset

CREATE FUNCTION started(anyelement) RETURNS anyelement LANGUAGE c AS :'meter', 'meter_start';
CREATE FUNCTION started(cstring) RETURNS cstring LANGUAGE c AS :'meter', 'meter_start';
CREATE FUNCTION stopped(anyelement) RETURNS anyelement LANGUAGE c AS :'meter', 'meter_stop';
CREATE FUNCTION stopped(cstring) RETURNS cstring LANGUAGE c AS :'meter', 'meter_stop';
CREATE FUNCTION cancel_after(ms float8) RETURNS void LANGUAGE c AS :'meter', 'meter_cancel_after';
CREATE FUNCTION keep_pages(bytes int8) RETURNS void LANGUAGE c AS :'meter', 'meter_keep_pages';
CREATE FUNCTION reading() RETURNS float8[] LANGUAGE c AS :'meter', 'meter_reading';
CREATE FUNCTION receive(bytea, anyelement) RETURNS anyelement LANGUAGE c AS :'meter', 'receive';

\ir operations.sql

CREATE TABLE chosen AS
SELECT element, operations.* FROM operations, elements
WHERE element ~ operations.elements AND element || ' ' || name ~ :'pattern';

SELECT NOT EXISTS (TABLE chosen) AS is_empty \gset
\if :is_empty
    DO $$BEGIN RAISE 'no operation matches the pattern'; END$$;
\endif

CREATE TABLE readings (
    pass text, place int, element text, n int, is_cancelled bool,
    ms float8, bytes float8, wait_ms float8, wait_start_ms float8
);

-- The same value, as a TOAST pointer.
CREATE FUNCTION stored(INOUT a anyelement) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE UNLOGGED TABLE IF NOT EXISTS %I AS SELECT $1::%s(plain) AS a',
                   concat(pg_typeof(a), cardinality(a)), pg_typeof(a)) USING a;
    EXECUTE format('TABLE %I', concat(pg_typeof(a), cardinality(a))) INTO a;
END
$$ SET client_min_messages = warning;

-- The code that meters one operation. With cancels, a whole run is followed by one that is
-- cancelled halfway.
CREATE FUNCTION step(operation chosen, with_cancels bool) RETURNS text LANGUAGE sql
RETURN format($$
    FOR run IN 1..runs LOOP
        is_cancelled := false;
        BEGIN
            %s
            IF %L AND run %% 2 = 0 THEN
                PERFORM cancel_after((reading())[1] / 2);
            END IF;
            done := started(true);
            %s;
            done := stopped(true);
        EXCEPTION WHEN query_canceled THEN
            done := stopped(true);
            is_cancelled := true;
            IF NOT %2$L OR run %% 2 = 1 THEN
                RAISE;
            END IF;
        END;
        INSERT INTO readings SELECT pass, %4$s, '{E}', n, is_cancelled, r[1], r[2], r[3], r[4]
        FROM reading() AS r;
        c := NULL;
        d := NULL;
        m := NULL;
        g := NULL;
        kept[:] := '{}';
    END LOOP;$$, operation.setup, with_cancels, operation.statement, operation.place);

-- Meters what is in chosen. It all goes into one function for each element type, since passing a
-- value to EXECUTE would flatten it.
CREATE PROCEDURE measure(pass text, n int, runs int, with_cancels bool DEFAULT false)
LANGUAGE plpgsql AS $measure$
DECLARE
    element text;
    steps text;
BEGIN
    FOR element, steps IN
        SELECT c.element, string_agg(step(c, with_cancels), '' ORDER BY place)
        FROM chosen AS c GROUP BY 1 ORDER BY 1
    LOOP
        EXECUTE replace(replace($$
            CREATE OR REPLACE FUNCTION run_steps(pass text, n int, runs int) RETURNS void
            LANGUAGE plpgsql AS $body$
            DECLARE
                a {T}; b {T}; c {T}; d {T}; sorted {T};
                m expmap_{E}_int8; whole expmap_{E}_int8; g grid_{E};
                kept {T}_ref := 'transaction:{E}';
                x {E} := 0::{E};
                places exparray_int4;
                string text; bytes bytea; document jsonb; done bool; is_cancelled bool;
            BEGIN
                PERFORM setseed(0);
                places := (SELECT exparray_agg(i) FROM (SELECT generate_series(1, n)) AS s (i));
                places := exparray_shuffle(places);
                -- Of eight digits, whatever n is.
                a := (SELECT exparray_agg((i + 10000000)::{E})
                      FROM (SELECT unnest(places)) AS s (i));
                -- The result of a query is flat.
                a := exparray_cat(a, NULL);
                b := exparray_reverse(a);
                FOR i IN 1..n BY 1000 LOOP b[i] := NULL; END LOOP;
                $$ || steps || $$
            END$body$
        $$, '{T}', 'exparray_' || element), '{E}', element);
        PERFORM run_steps(pass, n, runs);
    END LOOP;
END
$measure$;
