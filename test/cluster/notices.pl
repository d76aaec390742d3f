# exparray.report_copies tells a user nothing about data that they could not read. Each case has
# sessions of its own, since the library is often loaded in the middle of the first statement.
use strict;
use warnings;

use Fixture qw(start_node sql);
use Test::More;

my $node = start_node('notices');
sql($node, <<'END');
CREATE EXTENSION exparray;
CREATE ROLE keeper;
CREATE ROLE app;
CREATE ROLE admin SUPERUSER;
GRANT CREATE ON SCHEMA public TO keeper, app;
CREATE SCHEMA closed AUTHORIZATION keeper;

SET ROLE app;
CREATE FUNCTION copy_of(size int4) RETURNS int4 LANGUAGE plpgsql
AS 'BEGIN RETURN cardinality(exparray_fill(0::int2, size)::int2[]); END';
CREATE FUNCTION own_definer(size int4) RETURNS int4 LANGUAGE sql SECURITY DEFINER RETURN copy_of(size);
CREATE TABLE own AS SELECT 5000 AS size;

SET ROLE keeper;
CREATE TABLE secret AS SELECT 1 AS id, 73519 AS salary;
CREATE TABLE closed.granted AS TABLE secret;
CREATE TABLE open AS TABLE secret;
CREATE TABLE by_row AS TABLE secret;
ALTER TABLE by_row ENABLE ROW LEVEL SECURITY;
CREATE POLICY nothing ON by_row USING (pg_backend_pid() + id + id + id + id + id + id + id + id + id = 0);
CREATE TABLE parted (LIKE secret) PARTITION BY LIST (id);
CREATE TABLE part PARTITION OF parted DEFAULT;
INSERT INTO parted TABLE secret;
CREATE TABLE by_column AS TABLE secret;
CREATE TABLE checked (LIKE secret, CHECK (copy_of(salary) > 0));
INSERT INTO checked TABLE secret;
CREATE FUNCTION copy_salary() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM copy_of(NEW.salary); RETURN NEW; END';
CREATE TRIGGER copy BEFORE UPDATE ON by_column FOR EACH ROW EXECUTE FUNCTION copy_salary();
CREATE TABLE deferring AS TABLE secret;
CREATE CONSTRAINT TRIGGER copy AFTER UPDATE ON deferring INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION copy_salary();

CREATE VIEW sign AS SELECT copy_of(salary) > 0 AS is_positive FROM secret;
CREATE VIEW closed_sign AS SELECT copy_of(salary) > 0 AS is_positive FROM closed.granted;
CREATE VIEW open_sign AS SELECT copy_of(salary) > 0 AS is_positive FROM open;
CREATE VIEW barrier WITH (security_barrier) AS
SELECT * FROM secret WHERE pg_backend_pid() + id + id + id + id + id + id + id + id + id = 0;
CREATE FUNCTION definer() RETURNS bool LANGUAGE plpgsql SECURITY DEFINER AS 'BEGIN RETURN copy_of(73519) > 0; END';
CREATE FUNCTION opened() RETURNS refcursor LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    size int4 := (SELECT salary FROM secret);
    rows refcursor := 'rows';
BEGIN
    OPEN rows FOR SELECT copy_of(size) > 0;
    RETURN rows;
END $$;

GRANT SELECT ON closed.granted, open, by_row, parted, sign, closed_sign, open_sign, barrier TO app;
GRANT SELECT (id), UPDATE (id) ON by_column, checked, deferring TO app;
END

# The notices of a new session, in which the library may have been loaded beforehand.
sub notices {
    my ($role, $is_loaded, $statements) = @_;
    my $load = $is_loaded ? "LOAD 'exparray';" : '';
    my (undef, undef, $notices) = $node->psql('postgres',
        "$load SET SESSION AUTHORIZATION $role; SET exparray.report_copies = 0; $statements", on_error_die => 1);
    return $notices;
}

