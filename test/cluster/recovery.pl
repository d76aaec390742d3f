# What the write-ahead log carries: a streaming standby, and recovery after an immediate stop.
use strict;
use warnings;

use Fixture qw(start_node sql load_fixture element_types check_fixture);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $primary = start_node('primary', allows_streaming => 1);
$primary->append_conf('postgresql.conf', 'max_prepared_transactions = 1');
$primary->restart;
$primary->backup('empty');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'empty', has_streaming => 1);
$standby->start;

load_fixture($primary);
$primary->wait_for_catchup($standby);
check_fixture($standby, 'on the standby');

# A session that has read a stored value must see it change, although it wrote nothing itself.
my $reader = $standby->background_psql('postgres');
my $read = 'SELECT DISTINCT a[5 + 0 * n] FROM ours_int8, generate_series(1, 50) AS n WHERE id = 4';
is($reader->query_safe($read), '50000000095', 'the standby reads an element');
for my $case ([ 1, 'DELETE FROM' ], [ 2, 'TRUNCATE' ]) {
    my ($value, $clear) = @$case;
    sql($primary, "UPDATE builtin_int8 SET a[5] = $value WHERE id = 4;
                   $clear ours_int8; INSERT INTO ours_int8 TABLE builtin_int8");
    $primary->wait_for_catchup($standby);
    is($reader->query_safe($read), $value, "and sees it change after $clear");
}
is( $reader->query_safe(
        q{DO $$DECLARE q exparray_int8_ref := 'session:q'; BEGIN q[1] := 1; COMMIT; q[1] := 2; ROLLBACK; END$$;
          SELECT ('session:q'::exparray_int8_ref)[1]}),
    1,
    'a reference is written and rolled back on the standby');
$reader->quit;

for my $case ([ 'session', qr/cannot PREPARE a transaction that has written/ ], [ 'transaction', qr/^$/ ]) {
    my ($scope, $error) = @$case;
    my (undef, $left, $errors) = $primary->psql(
        'postgres', qq{BEGIN; SELECT FROM exparray_store('$scope:q'::exparray_int8_ref, '{1}');
                       PREPARE TRANSACTION 'p'; SELECT count(*) FROM exparray_refs()},
        on_error_stop => 0);
    like($errors, $error, "PREPARE after a write to a collection of the $scope");
    is($left, 0, 'which is gone afterwards');
}
sql($primary, q{ROLLBACK PREPARED 'p'});

# One edit commits and another does not. No checkpoint follows either.
my @tables = map { ("ours_$_", "builtin_$_") } element_types($primary);
sql($primary, join '', map { "UPDATE $_ SET a[0] = a[1] WHERE id IN (2, 4);" } @tables);
my $writer = $primary->background_psql('postgres');
$writer->query_safe('BEGIN; UPDATE ours_text SET a = a[2:]; DELETE FROM indexed');
sql($primary, 'SELECT pg_switch_wal()');
$primary->wait_for_catchup($standby);
$primary->stop('immediate');
$writer->quit;

$primary->start;
like(slurp_file($primary->logfile), qr/automatic recovery in progress/, 'the server recovers');
check_fixture($primary, 'after recovery');
is(sql($primary, 'SELECT exparray_lower(a) FROM ours_text WHERE id = 4'), 0, 'the edit survives');
$primary->stop;

$standby->promote;
check_fixture($standby, 'after promotion');
is(sql($standby, 'UPDATE ours_int4 SET a = a || 7 WHERE id = 4 RETURNING a[3001]'),
    7, 'the promoted standby edits');

done_testing();
