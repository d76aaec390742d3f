#!/usr/bin/env perl
# Holds each row of the table in "Spellings that copy" true, and the text around it, by the notices of a loop of 150 turns.
use strict;
use warnings;

use IPC::Run qw(run);
use Test::More;

my $setup = <<'END';
CREATE EXTENSION exparray;
SELECT exparray_create_type('exparray_int8', 'lists'), exparray_create_type('exparray_text', 'pages');
SELECT expmap_create_type('int8', 'exparray_int8', 'groups');
SELECT expmap_create_type('int8', 'expmap_int8_int8', 'books'), exparray_create_type('lists', 'cubes');
CREATE FUNCTION f(m expmap_int8_int8, k int8) RETURNS expmap_int8_int8 LANGUAGE plpgsql
AS 'BEGIN m := expmap_delete(m, k); m[-k] := expmap_first_key(m); RETURN m; END';
CREATE TYPE holder AS (items exparray_int8);
CREATE TYPE reference_holder AS (items exparray_int8_ref);
CREATE PROCEDURE p(INOUT q exparray_int8_ref) LANGUAGE plpgsql AS 'BEGIN q[1] := 1; END';
CREATE TABLE t AS SELECT generate_series(1, 1000)::int8 AS id;
CREATE INDEX ON t (id);
CREATE TABLE series (a exparray_int8(packed));
ANALYZE t;
CREATE PROCEDURE p(INOUT a exparray_int8) LANGUAGE plpgsql AS 'BEGIN a[1] := 1; END';
CREATE FUNCTION f(a exparray_int8) RETURNS exparray_int8 LANGUAGE plpgsql AS 'BEGIN a[1] := 1; RETURN a; END';
CREATE FUNCTION f(g lists) RETURNS lists LANGUAGE plpgsql AS 'BEGIN g[1][1] := 1; RETURN g; END';
CREATE FUNCTION pair(INOUT a exparray_int8, OUT x int8) LANGUAGE plpgsql AS 'BEGIN a[1] := 1; END';
CREATE FUNCTION is_in(a exparray_int8, x int8) RETURNS bool LANGUAGE plpgsql STABLE
AS 'BEGIN RETURN x = ANY (a::int8[]); END';
CREATE FUNCTION is_in_sql(a exparray_int8, x int8) RETURNS bool LANGUAGE sql RETURN exparray_has(a, x);
CREATE DOMAIN checked AS exparray_int8 CHECK (is_in(VALUE, 0) IS NOT NULL OR VALUE IS NULL);
CREATE DOMAIN unchecked AS exparray_int8 CHECK (cardinality(VALUE) > 0);
CREATE FUNCTION step(a exparray_int8, x int8) RETURNS exparray_int8 LANGUAGE plpgsql
AS 'BEGIN a := coalesce(a, exparray_fill(x, 20000)); a := a || x; RETURN a; END';
CREATE AGGREGATE gather(int8) (SFUNC = step, STYPE = exparray_int8);
SET exparray.report_copies = '50kB';
SET plan_cache_mode = force_custom_plan;
END

