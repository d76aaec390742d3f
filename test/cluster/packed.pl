# A packed column packs what replication, a foreign table or a restore writes to it.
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
sql($source, "$install CREATE TABLE series (id int PRIMARY KEY, a exparray_int8);
              CREATE PUBLICATION plain FOR TABLE series; CREATE TABLE remote $packed");
my $target = start_node('target');
sql($target, "ALTER SYSTEM SET wal_retrieve_retry_interval = '10ms'; SELECT pg_reload_conf();
              $install CREATE TABLE series $packed");

my $connection = $source->connstr . ' dbname=postgres';
for my $binary (qw(false true)) {
    sql($source, "TRUNCATE series; INSERT INTO series $rows");
    sql($target, "TRUNCATE series;
                  CREATE SUBSCRIPTION sub CONNECTION '$connection' PUBLICATION plain WITH (binary = $binary)");
    $target->wait_for_subscription_sync($source, 'sub');
    is_packed($target, 'series', "2|6\n2|12502500", "binary = $binary: the initial copy");

    sql($source, q{UPDATE series SET a[1] = 0; INSERT INTO series VALUES (1, '{7}')});
    $source->wait_for_catchup('sub');
    is_packed($target, 'series', "2|7\n2|5\n2|12502499", "binary = $binary: changes");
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

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
sql($target, 'CREATE DATABASE restored');
$source->command_ok([ 'pg_dump', '-Fc', '-f', $dump, '-d', $connection ], 'dump');
$target->command_ok([ 'pg_restore', '-d', $target->connstr('restored'), $dump ], 'restore');
is_packed($target, 'remote', "2|5\n2|12502501", 'after a restore', 'restored');

done_testing();
