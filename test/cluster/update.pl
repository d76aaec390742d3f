# A database of each release, served by this library and then updated.
#
# `make test-release` has a release's own library write the database, and gives its version in
# EXPARRAY_RELEASE and its server in EXPARRAY_RELEASED_BINDIR. Otherwise this library writes one for
# each release, through that release's script.
use strict;
use warnings;

use File::Basename qw(dirname);
use Fixture qw(start_node sql versions load_fixture catalog check_fixture);
use PostgreSQL::Test::Utils;
use Test::More;

my $released = $ENV{EXPARRAY_RELEASED_BINDIR};
my $version = q{SELECT extversion FROM pg_extension WHERE extname = 'exparray'};
my $compat = 'CREATE EXTENSION exparray_compat SCHEMA ext';

sub fill {
    my ($node, $release, $database) = @_;
    sql($node, "CREATE DATABASE $database");
    load_fixture($node, "VERSION '$release' SCHEMA ext", $database);
    sql($node, q{CREATE TYPE spot AS (n int4, place point); SELECT exparray_create_type('spot')}, $database);
    sql($node, $compat, $database) if $release ne '1.0';
    return;
}

sub copy_of {
    my ($node, $source, $copy) = @_;
    my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
    sql($node, "CREATE DATABASE $copy");
    $node->command_ok([ 'pg_dump', '--format=custom', "--file=$dump", $source ], 'dump');
    $node->command_ok([ 'pg_restore', '--exit-on-error', "--dbname=$copy", $dump ], 'restore');
    return $copy;
}

# Without the bodies of functions, which may have been mended.
sub objects {
    my ($node, $database) = @_;
    return [ map { s/ AS \$function\$.*\$function\$| BEGIN ATOMIC.* END//r } @{ catalog($node, $database) } ];
}

# exparray_compat has no update, so it keeps the bodies that its release gave it.
sub without_compat_bodies {
    my ($objects) = @_;
    return [ map { s/^(function \| ext\.exparray_compat_.*?) AS \$function\$.*/$1/r } @{$objects} ];
}

my $node = start_node('writer', $released ? (install_path => dirname($released)) : ());
if ($released) {
    my $writer = $node;
    fill($writer, $ENV{EXPARRAY_RELEASE}, 'old');
    $writer->stop;
    $writer->backup_fs_cold('written');
    $node = PostgreSQL::Test::Cluster->new('reader');
    $node->init_from_backup($writer, 'written');
    $node->start;
    fill($node, $ENV{EXPARRAY_RELEASE}, 'frozen');
    is_deeply(objects($node, 'frozen'), objects($node, 'old'), 'the frozen script makes what the release made');
}

my @releases = versions($node);
my $current = pop @releases;
fill($node, $current, 'fresh');
my $fresh = catalog($node, 'fresh');

for my $release ($released ? $ENV{EXPARRAY_RELEASE} : @releases) {
    fill($node, $release, 'old') if !$released;
    is(sql($node, $version, 'old'), $release, "the database is at $release");
    check_fixture($node, "at $release", 'old');
    is(sql($node, q{SELECT exparray_create_type('inet');
                    SELECT '{::1}'::exparray_inet || ARRAY['::2'::cidr];
                    SELECT exparray_drop_type('exparray_inet');
                    SELECT to_regtype('exparray_inet') IS NULL}, 'old'),
        "exparray_inet\n{::1,::2}\n\nt", 'types can be declared and dropped');
    my $reindex = q{REINDEX TABLE indexed; INSERT INTO indexed VALUES (0, '{}', '{}'); DELETE FROM indexed WHERE id = 0};
    is($node->psql('old', $reindex), 0, 'its indexes can be built and written');

    my (undef, undef, $error) = $node->psql('old', q{
        BEGIN;
        CREATE FUNCTION ext.exparray_text(int2vector) RETURNS exparray_text RETURN NULL::exparray_text;
        ALTER EXTENSION exparray UPDATE});
    like($error, qr/function .*exparray_text.* already exists/, 'the update builds on no namesake');

    my $own_changes = q{
        BEGIN;
        CREATE CAST (int2vector AS exparray_int8) WITH INOUT;
        ALTER TYPE exparray_int4 RENAME TO numbers;
        ALTER TYPE exparray_mood RENAME TO moods;
        ALTER EXTENSION exparray UPDATE;
        SELECT array_length('{1}'::numbers, 1) + array_length('{sad}'::moods, 1)};
    is(sql($node, $own_changes, 'old'), 2, 'it copes with a cast of the user, and with renamed types');

    my $add_compat = $release eq '1.0' ? $compat : '';
    sql($node, "SELECT exparray_update_types(); $add_compat", copy_of($node, 'old', 'early'));
    is_deeply(catalog($node, 'early'), $fresh, 'one statement brings its dump up to date');

    sql($node, "ALTER EXTENSION exparray UPDATE; $add_compat", 'old');
    is(sql($node, $version, 'old'), $current, "the database is at $current");
    check_fixture($node, 'updated', 'old');
    is_deeply(without_compat_bodies(catalog($node, 'old')), without_compat_bodies($fresh),
        'it has the objects of a fresh database');
    is_deeply(catalog($node, copy_of($node, 'old', 'late')), $fresh, 'and so has its dump');
    sql($node, "DROP DATABASE $_") for qw(old early late);
}

done_testing();