# By the start of the row: loops that copy, and then the one that the row advises.
my %copying = (
    '`r.items[i] := x`' => [
        'r.items[i] := x', 'CALL p(a)', 'rec := pair(a)', 'PERFORM gather(id) FROM t WHERE id < 4',
        'named.items[:] := a; named.items[i] := x; CALL p(q); q[:] := q[2:] || x; PERFORM exparray_store(q, a)' ],
    '`EXECUTE ... USING a`' => [ q{EXECUTE 'SELECT $1[1]' USING a}, q{EXECUTE 'SELECT $1' USING a[i]} ],
    '`SELECT a \|\| x INTO a FROM' => [ 'SELECT a || x INTO a FROM t LIMIT 1', 'a := (SELECT a || x)', 'a := a || (SELECT x)' ],
    'A query that gives `a` to a function in SQL' => [
        'PERFORM FROM t WHERE is_in_sql(a, id) LIMIT 1',
        'PERFORM FROM t WHERE id = ANY (a::int8[]) LIMIT 1',
        'PERFORM FROM t WHERE is_in(a, id) LIMIT 1' ],
    'A cursor whose' => [
        'OPEN cur FOR SELECT a || id FROM t; CLOSE cur', 'FOR rec IN SELECT id FROM t LIMIT 1 LOOP b := a || rec.id; END LOOP' ],
    '`FOREACH' => [ 'FOREACH x IN ARRAY a::int8[] LOOP EXIT; END LOOP', 'x := a[cardinality(a)]' ],
    '`b := a`, an edit' => [ 'b := a; b[i] := x; x := exparray_min(a)', 'b := a; x := exparray_min(a); b[i] := x' ],
    'An assignment that has raised' => [
        'BEGIN a := a || 1 / (i - 1); EXCEPTION WHEN division_by_zero THEN END',
        'IF i > 1 THEN a := a || 1 / (i - 1); END IF' ],
    'An edit of a variable whose type is a domain' => [ 'd[i] := x', 'unchecked[i] := (SELECT x)', 'a[i] := x' ]);

my %rewritten = (
    '`b := a`' => [
        'b := a', 'DECLARE e exparray_int8 := a; BEGIN END',
        'c := a; a := b; b := c; a[i] := x', 'b := a; a[i] := x; a := b' ],
    '`q := m[k]`' => [ 'b := g[1]; b[i] := x; g[1] := b', 'b := by_key[1]; b := b || x; by_key[1] := b', 'book[2] := NULL; n := book[1]',
        'b := exparray_first(g)', 'g[2][i] := x; b := exparray_last(g)' ],
    '`a := CASE' => [
        'a := CASE WHEN i % 2 = 0 THEN a || x ELSE a END', q{b := coalesce(a, '{}'); a[i] := x} ],
    '`a[i] := (SELECT' => [
        'a[i] := (SELECT id FROM t WHERE id = i)', 'm[-i] := (SELECT m[i])', 'a := a || (SELECT max(id) FROM t)',
        'packed[i] := (SELECT x)', 'a := exparray_shift(a) || (SELECT a[1])' ],
    '`x = ANY' => [ 'IF x = ANY (a::int8[]) THEN a := a || x; END IF', 'is_found := i <> ALL (a::int8[])' ],
    '`a[i]`, `cardinality(a)`' => [
        'PERFORM FROM t WHERE id BETWEEN a[i] AND a[i] + 1',
        'PERFORM FROM t WHERE id IN (cardinality(a), array_upper(a, 1), exparray_lower(a))',
        'PERFORM FROM t WHERE id = g[1][i]' ],
    'The same in' => [
        'FOR rec IN SELECT * FROM t WHERE id = a[i] LOOP a := a || x; END LOOP',
        'OPEN cur FOR SELECT * FROM t WHERE id = cardinality(a); a[i] := x; CLOSE cur' ],
    '`WHERE f(a, id)`' => ['PERFORM FROM t WHERE id < 4 AND is_in(a, id)']);

my %constant = (
    '`b := exparray_swap' => [
        'b := exparray_swap(a, i, i + 1)', 'b := a || x', 'n := expmap_put(m, -i, x)', 'n := expmap_delete(m, i)',
        'b := exparray_swap(flat, i, i + 1)', 'b := flat || x', 'n := expmap_put(flat_map, -i, x)',
        'b := a || -i; is_found := exparray_has(a, -i)', 'a[i] := x; b[i] := x' ],
    'An edit of an inner array or map' => [
        'g[1 + i % 2][i] := x', 'g[1][i] := nullif(i % 2, 0)', 'g[1 + i % 2] := g[1 + i % 2] || x',
        'words[1][i] := i', 'words[1] := words[1] || nullif(i % 2, 0)::text',
        'book[1][-i] := x', 'book[1] := expmap_delete(book[1], i)', 'by_key[1] := by_key[1][2:]', 'cube[1][1][20000 + i] := x',
        'by_key[1][i:i + 1] := a[1:2]', 'by_key[1][i] := x; x := (expmap_keys(by_key))[1]',
        'g[1][i] := x; g := exparray_pop(exparray_append(g, g[2]))', 'g := f(g); g[1] := g[1] || x',
        q{by_key[1][i] := x; by_key := by_key || '{"3": [1]}'::groups} ]);

