# A database's owner, who is no superuser, owns the schema that the scripts run in.
use strict;
use warnings;

use Fixture qw(start_node sql);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');
my $as_keeper = 'SET SESSION AUTHORIZATION keeper;';
my $databases = 0;

sub new_database {
    my ($template) = @_;
    my $name = 'test_' . ++$databases;
    sql($node, "CREATE DATABASE $name OWNER keeper TEMPLATE $template");
    return $name;
}

# What the statements print, or their error.
sub outcome {
    my ($database, $statements) = @_;
    my (undef, $output, $error) = $node->psql($database, $statements, extra_params => ['-vVERBOSITY=verbose']);
    return $error || $output;
}

sql($node, 'CREATE ROLE keeper; CREATE DATABASE plain OWNER keeper');
sql($node, "$as_keeper CREATE SCHEMA home; CREATE TYPE mood AS ENUM ('sad', 'glad')", 'plain');

sql($node, 'CREATE EXTENSION exparray_compat CASCADE');
my $namesakes = sql($node, slurp_file('test/cluster/namesakes.sql'));
like($namesakes, qr/home\.\Q$_\E/, "there is a namesake $_")
  for 'exparray_typmod_out(oid)', 'exparray_declaration(name, oid', '= (LEFTARG = oid, RIGHTARG = regtype';
my $crowded = new_database('plain');
sql($node, "$as_keeper $namesakes", $crowded);

my $bound_to_keeper = q{
    SELECT pg_describe_object(d.classid, d.objid, 0) FROM pg_depend AS d
    JOIN pg_shdepend AS theirs ON (theirs.classid, theirs.objid) = (d.refclassid, d.refobjid)
    JOIN pg_database AS here ON here.oid = theirs.dbid AND datname = current_database()
    WHERE d.refclassid IN ('pg_proc'::regclass, 'pg_operator'::regclass, 'pg_class'::regclass)
      AND d.classid <> 'pg_extension'::regclass
      AND theirs.refobjid = 'keeper'::regrole AND d.objid > (SELECT oid FROM pg_extension WHERE extname = 'exparray')};

# A superuser who searches the namesakes first.
my $manage_types = q{
    SET search_path = home, pg_catalog, public;
    DO $$ BEGIN
        PERFORM home.exparray_drop_type(home.exparray_create_type('inet'::pg_catalog.regtype, NULL::pg_catalog.text));
    END $$};

# The same by the owner, whose statements run with a superuser's rights.
my $manage_own_types = q{
    SET search_path = home, pg_catalog, public;
    DO $$ BEGIN
        PERFORM home.exparray_drop_type(home.exparray_create_type('inet'::pg_catalog.regtype, NULL::pg_catalog.text));
        PERFORM home.expmap_drop_type(home.expmap_create_type('mood'::pg_catalog.regtype, 'inet'::pg_catalog.regtype,
                                                              NULL::pg_catalog.text));
        PERFORM home.expmap_create_type('pg_catalog.text'::pg_catalog.regtype, 'pg_catalog.int4'::pg_catalog.regtype,
                                        NULL::pg_catalog.text);
    END $$};

my $database = new_database($crowded);
is(outcome($database, "$as_keeper CREATE EXTENSION exparray SCHEMA home"), '', 'installing calls no namesake');
sql($node, q{SELECT home.exparray_create_type('mood'::regtype, NULL::text)}, $database);
is(outcome($database, "$as_keeper CREATE EXTENSION exparray_compat SCHEMA home"), '', 'nor does exparray_compat');
is(outcome($database, $manage_types), '', 'nor does declaring and dropping a type');
is(outcome($database, "$as_keeper $manage_own_types"), '', 'nor does that for the owner');
is(outcome($database, 'SELECT home.exparray_update_types()'), '', 'nor does exparray_update_types');
is(sql($node, $bound_to_keeper, $database), '', 'and nothing is bound to one');

# What a declaration is about to make, made by the user first.
my $never = q{LANGUAGE plpgsql AS 'BEGIN RAISE ''it was called''; END'};
my $installed = new_database('plain');
sql($node, "$as_keeper CREATE EXTENSION exparray", $installed);
for my $create ('CREATE DOMAIN exparray_mood_searched AS int4',
    "CREATE FUNCTION exparray_fill(mood, int4) RETURNS int4 $never",
    q{CREATE FUNCTION exparray_fill(elements mood, int4, OUT result exparray_int4) LANGUAGE plpgsql
      AS 'BEGIN result := pg_catalog.exparray_convert(elements, result); END'},
    'CREATE AGGREGATE exparray_agg(mood) (STYPE = mood, SFUNC = enum_larger)')
{
    like(outcome($installed, "$as_keeper BEGIN; $create; SELECT exparray_create_type('mood')"),
        qr/ERROR:  42(710|723): .* already exists/, "a declaration does not take over $create");
}

