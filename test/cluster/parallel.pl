# Parallel plans give the serial answers.
use strict;
use warnings;

use Fixture qw(start_node sql);
use Test::More;

my $node = start_node('main');
my $rows = $ENV{EXPARRAY_TEST_SLOW} ? 2_000 : 30_000;
sql($node, "\\set rows $rows\n" . <<'END');
CREATE EXTENSION exparray;
CREATE TABLE t (n int8, numbers exparray_int8, words exparray_text) WITH (parallel_workers = 3);
INSERT INTO t
SELECT n,
       ARRAY(SELECT nullif(i, 3)
             FROM generate_series(n % 50, CASE n % 500 WHEN 0 THEN 5000 ELSE 52 END) AS i),
       ARRAY[md5((n % (:rows / 300))::text), NULL, 'x' || n % 3]
FROM generate_series(1, :rows) AS n;
ANALYZE t;

CREATE FUNCTION rotate(a exparray_text) RETURNS exparray_text PARALLEL SAFE LANGUAGE plpgsql AS
'BEGIN a := a || a[1]; RETURN a[2:]; END';
END

# With the leader idle, every row goes through a worker.
my $parallel = 'SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0;
                SET min_parallel_table_scan_size = 0; SET max_parallel_workers_per_gather = 3;
                SET parallel_leader_participation = off;';
my $serial = 'SET max_parallel_workers_per_gather = 0;';

sub agrees {
    my ($name, $plan, $query) = @_;
    like(
        sql($node, "$parallel EXPLAIN ANALYZE $query"),
        qr/Workers Launched: [1-9].*$plan/s,
        "$name: runs in workers");
    my $expected = sql($node, "$serial $query") or die "no rows from $query";
    return ok(sql($node, "$parallel $query") eq $expected, "$name: the serial answer");
}

# Workers deliver their parts in any order, hence the sorts.
agrees('exparray_agg', 'Partial Aggregate',
    'SELECT exparray_sort(exparray_agg(n)), exparray_sort(exparray_agg(words[1])) FROM t');
agrees('exparray_cat_agg', 'Partial Aggregate',
    'SELECT exparray_sort(exparray_cat_agg(words)), exparray_sum(exparray_cat_agg(numbers)) FROM t');
agrees('grouping', 'Partial \w*Aggregate',
    'SELECT words, exparray_sum(exparray_agg(n)) FROM t GROUP BY 1 ORDER BY 1');
agrees('stored values', 'Parallel Seq Scan',
    q{SELECT n, numbers[4000], numbers[4:6] FROM t WHERE numbers @> '{2000}' ORDER BY n});
agrees('edits', 'Parallel Seq Scan', 'SELECT rotate(words) || n::text FROM t ORDER BY 1');
agrees('a join', 'Join',
    'SELECT count(*) FROM t AS a JOIN t AS b ON a.words || a.n::text = b.words || b.n::text');
agrees('a parameter', 'Parallel Seq Scan',
    'SELECT count(*) FROM t WHERE numbers && (SELECT exparray_agg(4000::int8))');

sql($node, <<'END');
CREATE TYPE mood AS ENUM ('sad', 'ok');
CREATE TYPE grade AS ENUM ('pass');
CREATE DOMAIN allowed AS int8;
CREATE SEQUENCE calls;
CREATE FUNCTION to_mood(int8) RETURNS mood LANGUAGE plpgsql AS
$$BEGIN PERFORM nextval('calls'); RETURN 'ok'; END$$;
CREATE FUNCTION to_mood(grade) RETURNS mood LANGUAGE plpgsql AS 'BEGIN RETURN to_mood(1); END';
CREATE CAST (int8 AS mood) WITH FUNCTION to_mood(int8) AS IMPLICIT;
CREATE CAST (grade AS mood) WITH FUNCTION to_mood(grade) AS IMPLICIT;
CREATE FUNCTION in_leader() RETURNS bool PARALLEL RESTRICTED LANGUAGE plpgsql AS
$$BEGIN RETURN pg_backend_pid() = current_setting('test.leader')::int; END$$;
ALTER DOMAIN allowed ADD CHECK (in_leader());
CREATE EXTENSION exparray_compat;
SELECT exparray_create_type(element) FROM unnest('{mood, grade, allowed}'::regtype[]) AS element;
CREATE TABLE few (n int8, m exparray_mood, g exparray_grade, a exparray_allowed)
    WITH (parallel_workers = 3);
INSERT INTO few SELECT n, '{ok}', '{pass}', '{}' FROM generate_series(1, 20) AS n;
END

for my $call (
    'ARRAY[n]::exparray_mood', 'g::exparray_mood',
    'm || n', 'ARRAY[n] || m',
    'm @> ARRAY[n]', 'array_append(m, n)',
    'array_position(m, n)', 'array_position(g, m[1])',
    'exparray_diff(m, ARRAY[n, n])', 'ARRAY[n]::exparray_allowed',
    'a || n', q{array_replace('{1}'::exparray_allowed, 1, n)})
{
    is( sql(
            $node, "$parallel SELECT set_config('test.leader', pg_backend_pid()::text, false) \\gset
                    SELECT count($call) FROM few"),
        20, "$call: the cast stays out of the workers");
}

sql($node, q{CREATE FUNCTION head(a exparray_text) RETURNS text
             STABLE SECURITY DEFINER PARALLEL RESTRICTED RETURN (a || 'x'::text)[1]});
is( sql(
        $node, "$parallel SET plpgsql.variable_conflict = use_column;
                SELECT count(head(words)) FROM t WHERE n % 100 = 0 \\gset
                SHOW plpgsql.variable_conflict"),
    'use_column', 'a parallel query keeps the settings of PL/pgSQL, which is not loaded yet');

done_testing();