sub loop_of {
    my ($statements) = @_;
    return <<"END";
DO \$\$
DECLARE
    a exparray_int8 := exparray_fill(1::int8, 20000); b exparray_int8 := a || 1; c exparray_int8;
    flat exparray_int8 := (SELECT a); d checked := a[:]; unchecked unchecked := a[:]; r holder := ROW(a);
    g lists := array_fill(1, ARRAY[2, 20000]); h lists; words pages := array_fill('w'::text, ARRAY[2, 20000]);
    m expmap_int8_int8 := (SELECT expmap_agg(k, k) FROM generate_series(1, 9000) AS k); n expmap_int8_int8;
    flat_map expmap_int8_int8 := (SELECT m); by_key groups := expmap('{1,2}'::int8[], ARRAY[a, a]);
    packed series.a%TYPE := a[:]; book books := expmap('{1}'::int8[], ARRAY[m]); cube cubes := ARRAY[g];
    q exparray_int8_ref := exparray_new_ref(); named reference_holder := ROW(q);
    x int8 := 1; rec record; cur refcursor; is_found bool;
BEGIN
    a[1] := 1;
    m[1] := 1;
    FOR i IN 1 .. 150 LOOP $statements; END LOOP;
END \$\$;
END
}

my @checks;

sub expect {
    my ($copies, $setting, @loops) = @_;
    push @checks, map { { copies => $copies, setting => $setting, loop => $_ } } @loops;
    return;
}

