# A database that a release's own library wrote: served by this library, dumped, and updated.
# `make test-release` gives the release in EXPARRAY_RELEASE, and its server in EXPARRAY_RELEASED_BINDIR.
use strict;
use warnings;

use File::Basename qw(dirname);
use Fixture qw(start_node sql load_fixture catalog check_fixture);
use PostgreSQL::Test::Utils;
use Test::More;

my $released = $ENV{EXPARRAY_RELEASED_BINDIR} or plan skip_all => 'needs a release: run make test-release';
my $release = $ENV{EXPARRAY_RELEASE};
my $directory = PostgreSQL::Test::Utils::tempdir();
my $compat = 'CREATE EXTENSION IF NOT EXISTS exparray_compat SCHEMA ext';

sub fill {
    my ($node, $database) = @_;
    sql($node, "CREATE DATABASE $database OWNER keeper");
    load_fixture($node, 'SCHEMA ext', $database);
    sql($node, q{
        CREATE TYPE spot AS (n int4, place point); CREATE DOMAIN code AS text COLLATE "C"; CREATE TYPE gone AS ENUM ();
        SELECT exparray_create_type('spot'), exparray_create_type('code'), exparray_create_type('gone');
        DROP TYPE gone CASCADE;
        CREATE TABLE coded (a exparray_code, b exparray_code, CHECK (a IS DISTINCT FROM b));
        INSERT INTO coded VALUES ('{a}', '{b}');
        CREATE VIEW searched AS SELECT exparray_position(a, 'a') FROM coded;
        GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA ext, public TO builder}, $database);
    sql($node, "$compat; CREATE VIEW aged AS SELECT array_append(a, 1::positive)::exparray_age FROM ours_positive WHERE id = 1",
        $database)
      if $release ne '1.0';
    sql($node, q{
        CREATE TABLE summed (a exparray_int4 CHECK (a + a <> a - 1), day date CHECK (array_position('{2003-02-01}', day) IS NULL));
        CREATE INDEX twice ON summed ((a + a));
        CREATE INDEX less ON summed ((a - 1));
        INSERT INTO summed VALUES ('{1,2}', '2004-01-01')}, $database)
      if $release ne '1.0';
    sql($node, q{
        SELECT expmap_create_type('pair', 'exparray_code', 'by_pair');
        CREATE TABLE mapped (m by_pair, counts expmap_text_int8, series exparray_int8(packed));
        SELECT exparray_create_type('expmap_text_int8', 'many_counts');
        GRANT CREATE ON SCHEMA ext TO keeper; SET search_path = ext; SELECT expmap_create_type('text', 'int4'); RESET search_path;
        CREATE VIEW narrowed AS SELECT counts::expmap_text_int4 AS m FROM mapped;
        CREATE INDEX mapped_counts ON mapped USING hash (counts);
        CREATE INDEX mapped_hash ON mapped USING hash (m);
        INSERT INTO mapped SELECT expmap_agg(ROW(i, 'x')::pair, '{a}'::exparray_code), expmap_agg('k' || i, i), exparray_agg(i::int8)
        FROM generate_series(1, 3000) AS i}, $database)
      if $release ge '1.2';
    return;
}

sub check {
    my ($node, $label, $database) = @_;
    check_fixture($node, $label, $database);
    is(sql($node, 'TABLE searched', $database), 1, "$label: a search among a domain's elements");
    is(sql($node, 'TABLE aged', $database), '{1}', "$label: a cast between declared types") if $release ne '1.0';
    like(sql($node, "SET enable_seqscan = off; EXPLAIN SELECT FROM summed WHERE $_ = '{}'", $database),
        qr/Index Cond/, "$label: the index on $_ serves")
      for $release ne '1.0' ? ('a + a', 'a - 1') : ();
    is(sql($node, q{SET enable_seqscan = off;
                    SELECT b.m['(77,x)'], b.counts['k77'], b.series[77] FROM mapped AS a JOIN mapped AS b ON a.m = b.m}, $database),
        '{a}|77|77', "$label: maps and packed values")
      if $release ge '1.2';
    is(sql($node, q{SET enable_seqscan = off; SELECT narrowed.m['k7'] FROM narrowed, mapped WHERE counts = (SELECT counts FROM mapped)}, $database),
        7, "$label: a cast between maps, and a hash index")
      if $release ge '1.2';
    return;
}

