#!/usr/bin/env perl
# Runs edits, errors and cancels under pgbench. No transaction may leave an exparray context behind,
# and the backends' memory must stay level. EXPARRAY_SOAK_SECONDS makes it a long run.
use strict;
use warnings;

use IPC::Run qw(run start);
use Test::More;

my $is_slow = $ENV{EXPARRAY_TEST_SLOW};
my $seconds = $ENV{EXPARRAY_SOAK_SECONDS};
my $length = $seconds ? "--time=$seconds" : '--transactions=' . ($is_slow ? 16 : 1000);
my @psql = qw(psql --no-psqlrc --quiet --no-align --tuples-only --set ON_ERROR_STOP=1);

sub query {
    my ($sql) = @_;
    run([ @psql, '--command', $sql ], '>', \my $output) or die "failed: $sql";
    chomp $output;
    return $output;
}

run([ @psql, map { "--file=test/soak/$_.sql" } qw(work samples) ]) or die 'the setup failed';
query('CREATE TABLE finished ()');

my $canceller = start([ @psql, '--file=test/soak/canceller.sql' ]);
my $report;
{
    local $ENV{PGOPTIONS} = '-c jit=off -c statement_timeout=' . ($is_slow ? '30min' : '2min');
    my @pgbench = (qw(pgbench --no-vacuum --client=3 --protocol=prepared --random-seed=1), $length);
    ok(run([ @pgbench, '--file=test/soak/client.pgbench' ], '>&', \$report), 'pgbench finishes')
      or diag($report);
}
query('INSERT INTO finished DEFAULT VALUES');
ok($canceller->finish, 'so does the canceller');

note(query('SELECT count(*) FROM samples') . ' transactions');
for my $ending (qw(commits caught_errors aborts cancels)) {
    my $count = query("SELECT coalesce(pg_sequence_last_value('$ending'), 0)");
    cmp_ok($count, '>', 0, "there were $ending: $count");
}

cmp_ok(query('SELECT contexts_beside_a_live_value()'), '>', 0, 'a live value would be noticed');
is(query('SELECT max(contexts) FROM samples'), 0, 'no transaction leaves an exparray context');

SKIP: {
    skip 'too few transactions to fill the caches', 2 if $is_slow;
    note("backend|quarter|used|resident\n" . query('TABLE quarters ORDER BY backend, quarter'));
    my ($used, $resident) = split /\|/, query('TABLE growth');
    cmp_ok($used, '<', 32 * 1024, "the bytes used in contexts stay level: $used more");
    skip 'the resident size is unknown', 1 if $resident eq '';
    cmp_ok($resident, '<', 1024 * 1024, "the resident bytes stay level: $resident more");
}

done_testing();
