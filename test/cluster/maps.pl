# Maps go through a dump, replication, postgres_fdw and parallel workers.
use strict;
use warnings;

use Fixture qw(start_node sql);
use PostgreSQL::Test::Utils;
use Test::More;

# The literals in defaults have to be read before most of their type's functions are restored.
my $schema = <<'END';
CREATE SCHEMA ext; CREATE EXTENSION exparray SCHEMA ext;
CREATE ROLE keeper; ALTER DATABASE postgres OWNER TO keeper; GRANT USAGE ON SCHEMA ext TO keeper;
SET ROLE keeper;
CREATE TYPE spot AS (x int4, label text);
CREATE TYPE serial_number AS (n int4);
CREATE TYPE shape AS (centre point);
SELECT exparray_create_type('spot'), expmap_create_type('spot', 'int8', 'visits'), expmap_create_type('spot', 'int4', 'few');
CREATE VIEW counted AS SELECT expmap_count('{"(1,a)","(1,a)"}'::exparray_spot)::few::expmap_text_numeric + '{"b": 1}' AS m;
SELECT expmap_create_type('spot', 'exparray_float8', 'zones'), expmap_create_type('serial_number', 'shape', 'shapes');
CREATE DOMAIN a_zone AS zones DEFAULT '{"(1,a)": [1]}';
CREATE FUNCTION a_count(z zones DEFAULT '{"(2,b)": null}') RETURNS int4 RETURN cardinality(z);
CREATE TABLE t (id int4, counts expmap_text_int8, documents expmap_int8_jsonb, z zones) WITH (parallel_workers = 2);
ALTER TABLE t REPLICA IDENTITY FULL;
CREATE INDEX ON t USING gin (z);
CREATE TABLE parts (v visits UNIQUE) PARTITION BY HASH (v);
CREATE TABLE drawn (s shapes);
RESET ROLE;
END
my $rows = q{
    INSERT INTO t SELECT n, expmap_agg('k' || i, nullif(i, 2)), expmap_agg(i, nullif(to_jsonb(i % 3), '0') #> '{}'),
                         expmap_agg(ROW(i, 'a "b"')::spot, '{-0,NaN}'::exparray_float8 || i)
    FROM unnest('{1,3,4000}'::int4[]) AS n, generate_series(1, n) AS i GROUP BY n;
    UPDATE t SET documents[0] = 'null';
    INSERT INTO t (id, counts) VALUES (0, '{}')};
my $contents = q{SELECT md5(string_agg(t::text, '' ORDER BY id)), count(*), sum(counts['k3']) FROM t};

my $source = start_node('source', allows_streaming => 'logical');
sql($source, "$schema $rows; CREATE PUBLICATION everything FOR TABLE t");
like(sql($source, $contents), qr/\|4\|6$/, 'the rows are there');

my $target = start_node('target');
sql($target, "CREATE TABLE takes_an_oid (); $schema CREATE DATABASE restored");
my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
$source->command_ok([ 'pg_dump', '--format=custom', "--file=$dump", 'postgres' ], 'dump');
$target->command_ok([ 'pg_restore', '--exit-on-error', '--jobs=2', '--dbname=restored', $dump ], 'restore');
is(sql($target, "$contents; SELECT a_count()", 'restored'), sql($source, $contents) . "\n1", 'the contents');
is(sql($target, 'TABLE counted', 'restored'), '{"(1,a)": 2, "b": 1}', 'what two declared types share');
for my $alteration ('serial_number ALTER ATTRIBUTE n', 'shape ALTER ATTRIBUTE centre') {
    my (undef, undef, $error) = $target->psql('restored', "ALTER TYPE $alteration TYPE text");
    like($error, qr/column "drawn.s" uses it/, "a restored map stops $alteration");
}
is(sql($target, q{ALTER DATABASE restored OWNER TO keeper; SET ROLE keeper; DROP TABLE drawn;
                  SELECT expmap_drop_type('shapes'); SELECT to_regtype('shapes') IS NULL}, 'restored'),
    "\nt", 'its owner can drop it');

my $connection = $source->connstr . ' dbname=postgres';
for my $binary (qw(false true)) {
    sql($target, "TRUNCATE t; CREATE SUBSCRIPTION sub CONNECTION '$connection' PUBLICATION everything
                              WITH (binary = $binary)");
    $target->wait_for_subscription_sync($source, 'sub');
    sql($source, "UPDATE t SET counts['$binary'] = id, z['(0,$binary)'][2] = 1");
    $source->wait_for_catchup('sub');
    is(sql($target, $contents), sql($source, $contents), "replication, binary = $binary");
    sql($target, 'DROP SUBSCRIPTION sub');
}

sql($target, "CREATE EXTENSION postgres_fdw; CREATE SCHEMA far;
              CREATE SERVER source FOREIGN DATA WRAPPER postgres_fdw
              OPTIONS (host '@{[ $source->host ]}', port '@{[ $source->port ]}', dbname 'postgres', extensions 'exparray');
              CREATE USER MAPPING FOR CURRENT_USER SERVER source;
              IMPORT FOREIGN SCHEMA public LIMIT TO (t) FROM SERVER source INTO far");
is(sql($target, $contents =~ s/FROM t/FROM far.t/r), sql($source, $contents), 'postgres_fdw');
my $filtered = q{SELECT id FROM far.t WHERE counts['k3'] = 3 AND NOT expmap_has(documents, 4)};
like(sql($target, "EXPLAIN VERBOSE $filtered; $filtered"), qr/Remote SQL:(?=.*counts\[)(?=.*expmap_has).*\n3$/,
    'conditions are sent');

my $parallel = 'SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0;
                SET parallel_leader_participation = off;';
my $query = q{SELECT expmap_put(z, '(0,x)', '{1}') FROM t WHERE counts <> (SELECT expmap_agg('k1'::text, 1)) ORDER BY id};
like(sql($source, "$parallel EXPLAIN ANALYZE $query"), qr/Workers Launched: [1-9]/, 'workers run');
is(sql($source, "$parallel $query"), sql($source, $query), 'and give the serial answer');

# A worker's sum may be out of range, where the whole is not.
sql($source, q{
    CREATE TABLE counters WITH (parallel_workers = 2) AS
    SELECT i % 3 AS part, CASE WHEN i % 7 > 0 THEN m END AS m, m::expmap_text_numeric AS exact
    FROM generate_series(1, 6000) AS i,
         expmap(ARRAY['k' || i % 50, 'none', 'large'], ARRAY[i, NULL, (CASE WHEN i <= 3000 THEN 9e18 ELSE -9e18 END)::int8]) AS m});
$query = q{SELECT expmap_sum_agg(exact::expmap_text_int8), expmap_sum_agg(exact), expmap_sum_agg(expmap_delete(m, 'large')),
                  expmap_sum_agg(m) FILTER (WHERE false) FROM counters GROUP BY part ORDER BY part};
like(sql($source, "$parallel EXPLAIN $query"), qr/Partial \w*Aggregate/, 'expmap_sum_agg runs in workers');
is(sql($source, "$parallel $query"), sql($source, "SET max_parallel_workers_per_gather = 0; $query"), 'and gives the serial sums');

done_testing();