sub dump_of {
    my ($node, $database) = @_;
    $node->command_ok([ 'pg_dump', '--format=custom', "--file=$directory/$database", $database ], "dump of $database");
    return "$directory/$database";
}

sub restore {
    my ($node, $dump, $copy, @options) = @_;
    sql($node, "CREATE DATABASE $copy OWNER keeper");
    $node->command_ok([ 'pg_restore', '--exit-on-error', @options, "--dbname=$copy", $dump ], "restore as $copy");
    return $copy;
}

sub error_of {
    my ($node, $statements) = @_;
    return ($node->psql('old', $statements, extra_params => ['-vVERBOSITY=verbose']))[2];
}

my $writer = start_node('writer', install_path => dirname($released));
sql($writer, 'CREATE ROLE keeper; CREATE ROLE builder');
fill($writer, 'old');
my $old_dump = dump_of($writer, 'old');

# Objects with the names that reference types would have. A dump has some before the type, and some after it.
sql($writer, 'CREATE DATABASE named');
sql($writer, q{
    CREATE EXTENSION exparray;
    CREATE DOMAIN word AS text; CREATE TYPE hosts_ref AS ENUM ('x');
    SELECT exparray_create_type('word', 'words'), exparray_create_type('inet', 'hosts'), exparray_create_type('cidr', 'nets');
    CREATE TABLE words_ref AS SELECT '{a}'::words AS w; CREATE VIEW words_ref2 AS TABLE words_ref; CREATE SEQUENCE nets_ref}, 'named');
my $named_dump = dump_of($writer, 'named');

# Everything that takes its collation from a type, which has since taken its element's.
sql($writer, 'CREATE DATABASE collated');
sql($writer, q{
    CREATE EXTENSION exparray;
    CREATE DOMAIN code AS text COLLATE "C"; SELECT exparray_create_type('code', 'codes');
    CREATE FOREIGN DATA WRAPPER nothing; CREATE SERVER nowhere FOREIGN DATA WRAPPER nothing;
    CREATE DOMAIN some_codes AS codes; CREATE TYPE holder AS (a codes); CREATE TYPE span AS RANGE (SUBTYPE = codes);
    CREATE TABLE typed OF holder; CREATE TABLE parted (n int4, a codes, b some_codes) PARTITION BY LIST (n);
    CREATE FOREIGN TABLE part PARTITION OF parted DEFAULT SERVER nowhere}, 'collated');
my $collated_dump = dump_of($writer, 'collated');

# A user's objects with names that this release has taken.
sql($writer, 'CREATE DATABASE taken OWNER keeper');
sql($writer, q{
    SET ROLE keeper; CREATE EXTENSION exparray; RESET ROLE;
    SELECT exparray_create_type('inet', 'hosts');
    SET ROLE keeper;
    CREATE DOMAIN hosts_searched AS hosts;
    CREATE FUNCTION exparray_equals(hosts, hosts_searched) RETURNS int4 RETURN 1;
    CREATE FUNCTION expmap_count(text[]) RETURNS int4 RETURN 1;
    CREATE FUNCTION exparray_cmp(text) RETURNS int4 RETURN 1;
    REVOKE ALL ON FUNCTION expmap_count FROM PUBLIC;
    CREATE TYPE exparray_int8_ref AS ENUM ();
    CREATE CAST (int4 AS exparray_int8_ref) WITH INOUT AS IMPLICIT;
    CREATE DOMAIN exparray_text_searched AS exparray_text;
    ALTER DOMAIN exparray_text_searched ADD CHECK (false) NOT VALID}, 'taken');
sql($writer, q{
    SET ROLE keeper;
    CREATE FUNCTION exparray_cmp(expmap_text_int8, expmap_text_int8) RETURNS bool RETURN true;
    CREATE OPERATOR @> (LEFTARG = expmap_text_int8, RIGHTARG = expmap_text_int8, FUNCTION = exparray_cmp);
    CREATE OPERATOR ~@> (LEFTARG = expmap_text_int8, RIGHTARG = expmap_text_int8, FUNCTION = exparray_cmp, NEGATOR = @>)}, 'taken')
  if $release ge '1.2';
