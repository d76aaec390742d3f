# A table that is hash-partitioned over two other clusters through postgres_fdw.
use strict;
use warnings;

use Fixture qw(start_node sql);
use Test::More;

my $install = 'CREATE SCHEMA ext; CREATE EXTENSION exparray SCHEMA ext;';
my $columns = '(key exparray_int4, n int8, numbers exparray_int8)';

my $hub = start_node('hub');
sql($hub, "$install CREATE EXTENSION postgres_fdw;
           CREATE TABLE spread $columns PARTITION BY HASH (key);
           ALTER DATABASE postgres SET enable_partitionwise_aggregate = on");

my @shards = map { start_node("shard_$_") } 0, 1;
for my $i (0, 1) {
    my ($host, $port) = ($shards[$i]->host, $shards[$i]->port);
    sql($shards[$i], "$install CREATE TABLE part $columns");
    sql($hub, "
        CREATE SERVER shard_$i FOREIGN DATA WRAPPER postgres_fdw
        OPTIONS (host '$host', port '$port', dbname 'postgres', extensions 'exparray');
        CREATE USER MAPPING FOR CURRENT_USER SERVER shard_$i;
        CREATE FOREIGN TABLE spread_$i PARTITION OF spread
        FOR VALUES WITH (MODULUS 2, REMAINDER $i) SERVER shard_$i OPTIONS (table_name 'part')");
}

sql($hub, "CREATE TABLE whole $columns;
           INSERT INTO whole
           SELECT ARRAY[n % 10], n, ARRAY[n % 7, NULL, n] FROM generate_series(1, 1000) AS n;
           INSERT INTO spread TABLE whole;
           ANALYZE spread, spread_0, spread_1");

my @counts = map { sql($_, 'SELECT count(*) FROM part') } @shards;
ok($counts[0] && $counts[1] && $counts[0] + $counts[1] == 1000, 'both shards hold rows');

# That many shards get a query with $pushed in it, and the answer is that from the local table.
sub is_pushed {
    my ($query, $pushed, $shards) = @_;
    my $plan = sql($hub, "EXPLAIN (VERBOSE, COSTS OFF) $query");
    my @remote = $plan =~ /Remote SQL: .*\Q$pushed\E/g;
    is(scalar @remote, $shards, "$shards shards get $pushed") or diag($plan);
    my $expected = sql($hub, $query =~ s/spread/whole/r) or die "no rows from $query";
    return is(sql($hub, $query), $expected, 'with the same answer');
}

my $where = 'SELECT n, numbers FROM spread WHERE %s ORDER BY n';
is_pushed(sprintf($where, q{numbers @> '{3,10}'}), 'OPERATOR(ext.@>)', 2);
is_pushed(sprintf($where, q{numbers && '{8,9}'}), 'OPERATOR(ext.&&)', 2);
is_pushed(sprintf($where, q{numbers < '{1}'}), 'OPERATOR(ext.<)', 2);
is_pushed(sprintf($where, q{numbers[3] = 5}), 'numbers[3]', 2);
is_pushed(sprintf($where, q{exparray_last(numbers || n) = 5}), 'ext.exparray_last(', 2);
is_pushed(sprintf($where, $_), 'ext.exparray_', 2)
  for 'numbers || n::int2 = numbers || n', '(key || ARRAY[n::int4])[2] = 5',
  '(n || key)[1] = 5', '(ARRAY[n] || key)[1] = 5';
is_pushed(sprintf($where, q{exparray_sum(numbers) = 10}), 'ext.exparray_sum(', 2);
is_pushed(sprintf($where, q{key = '{4}'}), 'OPERATOR(ext.=)', 1);

my $grouped = 'SELECT key, %s FROM spread GROUP BY key ORDER BY key';
is_pushed(sprintf($grouped, 'exparray_agg(n ORDER BY n)'), 'ext.exparray_agg(', 2);
is_pushed(sprintf($grouped, 'exparray_cat_agg(numbers ORDER BY n)'), 'ext.exparray_cat_agg(', 2);
is_pushed('UPDATE spread SET numbers = exparray_append(numbers, n) WHERE n = 5 RETURNING numbers',
    'ext.exparray_append(', 2);

sql($hub, "ALTER SERVER shard_$_ OPTIONS (DROP extensions)") for 0, 1;
is_pushed(sprintf($where, q{numbers @> '{3,10}'}), 'OPERATOR(ext.@>)', 0);

done_testing();
