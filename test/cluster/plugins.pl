# PL/pgSQL has one slot for a plugin. Others must work beside ours, in whichever order they load.
use strict;
use warnings;

use Fixture qw(start_node sql);
use Test::More;

my $node = start_node('plugins');
sql($node, <<'END');
CREATE EXTENSION exparray;
CREATE FUNCTION made(n int) RETURNS exparray_int8 LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := exparray_fill(1::int8, 40000);
BEGIN
    a[1] := n;
    RETURN a;
END $$;
CREATE FUNCTION same(a exparray_int8) RETURNS exparray_int8 LANGUAGE plpgsql
AS 'BEGIN RETURN a; END';
END

my $shared = q{SELECT sum(exparray_sum(same(x)) + 0 * cardinality(made(99)))
               FROM (SELECT made(7) AS x, generate_series(1, 1)) AS s,
                    generate_series(1, 3 + 0 * cardinality(x));};
my $answer = 3 * 40006;

sub orders {
    my ($library) = @_;
    return (
        "$library first"       => "LOAD '$library'; LOAD 'exparray';",
        "$library second"      => "LOAD 'exparray'; LOAD '$library';",
        "$library after a use" => "DO 'BEGIN PERFORM made(1); END'; LOAD '$library';");
}

sub is_available {
    my ($name) = @_;
    return sql($node, "SELECT count(*) FROM pg_available_extensions WHERE name = '$name'");
}

# The tests' own plugins count the statements that they see. One passes events on, and one does not.
sql($node, 'CREATE EXTENSION probe');
for my $case ([ 'taken', 'false' ], [ 'chained', 'true' ], [ 'chained twice', 'true', 'true' ]) {
    my ($name, @chains) = @$case;
    my $load = join '', map { "DO 'BEGIN PERFORM probe_plug_in($_), made(1); END';" } @chains;
    my $counted = q{SELECT probe_statements() AS begun, probe_ended_statements() AS ended \gset
                    SELECT cardinality(same(made(1)));
                    SELECT probe_statements() - :begun, probe_ended_statements() - :ended};
    is(sql($node, "LOAD 'exparray'; $load $shared $counted"),
        join("\n", $answer, 40000, 5 * @chains . '|5'), "the slot is $name");
}

# The library is loaded by a function that has started already. Its variable is no fixed parameter.
sql($node, <<'END');
CREATE TABLE lists AS
SELECT k, (SELECT exparray_agg(1000 * k + i) FROM generate_series(1, 100) AS i) AS list
FROM generate_series(1, 6) AS k;
CREATE FUNCTION finds() RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int4;
    finds int := 0;
BEGIN
    FOR j IN 1..6 LOOP
        a := NULL;
        SELECT list INTO a FROM lists WHERE k = j;
        FOR i IN 1..100 LOOP
            finds := finds + exparray_has(a, 1000 * j + 100)::int;
        END LOOP;
    END LOOP;
    RETURN finds;
END $$;
END
for my $names ([qw(plpgsql renamed)], [qw(renamed plpgsql)]) {
    sql($node, "ALTER LANGUAGE $names->[0] RENAME TO $names->[1]");
    is(sql($node, 'SELECT finds()'), 600, "loading in a running function of $names->[1]");
}

SKIP: {
    skip 'plpgsql_check is not installed', 3 if !is_available('plpgsql_check');
    sql($node, 'CREATE EXTENSION plpgsql_check');
    my %orders = orders('plpgsql_check');
    my $profile = q{SELECT max(exec_stmts) FROM plpgsql_profiler_function_statements_tb('same')};
    for my $name (sort keys %orders) {
        is(sql($node, "$orders{$name} SET plpgsql_check.profiler = on; $shared $profile"),
            "$answer\n3", $name);
    }
}

# Each planner hook must run: ours to rewrite the query, and theirs to count its plan.
sql($node, 'CREATE EXTENSION pg_stat_statements');
my $checker = is_available('plpgsql_check') ? ', plpgsql_check' : '';
for my $libraries ("pg_stat_statements$checker, exparray", "exparray$checker, pg_stat_statements") {
    $node->append_conf('postgresql.conf', "shared_preload_libraries = '$libraries'");
    $node->restart;
    like(sql($node, <<'END'), qr/exparray_has.*^t\n1\z/ms, "preloading $libraries");
SET pg_stat_statements.track_planning = on;
SELECT pg_stat_statements_reset() \gset
PREPARE sought (exparray_int8) AS SELECT bool_or(k = ANY ($1::int8[])) FROM lists;
EXECUTE sought (made(2));
SELECT sum(plans) AS plans FROM pg_stat_statements WHERE query LIKE '%bool_or%' \gset
EXPLAIN (VERBOSE) EXECUTE sought (made(2));
EXECUTE sought (made(2));
SELECT :plans;
END
}

SKIP: {
    skip 'pldebugger is not installed', 3 if !is_available('pldbgapi');
    sql($node, 'CREATE EXTENSION pldbgapi');

    # It has to be preloaded. A global breakpoint then stops any session that reaches it.
    for my $libraries ('plugin_debugger', 'plugin_debugger, exparray', 'exparray, plugin_debugger') {
        $node->append_conf('postgresql.conf', "shared_preload_libraries = '$libraries'");
        $node->restart;
        is(debug_session(), "same\n$answer", "preloading $libraries");
    }
}

sub debug_session {
    my ($debugger_output, $target_output) = ('', '');
    my $timeout = IPC::Run::timeout($PostgreSQL::Test::Utils::timeout_default);
    my @psql = (qw(psql -XAtq -v ON_ERROR_STOP=1 -d), $node->connstr('postgres'));
    my $commands = q{
        SELECT pldbg_create_listener() AS session \gset
        SELECT pldbg_set_global_breakpoint(:session, 'same'::regproc, NULL, NULL) \gset
        SELECT pldbg_wait_for_target(:session) \gset
        SELECT func::regproc FROM pldbg_wait_for_breakpoint(:session);
    };
    my $debugger = IPC::Run::start(\@psql, '<', \$commands, '>', \$debugger_output, $timeout);
    $debugger->pump_nb while length $commands;
    $debugger->pump_nb;
    $node->poll_query_until('postgres',
        q{SELECT count(*) = 1 FROM pg_stat_activity WHERE query LIKE 'SELECT pldbg_wait_for_target%'})
      or die 'the debugger did not start';
    my $target = IPC::Run::start([ @psql, '-c', $shared ], '>', \$target_output, $timeout);
    $debugger->finish;
    $target->finish;
    return $debugger_output . $target_output =~ s/\n\z//r;
}

done_testing();