for my $loops (map { $copying{$_} } sort keys %copying) {
    expect(1, 'on', @{$loops}[ 0 .. $#$loops - 1 ]);
    expect(0, 'on', $loops->[-1]);
}
expect(0, 'on', map { @{ $rewritten{$_} } } sort keys %rewritten);
expect(1, 'off', map { @{ $rewritten{$_} } } sort keys %rewritten);
expect(0, 'on', 'b := a; a[i] := x; b[i] := x', 'b := a; b[i] := x; c := a; c[i] := x', 'b := a || x; IF i % 9 = 0 THEN a := b; END IF',
    'n := expmap_put(m, -i, x); x := expmap_first_key(m) + m[i] + expmap_first_key(n); IF i % 9 = 0 THEN m := n; END IF');
expect(0, 'on', q{a := coalesce(a, '{}'); a[i] := x}, 'x := (f(exparray_swap(a, 1, 2)))[2] + (f(exparray_swap(a, 1, 3)))[3]');
expect(0, 'on', 'b := flat', q{flat := coalesce(flat, '{}')}, 'b := flat; flat[i] := x; flat := b');
expect(1, 'on', 'PERFORM FROM t WHERE id = ANY (flat::int8[]) LIMIT 1');
expect(0, 'on', 'packed[i] := x', 'packed := packed || x', 'packed := packed[2:]', 'packed := f(packed)',
    'packed := exparray_shift(packed); x := packed[1]', 'DECLARE e series.a%TYPE := packed; BEGIN END; packed[i] := x');
expect(0, 'on', 'n := book[1]', 'h := g; g[1][i] := x', 'h := f(g); h := NULL; g[1] := g[1] || x', 'h := f(g); g[1] := g[1] || x', 'is_found := x = ANY (g[1]::int8[])',
    'OPEN cur FOR SELECT * FROM t WHERE id = g[1][i]; g[1][i] := x; CLOSE cur');
expect(0, $_, map { @$_ } values %constant) for qw(on off);

expect(0, 'on', 'n := m; n := NULL; m[-i] := i', 'n := m; m := expmap_delete(m, i); m := n', 'm := f(m, i)', 'n := flat_map',
    'n := NULL; n := m; m[i] := m[i] + 1; x := n[i]', 'm := expmap_put(expmap_delete(m, i), -i, m[i])',
    'm := expmap_put(expmap_delete(m, expmap_first_key(m)), expmap_last_key(m) + 1, x)', 'by_key[3] := NULL; by_key[1] := by_key[1] || x',
    'm := expmap_delete(m, i, i + 1); n := m[i:i + 9]; n := expmap_take(m, ARRAY[i, 8000])', 'n := m[:]', 'n := book[1][i:i + 9]',
    'PERFORM expmap_entries(m) LIMIT 3', 'PERFORM FROM expmap_entries(m[i:i + 9])', 'by_key := by_key[1:2]; by_key[1] := by_key[1] || x',
    'm := m || expmap(ARRAY[i], ARRAY[i])', 'PERFORM FROM t WHERE id BETWEEN m[i] AND expmap_next_key(m, i)',
    'FOR rec IN SELECT * FROM t WHERE id = m[i] LOOP m[-i] := i; END LOOP', 'by_key[1] := by_key[1] || x; by_key[2][i] := x',
    'by_key[-i] := a[:1]; by_key[i % 2 + 1] := by_key[i % 2 + 1] || x; by_key := expmap_delete(by_key, -i)');
expect(1, 'off', 'n := m');

my $sql = $setup . join '',
  map { "\\warn LOOP\nSET exparray.rewrites = $_->{setting};\n" . loop_of($_->{loop}) } @checks;
$sql .= <<'END';
\warn LOOP
CREATE FUNCTION busy() RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    r holder := ROW('{1,2}');
BEGIN
    SET LOCAL exparray.report_copies = 0;
    FOR i IN 1 .. 100000 LOOP
        r.items[1] := i;
    END LOOP;
END $$;
SELECT busy();
\warn LOOP
RESET exparray.report_copies;
END
$sql .= loop_of('r.items[i] := x');

my ($output, $notices);
ok( run([ qw(tools/with-database template0 psql --no-psqlrc --quiet --set ON_ERROR_STOP=1) ],
        '<', \$sql, '>', \$output, '2>', \$notices),
    'the loops run') or diag(substr $notices, -1000);

my (undef, @notices) = split /^LOOP\n/m, $notices, -1;
for my $check (@checks) {
    is(shift(@notices) =~ /has copied an exparray 100 times/ ? 1 : 0,
        $check->{copies}, "copies with rewrites $check->{setting}: $check->{loop}");
}
is_deeply(
    [ $notices[0] =~ /NOTICE:  busy\(\) line 7 (copied|has copied an exparray \d+)/g ],
    [ 'copied', map { "has copied an exparray $_" } 100, 10_000 ],
    'a busy line is named, a few times');
like($notices[0], qr{HINT:.*Spellings that copy.*docs/porting\.md.*docs/references\.md}, 'the notice points to the manual');
is($notices[1], '', 'there are no notices by default');

open my $file, '<', 'docs/porting.md' or die "docs/porting.md: $!";
my $manual = do { local $/ = undef; <$file> };
close $file;
my ($rows) = $manual =~ /^\| Copies \|.*\n.*\n((?:\|.*\n)+)/m;
my @found = map { key_of($_, keys %copying) } split /\n/, $rows;
is_deeply([ sort @found ], [ sort keys %copying ], 'each row of the table has its loops');

sub key_of {
    my ($row, @keys) = @_;
    return (grep({ index($row, "| $_") == 0 } @keys), $row)[0];
}

done_testing();
