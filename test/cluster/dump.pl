# pg_dump and pg_restore, in each format.
use strict;
use warnings;

use Fixture qw(start_node sql load_fixture check_fixture);
use PostgreSQL::Test::Utils;
use Test::More;

my $source = start_node('source');
load_fixture($source);

# In another cluster, and after another object, the element types get other OIDs.
my $target = start_node('target');
sql($target, 'CREATE TABLE takes_an_oid ()');

my $directory = PostgreSQL::Test::Utils::tempdir();
my @pg_restore = qw(pg_restore --exit-on-error);

sub schema_of {
    my ($node, $database) = @_;
    my ($schema) = run_command([ 'pg_dump', '--schema-only', $node->connstr($database) ]);
    die 'no schema was dumped' if $schema !~ /CREATE PROCEDURE public\.exparray_mood_type/;
    return [ sort grep { !/^\\(un)?restrict / } split /\n/, $schema ];    # its key is random
}
my $schema = schema_of($source, 'postgres');

for my $case (
    [ plain    => ['--format=plain'],                   [qw(psql -Xq -v ON_ERROR_STOP=1 --file)] ],
    [ custom   => ['--format=custom'],                  [@pg_restore] ],
    [ parallel => [ '--format=directory', '--jobs=3' ], [ @pg_restore, '--jobs=3' ] ])
{
    my ($name, $dump, $restore) = @$case;
    my $file = "$directory/$name";
    sql($target, "CREATE DATABASE via_$name");

    $source->command_ok([ 'pg_dump', @$dump, "--file=$file", 'postgres' ], "$name: dump");
    $target->command_ok([ @$restore, $file, "--dbname=via_$name" ], "$name: restore");
    check_fixture($target, "$name: contents", "via_$name");
    is($target->psql("via_$name", 'BEGIN; ALTER DOMAIN age ADD CHECK (VALUE > 0); ROLLBACK'),
        0, "$name: an element can be altered");
    is_deeply(schema_of($target, "via_$name"), $schema, "$name: the same schema");
}

# A restored type must be as removable as the original, and as tied to the extension.
my $drop_type = q{DROP TABLE ours_pair;
                  DO $$ BEGIN PERFORM exparray_drop_type('exparray_pair'); END $$;
                  SELECT to_regtype('exparray_pair') IS NULL};
is(sql($target, $drop_type, 'via_plain'), 't', 'exparray_drop_type drops a restored type');
my $drop_extension = q{DROP EXTENSION exparray CASCADE; SELECT to_regtype('exparray_mood') IS NULL};
is(sql($target, $drop_extension, 'via_plain'), 't', 'a restored type goes with the extension');

done_testing();