# A slice counts as leakproof, and so is taken before the policy or the barrier is tested.
my $slice = q{(ARRAY[(:'zeros'::exparray_int2)[1:salary]])[2] IS NOT NULL};
my $zeros = q{SELECT array_fill(0, ARRAY[100000]) AS zeros \gset} . "\n";
my $parallel = q{SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0;
                 SET parallel_leader_participation = off;};

# The salary is (bytes - 24) / 2. Its keeper gets the notice, which shows that each case does copy.
my %hidden = (
    'row security' => "$zeros SELECT FROM by_row WHERE $slice",
    'row security, in parallel' => "$zeros $parallel SELECT FROM by_row WHERE $slice",
    'row security, in a loop' => q{DO $$ DECLARE a exparray_int2 := exparray_fill(0::int2, 100000); r record; BEGIN a[1] := 0;
                                   FOR r IN SELECT FROM by_row WHERE (ARRAY[a[1:salary]])[2] IS NOT NULL LOOP END LOOP; END $$},
    'a security barrier' => "$zeros SELECT FROM barrier WHERE $slice",
    'a view' => 'TABLE sign',
    'a view in a function' => q{DO $$ BEGIN PERFORM * FROM sign; END $$},
    'a view of a closed schema' => 'TABLE closed_sign',
    'a view, with the setting turned on by the query' =>
        q{RESET exparray.report_copies; SELECT set_config('exparray.report_copies', '0', true), (TABLE sign)},
    'a check of a column' => 'UPDATE checked SET id = 1',
    'a trigger' => 'UPDATE by_column SET id = 1',
    'a deferred trigger' => 'BEGIN; UPDATE deferring SET id = 1; COMMIT',
    'a deferred trigger in a block' => q{DO $$ BEGIN UPDATE deferring SET id = 1; SET CONSTRAINTS ALL IMMEDIATE; END $$},
    'a definer' => 'SELECT definer()',
    "a definer's cursor" => 'BEGIN; SELECT opened(); FETCH rows; COMMIT',
    "a definer's cursor in a block" => q{DO $$ DECLARE c refcursor := opened(); r record; BEGIN FETCH c INTO r; END $$});

my %own = (
    'a function' => 'SELECT copy_of(5000)',
    'a definer' => 'SELECT own_definer(5000)',
    'a table' => 'SELECT copy_of(size) FROM own',
    'an update' => 'UPDATE own SET size = copy_of(size)',
    'a cursor' => 'BEGIN; DECLARE rows CURSOR FOR SELECT copy_of(size) FROM own; FETCH rows; COMMIT',
    'a view of what it can read' => 'TABLE open_sign',
    'a partitioned table' => 'SELECT copy_of(salary) FROM parted');

for my $is_loaded (0, 1) {
    my $when = $is_loaded ? 'later' : 'in the first statement';

    for my $case (sort keys %hidden) {
        like(notices($case =~ /parallel/ ? 'admin' : 'keeper', $is_loaded, $hidden{$case}), qr/ 147062 bytes/,
            "$case, $when: there is a copy");
        unlike(notices('app', $is_loaded, $hidden{$case}), qr/ 147062 bytes/, "$case, $when: it is not told");
    }
    like(notices('app', $is_loaded, $own{$_}), qr/copied an exparray/, "the user's own code, $when: $_") for sort keys %own;
}

is(notices('admin', 1, 'SELECT definer()'), '', "no role gets a notice from another's definer");

like(notices('app', 1, q{DO $$ DECLARE r record; BEGIN
                             PERFORM FROM by_row;
                             PERFORM definer();
                             FOR r IN TABLE sign LOOP PERFORM copy_of(5000); END LOOP;
                         END $$}),
    qr/\A[^\n]* copied an exparray of 10024 bytes(?!.*NOTICE)/s,
    'own code between hidden reads is reported, and as its first copy');

done_testing();
