# Moving data between built-in arrays and exparrays: ALTER COLUMN, and COPY files.
use strict;
use warnings;

use Fixture qw(start_node sql load_fixture element_types differences);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');
load_fixture($node);
my @types = element_types($node);
my $directory = PostgreSQL::Test::Utils::tempdir();

# Runs the statements for each element type, which takes the place of <T>.
sub for_each_type {
    my ($statements) = @_;
    return sql($node, join "\n", map { $statements =~ s/<T>/$_/gr } @types);
}

for_each_type('CREATE TABLE altered_<T> AS TABLE builtin_<T>;');
for my $type ('exparray_<T>', '<T>[]') {
    for_each_type("ALTER TABLE altered_<T> ALTER COLUMN a TYPE $type;");
    is(differences($node, 'altered'), '', "ALTER COLUMN to $type keeps the values");
}

sql($node, q{CREATE TABLE post (tags text[] DEFAULT '{new}');
             CREATE INDEX post_gin ON post USING gin (tags);
             INSERT INTO post VALUES ('{a,b}')});
for my $type ('exparray_text', 'text[]') {
    my $select = q{SELECT tags FROM post WHERE tags @> '{new}'};
    like(
        sql($node, "ALTER TABLE post ALTER COLUMN tags TYPE $type; SET enable_seqscan = off;
                    BEGIN; INSERT INTO post DEFAULT VALUES; EXPLAIN $select; $select; ROLLBACK"),
        qr/post_gin.*\n\{new\}\z/s,
        "the default and the index follow to $type");
}

sql($node, q{INSERT INTO post VALUES ('{{a},{b}}')});
my (undef, undef, $error) =
  $node->psql('postgres', 'ALTER TABLE post ALTER COLUMN tags TYPE exparray_text');
like($error, qr/ERROR: .*dimension/, 'a value of two dimensions stops the change');

for my $format (qw(binary csv text)) {
    for my $way ([qw(builtin ours)], [qw(ours builtin)]) {
        my ($from, $to) = @$way;
        my $file = "'$directory/${from}_<T>' (FORMAT $format)";
        for_each_type("COPY ${from}_<T> TO $file;
                       CREATE TABLE ${format}_${to}_<T> (LIKE ${to}_<T>);
                       COPY ${format}_${to}_<T> FROM $file;");
        is(differences($node, "${format}_$to"), '', "$format COPY from $from to $to");
    }
    my @unequal =
      grep { slurp_file("$directory/ours_$_") ne slurp_file("$directory/builtin_$_") } @types;
    is("@unequal", '', "the $format files are the same, byte for byte");
}

done_testing();
