# pg_upgrade from the server in EXPARRAY_OLD_BINDIR, which `make test-upgrade` provides.
use strict;
use warnings;

use File::Basename qw(dirname);
use Fixture qw(new_node start_node sql load_fixture catalog check_fixture check_declared);
use PostgreSQL::Test::Utils;
use Test::More;

my $old_bindir = $ENV{EXPARRAY_OLD_BINDIR}
  or plan skip_all => 'needs two major versions: run make test-upgrade';

my $old = start_node('old', install_path => dirname($old_bindir));
load_fixture($old);
sql($old, 'ANALYZE');

# The recommended installation. pg_upgrade has to carry objects that pg_catalog otherwise never has.
sub load_recommended {
    my ($node, $database) = @_;
    sql($node, "CREATE DATABASE $database");
    return load_fixture($node,
        'SCHEMA pg_catalog; CREATE EXTENSION exparray_compat SCHEMA pg_catalog', $database);
}
load_recommended($old, 'recommended');

sql($old, 'CREATE ROLE keeper; CREATE ROLE builder; CREATE DATABASE declared OWNER keeper');
sql($old, 'SET ROLE keeper; CREATE EXTENSION exparray; CREATE EXTENSION exparray_compat;'
      . slurp_file('test/cluster/declared.sql'), 'declared');
my $collations = q{SELECT attcollation::regcollation FROM pg_attribute
                   WHERE attrelid IN ('app.job'::regclass, 'app.handle'::regclass) ORDER BY attrelid, attnum};
my $old_collations = sql($old, $collations, 'declared');
$old->stop;

my $new = new_node('new');
cmp_ok($new->pg_version->major, '>', $old->pg_version->major, 'the new server is a later major');

# From 18 on, checksums are on by default, and both clusters must agree.
if ($new->pg_version >= 18) {
    system_or_bail('pg_checksums', '--disable', '--no-sync', $new->data_dir);
}

command_ok(
    [
        'pg_upgrade', '--no-sync', "--old-bindir=$old_bindir",
        '--old-datadir' => $old->data_dir,
        '--new-datadir' => $new->data_dir,
        '--old-port'    => $old->port,
        '--new-port'    => $new->port,
        '--socketdir'   => $new->host
    ],
    'pg_upgrade');

# pg_upgrade leaves its logs behind only when it fails.
diag(slurp_file($_) =~ /^(pg_restore: error.*)/ms)
  for glob $new->data_dir . '/pg_upgrade_output.d/*/log/pg_upgrade_dump_*.log';

$new->start;
is($new->psql('postgres', 'BEGIN; ALTER DOMAIN age ADD CHECK (VALUE > 0)'), 0,
    'the first command can alter an element');
check_fixture($new, 'after the upgrade');

sql($new, 'SELECT exparray_update_types(); CREATE DATABASE fresh');
load_fixture($new, undef, 'fresh');
is_deeply(catalog($new), catalog($new, 'fresh'), 'one statement makes it like a fresh database');

is(sql($new, q{UPDATE ours_text SET a[2] = 'new' WHERE id = 4 RETURNING a[2], cardinality(a)}),
    'new|3000', 'an old value can be edited');
is(sql($new, q{SELECT exparray_create_type('point'); SELECT ('{"(1,2)"}'::exparray_point)[1]}),
    "exparray_point\n(1,2)", 'new types can be declared');

check_fixture($new, 'in pg_catalog', 'recommended');
my $uses = q{SET search_path = '';
             SELECT a || 'x'::text, array_position(a, 'a'), array_append('{1}', 2),
                    public.array_append('{sad}'::public.exparray_mood, 'glad')
             FROM CAST('{a}' AS exparray_text) AS a};
is(sql($new, $uses, 'recommended'), '{a,x}|1|{1,2}|{sad,glad}', 'with exparray_compat');

sql($new, 'SELECT exparray_update_types()', 'recommended');
load_recommended($new, 'fresh_recommended');
is_deeply(catalog($new, 'recommended'), catalog($new, 'fresh_recommended'),
    'the statement serves it too');

check_declared($new, 'declared types', 'declared');
is(sql($new, $collations, 'declared'), $old_collations, 'their columns keep their collations');
my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
$new->command_ok([ 'pg_dump', '--format=custom', "--file=$dump", 'declared' ], 'a dump after the upgrade');
$new->command_ok([ 'pg_restore', '--exit-on-error', '--clean', '--dbname=declared', $dump ],
    'restores over the database');
check_declared($new, 'whole', 'declared');

done_testing();
