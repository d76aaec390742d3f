# The database's owner, who is no superuser, restores their own dump.
use strict;
use warnings;

use Fixture qw(start_node sql catalog check_declared);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');
my $directory = PostgreSQL::Test::Utils::tempdir();
my @keeper = ('--username=keeper');
my @restore = qw(pg_restore --exit-on-error);
my @psql = qw(psql -Xq -v ON_ERROR_STOP=1);

sub new_database {
    my ($name) = @_;
    sql($node, "DROP DATABASE IF EXISTS $name; CREATE DATABASE $name OWNER keeper");
    return "--dbname=$name";
}

sub runs_quietly {
    my ($command, $label) = @_;
    local %ENV = (%ENV, PGHOST => $node->host, PGPORT => $node->port);
    my (undef, $errors) = run_command($command);
    return is($errors =~ s/^.*NOTICE: .* skipping\n?//mgr, '', $label);
}

sub dump_of {
    my ($database, $name, @options) = @_;
    runs_quietly([ 'pg_dump', @keeper, @options, "--file=$directory/$name", $database ], "dump: $name");
    return "$directory/$name";
}

sql($node, 'CREATE ROLE keeper LOGIN; CREATE ROLE builder');
new_database('source');
sql($node, 'SET ROLE keeper; CREATE SCHEMA ext; CREATE EXTENSION exparray SCHEMA ext; CREATE EXTENSION exparray_compat;'
      . slurp_file('test/cluster/declared.sql'), 'source');
check_declared($node, 'the source', 'source');
my $catalog = catalog($node, 'source');

# A definition that was restored off the search path rests on another =.
sub objects {
    my ($lines) = @_;
    return [ grep { !/^type \| app\.history \|/ } @$lines ];
}

sub restores {
    my ($label, $command) = @_;
    runs_quietly($command, "$label: no error");
    check_declared($node, "$label: the contents", 'copy');
    return is_deeply(objects(catalog($node, 'copy')), objects($catalog), "$label: the objects");
}

my $plain = dump_of('source', 'plain');
my $custom = dump_of('source', 'custom', '--format=custom');
unlike(slurp_file($plain), qr/LANGUAGE c|CREATE OPERATOR|CREATE AGGREGATE/, 'the dump has none of the types\' objects');

restores('plain', [ @psql, @keeper, new_database('copy'), "--file=$plain" ]);
restores('--clean, plain', [ @psql, @keeper, '--dbname=copy', '--file=' . dump_of('source', 'clean', '--clean') ]);
restores('--single-transaction', [ @restore, @keeper, new_database('copy'), '--single-transaction', $custom ]);
restores('--clean', [ @restore, @keeper, '--dbname=copy', '--clean', $custom ]);
restores('--clean --if-exists', [ @restore, @keeper, new_database('copy'), '--clean', '--if-exists', $custom ]);
restores('--jobs', [ @restore, @keeper, new_database('copy'), '--jobs=3', $custom ]);
my $second = dump_of('copy', 'second', '--format=custom');
restores('a dump of a restored database', [ @restore, @keeper, new_database('copy'), $second ]);
restores('by a superuser', [ @restore, new_database('copy'), $custom ]);
SKIP: {
    skip('event triggers can be turned off from 17 on', 3) if $node->pg_version < 17;
    local $ENV{PGOPTIONS} = '-c event_triggers=off';
    restores('without event triggers', [ @restore, new_database('copy'), $custom ]);
}

new_database('copy');
sql($node, 'SET ROLE keeper; CREATE SCHEMA ext; CREATE EXTENSION exparray SCHEMA ext; CREATE EXTENSION exparray_compat;
            CREATE SCHEMA lone; CREATE TYPE lone.e AS ENUM (); SELECT exparray_create_type(\'lone.e\', \'lone.es\');
            CREATE TABLE lone.t AS SELECT \'{}\'::lone.es', 'copy');
my $schema = dump_of('copy', 'schema', '--format=custom', '--schema=lone');
runs_quietly([ @restore, @keeper, '--dbname=copy', '--clean', $schema ], 'one schema, over itself');
sql($node, 'ALTER SCHEMA lone RENAME TO earlier', 'copy');
runs_quietly([ @restore, @keeper, '--dbname=copy', $schema ], 'and beside its renamed self');
my $both = dump_of('copy', 'both', '--format=custom');
runs_quietly([ @restore, @keeper, new_database('copy'), $both ], 'both then restore');
is(sql($node, 'SELECT lone.cardinality(es) FROM lone.t; SELECT earlier.cardinality(es) FROM earlier.t', 'copy'), "0\n0",
    'and work');

sql($node, 'DROP OWNED BY keeper CASCADE', 'source');
is(sql($node, 'SELECT extname FROM pg_extension', 'source'), 'plpgsql', 'DROP OWNED leaves no extension');

# Only a superuser can make a class. The literal must not be read before it.
new_database('source');
sql($node, <<'END', 'source');
CREATE EXTENSION exparray;
CREATE TYPE k AS (n numeric);
CREATE FUNCTION k_cmp(a k, b k) RETURNS int4 IMMUTABLE STRICT RETURN bttextcmp(b::text COLLATE "C", a::text);
CREATE FUNCTION k_eq(a k, b k) RETURNS bool IMMUTABLE STRICT RETURN k_cmp(a, b) = 0;
CREATE FUNCTION k_lt(a k, b k) RETURNS bool IMMUTABLE STRICT RETURN k_cmp(a, b) < 0;
CREATE OPERATOR < (LEFTARG = k, RIGHTARG = k, FUNCTION = k_lt);
CREATE OPERATOR = (LEFTARG = k, RIGHTARG = k, FUNCTION = k_eq);
CREATE OPERATOR CLASS k_ops DEFAULT FOR TYPE k USING btree AS OPERATOR 1 <, OPERATOR 3 =, FUNCTION 1 k_cmp;
SELECT expmap_create_type('k', 'int8', 'km');
CREATE FUNCTION a_price(x k) RETURNS int8 RETURN ('{"(1)": 1, "(1.0)": 2, "(3)": 3}'::km)[x];
END
runs_quietly([ 'pg_dump', "--file=$plain", 'source' ], 'dump: a key with a class');
runs_quietly([ @psql, new_database('copy'), "--file=$plain" ], 'a key with a class: no error');
is(sql($node, q{SELECT a_price('(1)'), a_price('(1.0)'), a_price('(3)')}, 'copy'), '1|2|3', 'a literal keeps its keys');

done_testing();
