# The recommended installation: both extensions in pg_catalog, by an owner who is no superuser.
use strict;
use warnings;

use Fixture qw(start_node sql load_fixture catalog check_fixture);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');
sql($node, 'CREATE ROLE owner; CREATE DATABASE app OWNER owner; CREATE DATABASE restored OWNER owner');
sql($node, 'SET ROLE owner; CREATE EXTENSION exparray SCHEMA pg_catalog;
            CREATE EXTENSION exparray_compat SCHEMA pg_catalog', 'app');
sql($node, slurp_file('test/cluster/fixture.sql'), 'app');

# A restore runs these with an empty search_path.
sql($node, <<'END', 'app');
CREATE FUNCTION is_short(a exparray_text) RETURNS bool LANGUAGE plpgsql IMMUTABLE
AS $$ BEGIN RETURN array_length(array_append(a || 'x'::text, 'y'), 1) < 5; END $$;
CREATE TABLE notes (tags exparray_text CHECK (is_short(tags)), other exparray_text);
INSERT INTO notes VALUES ('{a}', '{b}');
CREATE VIEW changed AS SELECT nullif(tags, other) FROM notes WHERE tags IS DISTINCT FROM other;
END

my $uses = q{SET ROLE owner; SET search_path = '';
             SELECT a || 'x'::text, a @> ARRAY['a'], array_position(a, 'a'), array_append('{1}', 2)
             FROM CAST('{a}' AS exparray_text) AS a;
             RESET ROLE;
             TABLE public.changed;
             SELECT public.array_append('{sad}'::public.exparray_mood, 'glad')};
my $answers = "{a,x}|t|1|{1,2}\n{a}\n{sad,glad}";
is(sql($node, $uses, 'app'), $answers, 'it works with an empty search_path');
check_fixture($node, 'in pg_catalog', 'app');

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
$node->command_ok([ 'pg_dump', '--format=custom', "--file=$dump", 'app' ], 'dump');
$node->command_ok([ 'pg_restore', '--exit-on-error', '--dbname=restored', $dump ], 'restore');
is(sql($node, $uses, 'restored'), $answers, 'and so does its dump');
check_fixture($node, 'restored', 'restored');
is_deeply(catalog($node, 'restored'), catalog($node, 'app'), 'which has the same objects');

my (undef, undef, $error) =
  $node->psql('app', q{SET search_path = pg_catalog; SELECT exparray_create_type('inet')});
like($error, qr/ERROR: .*pg_dump leaves out/s, 'no type can be declared in pg_catalog');

# Other sessions' locks on an element's table must not reach the event trigger.
sql($node, q{CREATE TABLE person (id int); SELECT exparray_create_type('person')}, 'app');
$node->append_conf('postgresql.conf', 'max_prepared_transactions = 1');
$node->restart;
sql($node, q{BEGIN; DROP TABLE person CASCADE; PREPARE TRANSACTION 'holder'}, 'app');
is($node->psql('app', q{SET lock_timeout = '5s'; CREATE TABLE t (); ALTER TABLE t ADD x int}),
    0, 'unrelated DDL does not wait');

done_testing();