my $taken_dump = dump_of($writer, 'taken');
$writer->stop;
$writer->backup_fs_cold('written');
my $node = PostgreSQL::Test::Cluster->new('reader');
$node->init_from_backup($writer, 'written');

# One transaction drops and restores every type; see docs/operations.md.
$node->append_conf('postgresql.conf', 'max_locks_per_transaction = 128');
$node->start;

is(sql($node, q{SELECT extversion FROM pg_extension WHERE extname = 'exparray'}, 'old'), $release, "the database is at $release");
like(error_of($node, "DROP EXTENSION exparray CASCADE; CREATE EXTENSION exparray VERSION '$release'" =~ s/^/BEGIN; /r),
    qr/no installation script/, 'which can no longer be installed');
check($node, "at $release", 'old');
is(error_of($node, q{REINDEX TABLE indexed; INSERT INTO indexed VALUES (0, '{}', '{}'); DELETE FROM indexed WHERE id = 0;
                     CREATE TABLE other (); ALTER TABLE other ADD n int4; DROP TABLE other CASCADE}),
    '', 'its tables can be written and altered');
like(error_of($node, $_), qr/55000: .*must be updated.*ALTER EXTENSION exparray UPDATE/s, "$_ says to update")
  for q{SELECT exparray_create_type('inet')}, q{SELECT exparray_drop_type('exparray_spot')},
  $release eq '1.0' ? $compat : ('SELECT exparray_update_types()', 'ALTER EXTENSION exparray_compat UPDATE'),
  $release ge '1.2' ? (q{SELECT expmap_create_type('inet', 'inet')}, q{SELECT expmap_drop_type('by_pair')}) : ();

