# A database of release 1.0, served by this library and then updated.
#
# `make test-release` has the release's own library write the database, and gives its server in
# EXPARRAY_RELEASED_BINDIR. Otherwise this library writes it, through the release's script.
use strict;
use warnings;

use Digest::SHA qw(sha256_hex);
use File::Basename qw(dirname);
use Fixture qw(start_node sql load_fixture catalog check_fixture);
use PostgreSQL::Test::Utils;
use Test::More;

my $released = $ENV{EXPARRAY_RELEASED_BINDIR};
my $node = start_node('writer', $released ? (install_path => dirname($released)) : ());
load_fixture($node, q{VERSION '1.0' SCHEMA ext});
sql($node, q{CREATE TYPE spot AS (n int4, place point); SELECT exparray_create_type('spot')});

if ($released) {
    my $writer = $node;
    $writer->stop;
    $writer->backup_fs_cold('written');
    $node = PostgreSQL::Test::Cluster->new('reader');
    $node->init_from_backup($writer, 'written');
    $node->start;
}

my $script = q{SELECT setting || '/extension/exparray--1.0.sql' FROM pg_config WHERE name = 'SHAREDIR'};
is(sha256_hex(slurp_file(sql($node, $script))),
    'a84dd669de7d93424c976d5a2ea26b5801146cad98ea3deeeae73e04fb054d36',
    'the script of 1.0 is as it was released');

my $version = q{SELECT extversion FROM pg_extension WHERE extname = 'exparray'};
is(sql($node, $version), '1.0', 'the database is at 1.0');
check_fixture($node, 'at 1.0');
is(sql($node, q{SELECT exparray_create_type('inet');
                SELECT '{::1}'::exparray_inet || ARRAY['::2'::cidr];
                SELECT exparray_drop_type('exparray_inet');
                SELECT to_regtype('exparray_inet') IS NULL}),
    "exparray_inet\n{::1,::2}\n\nt", 'types can be declared and dropped at 1.0');
my $reindex = q{REINDEX TABLE indexed; INSERT INTO indexed VALUES (0, '{}', '{}'); DELETE FROM indexed WHERE id = 0};
is($node->psql('postgres', $reindex), 0, 'its indexes can be built and written');

my (undef, undef, $error) = $node->psql('postgres', q{
    BEGIN;
    CREATE FUNCTION ext.exparray_text(bool[]) RETURNS exparray_text RETURN NULL::exparray_text;
    ALTER EXTENSION exparray UPDATE});
like($error, qr/function .*exparray_text.* already exists/, 'the update builds on no namesake');

my $own_changes = q{
    BEGIN;
    CREATE CAST (exparray_int8 AS int4[]) WITH INOUT;
    ALTER TYPE exparray_int4 RENAME TO numbers;
    ALTER TYPE exparray_mood RENAME TO moods;
    ALTER EXTENSION exparray UPDATE;
    SELECT array_length('{1}'::numbers, 1) + array_length('{sad}'::moods, 1)};
is(sql($node, $own_changes), 2, 'it copes with a cast of the user, and with renamed types');

sql($node, 'ALTER EXTENSION exparray UPDATE');
is(sql($node, $version), '1.1', 'the database is at 1.1');
check_fixture($node, 'updated');

sql($node, 'CREATE DATABASE fresh');
load_fixture($node, undef, 'fresh');
sql($node, q{CREATE TYPE spot AS (n int4, place point); SELECT exparray_create_type('spot')}, 'fresh');
is_deeply(catalog($node), catalog($node, 'fresh'), 'it has the objects of a fresh database');

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
sql($node, 'CREATE DATABASE restored');
$node->command_ok([ 'pg_dump', '--format=custom', "--file=$dump", 'postgres' ], 'dump');
$node->command_ok([ 'pg_restore', '--exit-on-error', '--dbname=restored', $dump ], 'restore');
is_deeply(catalog($node, 'restored'), catalog($node, 'fresh'), 'and so has its dump');

done_testing();
