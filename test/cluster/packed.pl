# What replication, a foreign table, a restore or a session's first statement writes is packed: every
# value of a packed column, and the long ones of a column with no modifier.
use strict;
use warnings;

use Fixture qw(start_node sql);
use PostgreSQL::Test::Utils;
use Test::More;

my $install = 'CREATE EXTENSION exparray SCHEMA pg_catalog;';
my $packed = '(id int PRIMARY KEY, a exparray_int8(packed))';
my $rows = q{SELECT n, ARRAY(SELECT generate_series(1, n)) FROM unnest('{3,5000}'::int[]) AS n};

sub is_packed {
    my ($node, $table, $expected, $label, $database) = @_;
    my $query = "SELECT (SELECT max(format) FROM exparray_storage(a)), exparray_sum(a) FROM $table ORDER BY id";
    return is(sql($node, $query, $database), $expected, $label);
}

my $source = start_node('source', allows_streaming => 'logical');
sql($source, "$install CREATE TABLE series (id int PRIMARY KEY, a exparray_int8(plain));
              CREATE TABLE usual (LIKE series); ALTER TABLE usual REPLICA IDENTITY FULL;
              CREATE PUBLICATION plain FOR TABLE series, usual; CREATE TABLE remote $packed");
my $target = start_node('target');
sql($target, "ALTER SYSTEM SET wal_retrieve_retry_interval = '10ms'; SELECT pg_reload_conf();
              $install CREATE TABLE series $packed; CREATE TABLE usual (id int, a exparray_int8)");

my $connection = $source->connstr . ' dbname=postgres';
for my $binary (qw(false true)) {
    sql($source, "TRUNCATE series, usual; INSERT INTO series $rows; INSERT INTO usual $rows");
    sql($target, "TRUNCATE series, usual;
                  CREATE SUBSCRIPTION sub CONNECTION '$connection' PUBLICATION plain WITH (binary = $binary)");
    $target->wait_for_subscription_sync($source, 'sub');
    is_packed($target, 'series', "2|6\n2|12502500", "binary = $binary: the initial copy");
    is_packed($target, 'usual', "1|6\n2|12502500", "binary = $binary: the initial copy, with no modifier");

    sql($source, q{UPDATE series SET a[1] = 0; INSERT INTO series VALUES (1, '{7}');
                   UPDATE usual SET a[1] = 0; UPDATE usual SET id = id + 1; INSERT INTO usual TABLE series;
                   DELETE FROM usual WHERE id = 5000});
    $source->wait_for_catchup('sub');
    is_packed($target, 'series', "2|7\n2|5\n2|12502499", "binary = $binary: changes");
    is_packed($target, 'usual', "1|7\n1|5\n1|5\n2|12502499", "binary = $binary: rows are found by a packed value");
    sql($target, 'DROP SUBSCRIPTION sub');
}

my ($host, $port) = ($source->host, $source->port);
sql($target, "CREATE EXTENSION postgres_fdw;
              CREATE SERVER source FOREIGN DATA WRAPPER postgres_fdw
              OPTIONS (host '$host', port '$port', dbname 'postgres', extensions 'exparray');
              CREATE USER MAPPING FOR CURRENT_USER SERVER source;
              IMPORT FOREIGN SCHEMA public LIMIT TO (remote) FROM SERVER source INTO public;
              INSERT INTO remote $rows;
              UPDATE remote SET a[1] = 0 WHERE id = 3;
              UPDATE remote SET a = a || 1 WHERE id = 5000");
is_packed($source, 'remote', "2|5\n2|12502501", 'written through a foreign table');
is_packed($target, 'remote', "2|5\n2|12502501", 'and read through it');

# Each call is a new session.
my $all = "1|6\n2|12502500";
sql($source, "CREATE TABLE builtin (id, a) AS $rows; CREATE TABLE first (id int PRIMARY KEY, a exparray_int8);
              CREATE FUNCTION converted(a int[]) RETURNS exparray_int8 LANGUAGE plpgsql AS 'BEGIN RETURN a; END';
              CREATE MATERIALIZED VIEW summary AS SELECT id, converted(a) AS a FROM builtin WITH NO DATA");
my $literal = '{' . join(',', 1 .. 5000) . '}';
my $first_rows = "INSERT INTO first VALUES (3, '{1,2,3}'), (5000, '{1}')";
for (
    [ 'INSERT of literals', '', "INSERT INTO first VALUES (3, '{1,2,3}'), (5000, '$literal')" ],
    [ 'INSERT with a cast', '', 'INSERT INTO first TABLE builtin' ],
    [ 'INSERT of an aggregate', '', 'INSERT INTO first SELECT id, exparray_agg(n::int8) FROM builtin, unnest(a) AS n GROUP BY id' ],
    [ 'UPDATE', $first_rows, 'UPDATE first SET a = b.a FROM builtin AS b WHERE b.id = first.id' ],
    [ 'MERGE', '', 'MERGE INTO first USING builtin AS b ON false WHEN NOT MATCHED THEN INSERT VALUES (b.id, b.a)' ],
    [ 'COPY', '', "COPY first FROM STDIN;\n3\t{1,2,3}\n5000\t$literal\n\\.\n" ],
    [ 'DO', '', q{DO 'BEGIN INSERT INTO first TABLE builtin; END'} ],
    [ 'CREATE TABLE AS', 'DROP TABLE first', 'CREATE TABLE first AS SELECT id, converted(a) AS a FROM builtin' ],
    [ 'SELECT INTO', 'DROP TABLE first', 'SELECT id, converted(a) AS a INTO first FROM builtin' ],
    [ 'ALTER TABLE', 'DROP TABLE first; CREATE TABLE first AS TABLE builtin', 'ALTER TABLE first ALTER a TYPE exparray_int8' ]
  )
{
    my ($name, $before, $statement) = @$_;
    sql($source, "TRUNCATE first; $before");
    sql($source, $statement);
    is_packed($source, 'first', $all, "as a first statement: $name");
}
sql($source, 'REFRESH MATERIALIZED VIEW summary');
is_packed($source, 'summary', $all, 'as a first statement: REFRESH');

# A check on a foreign partition would keep its rows from being sent in batches.
sql($target, "CREATE TABLE sharded (id int, a exparray_int8) PARTITION BY LIST (id);
              CREATE FOREIGN TABLE shard PARTITION OF sharded DEFAULT SERVER source OPTIONS (table_name 'first', batch_size '10')");
sql($source, 'TRUNCATE first');
sql($target, "INSERT INTO sharded $rows ORDER BY n DESC");
is_packed($source, 'first', $all, 'a foreign server packs what it is sent');
is(sql($source, 'SELECT count(DISTINCT cmin::text) FROM first'), 1, 'in one batch');

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
sql($target, 'CREATE DATABASE restored');
$source->command_ok([ 'pg_dump', '-Fc', '-f', $dump, '-d', $connection ], 'dump');
$target->command_ok([ 'pg_restore', '-d', $target->connstr('restored'), $dump ], 'restore');
is_packed($target, 'remote', "2|5\n2|12502501", 'after a restore', 'restored');
is_packed($target, $_, $all, "and with no modifier: $_", 'restored') for qw(first summary);

done_testing();