# What the update is about to make, made by a user first.
my $never = q{LANGUAGE plpgsql AS 'BEGIN RAISE ''it was called''; END'};
for my $case (
    [ 'a domain', 'CREATE DOMAIN ext.exparray_text_searched AS exparray_text' ],
    [ 'a function', "CREATE FUNCTION ext.exparray_equals_support(internal) RETURNS internal LANGUAGE internal AS 'textlike_support'" ],
    [ 'a function in the extension', "CREATE FUNCTION ext.exparray_declaration(name, regnamespace, name, regnamespace, name, name) RETURNS void $never;
       ALTER FUNCTION ext.exparray_declaration OWNER TO keeper; ALTER EXTENSION exparray ADD FUNCTION ext.exparray_declaration" ],
    [ 'an operator', "CREATE FUNCTION f(exparray_text, anyarray) RETURNS bool $never;
                      CREATE OPERATOR pg_catalog.= (LEFTARG = exparray_text, RIGHTARG = anyarray, FUNCTION = f)" ])
{
    my ($object, $create) = @$case;
    like(error_of($node, "BEGIN; $create; ALTER EXTENSION exparray UPDATE"),
        qr/ERROR:  42(710|723): .* already exists/, "the update does not take over $object");
}

my $own_changes = q{
    BEGIN;
    CREATE CAST (jsonb[] AS exparray_spot) WITH INOUT;
    ALTER TYPE exparray_int4 RENAME TO numbers;
    ALTER TYPE exparray_mood RENAME TO moods;
    ALTER EXTENSION exparray UPDATE;
    SELECT array_length('{1}'::numbers, 1) + array_length('{sad}'::moods, 1)};
is(sql($node, $own_changes, 'old'), 2, 'it copes with a cast of the user, and with renamed types');

fill($node, 'fresh');
sql($node, $compat, 'fresh');
my $fresh = catalog($node, 'fresh');

sub is_like_fresh {
    my ($label, $database, $left_out) = @_;
    my @catalogs;
    sql($node, $compat, $database);
    check($node, $label, $database);
    push @catalogs, [ grep { !$left_out || $_ !~ $left_out } @$_ ] for catalog($node, $database), $fresh;
    is(sql($node, q{SELECT oid::regprocedure FROM pg_proc AS p WHERE probin ~ 'exparray'
                    AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = p.oid AND deptype = 'e')}, $database),
        '', "$label: no function in C is left for a dump");
    return is_deeply($catalogs[0], $catalogs[1], "$label: it has the objects of a fresh database");
}

# A restore gives the casts between declared types that the dump has, and the families that it has.
my $from_dump = qr/^cast \| \(public\.\w+ AS public\.\w+\)|exparray_convert\(elements|exparray_gone_ops/;
is_like_fresh("the release's dump", restore($node, $old_dump, 'early', '--single-transaction'), $from_dump);
sql($node, 'DROP EXTENSION exparray_compat', 'early') if $release eq '1.0';    # which its dump lacks
$node->command_ok([ 'pg_restore', '--single-transaction', '--clean', '--if-exists', '--dbname=early', $old_dump ],
    'it restores over itself');
check($node, 'over itself', 'early');
is_like_fresh("this library's dump of it", restore($node, dump_of($node, 'old'), 'served', '--jobs=2'), $from_dump);

sql($node, 'ALTER EXTENSION exparray UPDATE', 'old');
is_like_fresh('updated', 'old');
my $collation = q{SELECT attcollation::regcollation FROM pg_attribute WHERE attrelid = 'coded'::regclass AND attnum = 1};
is(sql($node, $collation, $_), '"default"', "a column of $_ keeps its collation") for qw(old early);
is(sql($node, q{SELECT has_function_privilege('builder', 'exparray_create_type'::regproc, 'EXECUTE')}, $_), 't',
    "a grant of $_ stays")
  for qw(old early);
is_like_fresh('its dump, restored by an owner',
    restore($node, dump_of($node, 'old'), 'late', '--role=keeper', '--no-owner', '--no-privileges'));

restore($node, $named_dump, 'named_early', '--single-transaction');
sql($node, 'ALTER EXTENSION exparray UPDATE', 'named');
for my $database (qw(named named_early)) {
    sql($node, q{CREATE TABLE handles AS SELECT 'session:w'::words_ref3 AS w, NULL::hosts_ref2 AS h, NULL::nets_ref2 AS n}, $database);
    is(sql($node, q{SELECT (exparray_store(handles.w, old.w))[1], 'x'::hosts_ref, nextval('nets_ref') FROM handles, words_ref2 AS old},
            restore($node, dump_of($node, $database), "${database}_again")),
        'a|x|1', "$database: a reference type gives way to an object of its name, in the next dump too");
}

is(sql($node, q{SELECT DISTINCT collation_oid::regcollation FROM (
                    SELECT attcollation FROM pg_attribute WHERE attrelid = ANY ('{holder,typed,parted,part}'::regclass[]) AND attname IN ('a', 'b')
                    UNION ALL SELECT rngcollation FROM pg_range WHERE rngtypid = 'span'::regtype) AS found (collation_oid)},
        restore($node, $collated_dump, 'collated_early', '--single-transaction')),
    '"default"', 'composites, domains, ranges and foreign tables keep their collations too');

sql($node, 'CREATE DATABASE taken_early OWNER keeper');
$node->command_fails_like([ 'pg_restore', '--dbname=taken_early', $taken_dump ], qr/already exists/, 'a namesake is not restored');
is(sql($node, q{SELECT DISTINCT proname FROM pg_proc WHERE proowner = 'keeper'::regrole OR proname = 'expmap_count' AND proacl IS NOT NULL
                UNION ALL SELECT oprname FROM pg_operator WHERE oprname = '@>' AND (oprnegate <> 0 OR oprowner = 'keeper'::regrole)
                UNION ALL SELECT 'a cast' FROM pg_cast WHERE (castsource, casttarget) = ('int4'::regtype, 'exparray_int8_ref'::regtype)
                UNION ALL SELECT typname FROM pg_type WHERE typowner = 'keeper'::regrole
                UNION ALL SELECT conname FROM pg_constraint WHERE contypid = 'exparray_text_searched'::regtype}, 'taken_early'),
    'exparray_cmp', 'and the rest of the dump does not give its owner what is ours');
like(($node->psql('taken_early', "SET check_function_bodies = off; ALTER OPERATOR FAMILY $_"))[2], qr/ERROR/, "$_ is an error")
  for 'hosts_ops USING btree ADD STORAGE int4', 'hosts_ops USING btree ADD OPERATOR 1 < (NONE, hosts)';

done_testing();