# What the planner finds by name, once a superuser has let the schema's owner replace it.
my $replaced = new_database('plain');
sql($node, q{CREATE EXTENSION exparray; SELECT exparray_create_type('mood')}, $replaced);
my $release = 'BEGIN; ALTER EXTENSION "exparray:public.exparray_mood" DROP';
like(outcome($replaced, "$as_keeper DROP FUNCTION exparray_append(exparray_mood, mood)"), qr/ERROR:  2BP01/,
    "the schema's owner cannot drop a function of a type");
my $moods = q{'{sad}'::exparray_mood};
my $two = 'LEFTARG = exparray_mood, RIGHTARG = exparray_mood';
for my $case (
    [ "$moods || 'glad'::mood", 'FUNCTION exparray_append(exparray_mood, mood)', "RETURNS int4 $never" ],
    [ "'glad'::mood || $moods", 'FUNCTION exparray_prepend(mood, exparray_mood)', "RETURNS exparray_mood $never" ])
{
    my ($expression, $object, $definition) = @$case;
    like(outcome($replaced, "$release $object; $as_keeper DROP $object;
                             CREATE $object $definition; SELECT $expression"),
        qr/ERROR:  42883: could not find/, "a replaced $object is not called");
}
for my $function (qw(exparray_ne exparray_eq)) {
    like(outcome($replaced, "$release OPERATOR <> (exparray_mood, exparray_mood);
                             $as_keeper DROP OPERATOR <> (exparray_mood, exparray_mood);
                             CREATE OPERATOR <> ($two, FUNCTION = $function); SELECT $moods <> ARRAY['sad'::mood]"),
        qr/ERROR:  42883: could not find/, "nor is a user's operator on $function");
}

# Another session tries to pass a name on to another object, in the middle of our statements.
my $raced = new_database('plain');
sql($node, <<'END', $raced);
CREATE EXTENSION dblink;
CREATE TABLE attempts (outcome text);
CREATE FUNCTION interfere() RETURNS event_trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    IF current_setting('test.change', true) <> '' AND EXISTS (SELECT FROM pg_event_trigger_ddl_commands()
                                                              WHERE object_identity ~ current_setting('test.after', true)) THEN
        PERFORM public.dblink_connect(format('host=%s port=%s dbname=%s',
            current_setting('unix_socket_directories'), current_setting('port'), current_database()));
        BEGIN
            PERFORM public.dblink_exec('SET ROLE keeper; SET lock_timeout = 10; ' || current_setting('test.change'));
        EXCEPTION WHEN lock_not_available THEN
            INSERT INTO public.attempts VALUES ('held off');
        END;
        SET test.change = '';
    END IF;
END $$;
CREATE EVENT TRIGGER interfere ON ddl_command_end EXECUTE FUNCTION interfere();
END

sub is_held_off {
    my ($change, $after, $before, $statements) = @_;
    my $copy = new_database($raced);
    sql($node, $before, $copy);
    return is(outcome($copy, "SET client_min_messages = error; SET test.change = '$change'; SET test.after = '$after';
                                  $statements; RESET SESSION AUTHORIZATION; TABLE attempts") =~ s/.*\n//sr,
        'held off', "$statements holds off $change");
}
my $rename_schema = 'ALTER SCHEMA home RENAME TO other';
is_held_off($rename_schema, '^home', '', "$as_keeper CREATE EXTENSION exparray SCHEMA home");
is_held_off($_, 'exparray_fill', 'CREATE EXTENSION exparray SCHEMA home', q{SELECT home.exparray_create_type('mood')})
  for $rename_schema, 'ALTER TYPE mood RENAME TO other', 'ALTER SCHEMA public RENAME TO other';
is_held_off($_, 'expmap_keys', "CREATE EXTENSION exparray SCHEMA home", "$as_keeper SELECT home.expmap_create_type('mood', 'inet')")
  for 'ALTER TYPE mood RENAME TO other', 'ALTER SCHEMA public RENAME TO other';

# An old snapshot shows the extension in a schema that the user has filled since.
my $moved = new_database($raced);
sql($node, "$as_keeper CREATE EXTENSION exparray SCHEMA home", $moved);
like(outcome($moved, qq{
    BEGIN ISOLATION LEVEL REPEATABLE READ;
    SELECT dblink_exec('host=@{[ $node->host ]} port=@{[ $node->port ]} dbname=$moved', \$\$
        SET ROLE keeper; DROP EXTENSION exparray; CREATE EXTENSION exparray SCHEMA public;
        CREATE FUNCTION home.exparray_types() RETURNS TABLE (type regtype) $never\$\$);
    $as_keeper CREATE EXTENSION exparray_compat}),
    qr/ERROR:  40001/, 'a script does not go by an old snapshot');

done_testing();
