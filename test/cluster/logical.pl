# Logical replication, in text and in binary mode.
use strict;
use warnings;

use Fixture qw(start_node sql load_fixture element_types differences check_fixture);
use Test::More;

my $publisher = start_node('publisher', allows_streaming => 'logical');
load_fixture($publisher);
sql($publisher, 'ALTER TABLE ours_text REPLICA IDENTITY FULL;
                 CREATE TABLE to_ours (a int8[]); CREATE TABLE to_builtin (a exparray_int8);
                 CREATE PUBLICATION everything FOR ALL TABLES');

my $subscriber = start_node('subscriber');
sql($subscriber, q{ALTER SYSTEM SET wal_retrieve_retry_interval = '10ms'; SELECT pg_reload_conf();
                   CREATE TABLE takes_an_oid ()});
load_fixture($subscriber);
sql($subscriber, 'CREATE TABLE to_ours (a exparray_int8); CREATE TABLE to_builtin (a int8[])');

my @tables = map { ("ours_$_", "builtin_$_") } element_types($publisher);
my $all = join ', ', @tables, qw(element nested indexed hashed to_ours to_builtin);
my $connection = $publisher->connstr . ' dbname=postgres';
my $contents = join '',
  map { "SELECT md5(string_agg(t::text, '' ORDER BY id)) FROM $_ AS t;" } @tables;

# The last UPDATE leaves the out-of-line value unchanged, so that it is not sent.
my $changes = join '', map {
    "INSERT INTO $_ SELECT id + 10, a FROM $_ WHERE id < 10;
     UPDATE $_ SET a[0] = a[1] WHERE id IN (12, 14);
     DELETE FROM $_ WHERE id = 13;
     UPDATE $_ SET id = id + (SELECT max(id) FROM $_) WHERE id BETWEEN 10 AND 19;"
} @tables;

for my $binary (qw(false true)) {
    sql($subscriber, "TRUNCATE $all;
                      CREATE SUBSCRIPTION sub CONNECTION '$connection' PUBLICATION everything
                      WITH (binary = $binary)");
    $subscriber->wait_for_subscription_sync($publisher, 'sub');
    check_fixture($subscriber, "binary = $binary: the initial copy");

    sql($publisher, "$changes TRUNCATE to_ours, to_builtin;
                     INSERT INTO to_ours VALUES ('[0:1]={1,NULL}');
                     INSERT INTO to_builtin VALUES ('[0:1]={2,NULL}')");
    $publisher->wait_for_catchup('sub');

    is(sql($subscriber, $contents), sql($publisher, $contents), "binary = $binary: changes arrive");
    is(differences($subscriber, 'ours'), '', "binary = $binary: as they do for built-in arrays");
    is(sql($subscriber, 'TABLE to_ours; TABLE to_builtin'),
        "[0:1]={1,NULL}\n[0:1]={2,NULL}", "binary = $binary: either type replicates to the other");
    sql($subscriber, 'DROP SUBSCRIPTION sub');
}

done_testing();
