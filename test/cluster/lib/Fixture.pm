# Servers for the cluster tests, and the checks on the database that fixture.sql makes.
package Fixture;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

# Dying stops the servers. PostgreSQL 15's modules leave them running after a signal.
use sigtrap qw(die INT TERM);

our @EXPORT_OK =
  qw(new_node start_node sql load_fixture catalog element_types differences check_fixture check_declared);

# The options are those of Cluster's init, and install_path for a server of another version.
sub new_node {
    my ($name, %options) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name, install_path => delete $options{install_path});
    $node->init(%options, extra => [ '--encoding=UTF8', '--locale=C.UTF-8' ]);
    $node->append_conf('postgresql.conf',
        "search_path = 'public, ext'\nshared_buffers = 32MB\nlog_statement = none");
    return $node;
}

sub start_node {
    my @arguments = @_;
    my $node = new_node(@arguments);
    $node->start;
    return $node;
}

sub sql {
    my ($node, $statements, $database) = @_;
    return $node->safe_psql($database // 'postgres', $statements);
}

# The clause says where the extension goes.
sub load_fixture {
    my ($node, $clause, $database) = @_;
    my $install = 'CREATE SCHEMA ext; CREATE EXTENSION exparray ' . ($clause // 'SCHEMA ext');
    return sql($node, "$install;" . slurp_file('test/cluster/fixture.sql'), $database);
}

# A line for each object that the database has gained, with its definition and what it depends on.
sub catalog {
    my ($node, $database) = @_;
    my @lines = split /\n/, sql($node, slurp_file('test/cluster/catalog.sql'), $database);
    die 'the catalog is incomplete' if @lines < 2000;
    return \@lines;
}

sub element_types {
    my ($node, $database) = @_;
    my @types = split /\n/, sql($node, 'SELECT type FROM element ORDER BY type', $database);
    die 'the fixture is incomplete' if @types != 18;
    return @types;
}

# Names the rows of the tables ${prefix}_T that differ from those of builtin_T, whole or in part.
sub differences {
    my ($node, $prefix, $database) = @_;
    my @queries = map {
        "SELECT '$_', id FROM ${prefix}_$_ AS x FULL JOIN builtin_$_ AS y USING (id)
         WHERE (x.id, x.a, x.a[2999], x.a[2:4], cardinality(x.a))::text
            <> (y.id, y.a, y.a[2999], y.a[2:4], cardinality(y.a))::text;
         SELECT '$_ is empty' WHERE NOT EXISTS (TABLE builtin_$_);"
    } element_types($node, $database);
    return sql($node, join("\n", @queries), $database);
}

# Only reads, so that it can run on a standby.
sub check_fixture {
    my ($node, $label, $database) = @_;
    my $query = sub { return sql($node, "SET enable_seqscan = off; $_[0]", $database) };

    return subtest $label => sub {
        is(differences($node, 'ours', $database), '', 'values of every element type');
        is($query->('SELECT a, (a[4])[1] FROM nested'), '{"{1,2}","{}",NULL,"{3}"}|3', 'nested');
        is($query->('TABLE summary'), '{1,71,141}', 'view');
        is($query->('TABLE longer'), '{2,-2,0,1}', 'view with ||');
        is($query->(q{SELECT rotate('{1,2,3}')}), '{2,3,1}', 'function');
        is($query->(q{SELECT exparray_sort('{glad,sad}'::exparray_mood || 'fine'::mood)}),
            '{sad,fine,glad}', 'functions of a declared type');

        for my $case (
            [ indexed_numbers_key => q{numbers = '{5,-5}'}, 1 ],
            [ indexed_hash        => q{tags = '{a1,b1}'},   10 ],
            [ indexed_gin         => q{tags @> '{a1}'},     70 ],
            [ indexed_moods       => q{moods && '{glad}'},  7 ],
            [ indexed_concat      => q{tags || 'end'::varchar = '{a1,b1,end}'}, 10 ],
            [ indexed_subscript   => q{numbers[2] < -690},  10 ])
        {
            my ($index, $condition, $count) = @$case;
            my $select = "SELECT count(*) FROM indexed WHERE $condition";
            like($query->("EXPLAIN $select; $select"), qr/\b$index\b.*\n$count\z/s, $index);
        }

        my $placed = q{SELECT count(*), count(DISTINCT tableoid) FROM hashed
                       WHERE satisfies_hash_partition('hashed'::regclass, 2,
                                 right(tableoid::regclass::text, 1)::int4, numbers, tags)};
        is($query->($placed), '700|2', 'every row is in the partition of its hash');

        my (undef, undef, $error) =
          $node->psql($database // 'postgres', q{SELECT '{1,0}'::exparray_positive});
        like($error, qr/violates check constraint/, 'a domain element is still checked');
    };
}

# For declared.sql.
sub check_declared {
    my ($node, $label, $database) = @_;
    my $answers = sql($node, q{
        TABLE app.report; TABLE app.joined;
        SELECT obj_description('app.states'::regtype), has_type_privilege('builder', 'app.codes', 'USAGE'),
               has_type_privilege('public', 'app.codes', 'USAGE'),
               has_function_privilege('builder', 'exparray_create_type'::regproc, 'EXECUTE');
        SELECT DISTINCT owner::regrole FROM (
            SELECT typowner FROM pg_type WHERE oid IN ('app.states'::regtype, 'elsewhere.hosts'::regtype, 'app.index'::regtype)
            UNION SELECT extowner FROM pg_extension WHERE extname LIKE 'exparray:app%') AS owners (owner);
        BEGIN; INSERT INTO app.job (history, tags) VALUES (ARRAY['done'::text]::app.states, '{}'); ROLLBACK}, $database);

    return is($answers,
        qq[{new,done}|{A,b}|{b,A}|{"(1,done)"}|b|{::1}|found|{x}|{}\n{b,A}\na history|t|f|t\nkeeper], $label);
}

1;
