# Arithmetic that was stored before intarray came is refused beside it, but must not cost a dump its rows.
use strict;
use warnings;

use Fixture qw(start_node sql);
use PostgreSQL::Test::Utils;
use Test::More;

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
my $node = start_node('main');

sql($node, 'CREATE DATABASE original; CREATE DATABASE restored');
sql($node, q{
    CREATE EXTENSION exparray;
    CREATE TABLE t (a exparray_int4 CHECK (a + a <> a), less exparray_int4 GENERATED ALWAYS AS (a - 1) STORED);
    CREATE INDEX ON t ((a + 1));
    INSERT INTO t VALUES ('{1,2}');
    CREATE MATERIALIZED VIEW twice AS SELECT a + a FROM t;
    CREATE EXTENSION intarray}, 'original');
$node->command_ok([ 'pg_dump', '--format=custom', "--file=$dump", 'original' ], 'dump');
$node->command_ok([ 'pg_restore', '--exit-on-error', '--jobs=2', '--dbname=restored', $dump ], 'restore');
like(($node->psql('restored', q{INSERT INTO t VALUES ('{3}')}))[2], qr/while intarray is installed/, 'it is still refused');
is(sql($node, 'DROP EXTENSION intarray; SELECT * FROM t, twice', 'restored'), '{1,2}|{0,1}|{2,4}', 'the rows are all there');

done_testing();
