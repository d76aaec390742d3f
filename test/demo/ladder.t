#!/usr/bin/perl
# The demo finds shortest ladders in every way, bounds the slow ways, and treats whatever it is given
# as a word.
use strict;
use warnings;

use File::Temp qw(tempdir);
use IPC::Run qw(run);
use Test::More;

local $ENV{PGOPTIONS} = '-c statement_timeout=120s';
my @psql = qw(psql -XAtq -v ON_ERROR_STOP=1);

sub output_of {
    my @command = @_;
    run(\@command, '<', \undef, '>', \my $output) or die "@command failed";
    return $output;
}

sub query {
    my ($sql) = @_;
    return output_of(@psql, '-c', $sql) =~ s/\n\z//r;
}

my %is_word;

sub is_ladder {
    my ($ladder, $from, $to, $steps, $name) = @_;
    my @rungs = split / -> /, $ladder // '';
    my @changes = map { ($rungs[ $_ - 1 ] ^ $rungs[$_]) =~ tr/\0//c } 1 .. $#rungs;
    my @unknown = grep { !$is_word{$_} } @rungs;
    return is_deeply(
        { ends => [ @rungs[ 0, -1 ] ], changes => \@changes, unknown => \@unknown },
        { ends => [ $from, $to ], changes => [ (1) x $steps ], unknown => [] },
        "$name: $from to $to in $steps steps");
}

plan skip_all => 'too slow under Valgrind' if $ENV{EXPARRAY_TEST_SLOW};

my $output = output_of('demo/run');
%is_word = map { $_ => 1 } split /\n/, query('TABLE word');
is_ladder(scalar(($output =~ /\A(.*) \(4 steps\)$/m)[0]), 'cold', 'warm', 4, 'the demo');
is(scalar(() = $output =~ /^  .*( \d+\.\d ms +\d+\.\d\dx|stopped at the time limit)$/mg),
    6, 'six ways are reported');
like($output, qr/a turn is stopped after 4s/, 'the time limit is stated');

# The words and functions stay in this database, so further questions need not load them again.
sub ladder {
    my ($function, $from, $to) = @_;
    return query("SELECT coalesce(array_to_string($function('$from', '$to'), ' -> '), 'none')");
}

is_ladder(ladder('ladder', 'black', 'white'), 'black', 'white', 8, 'ladder');
for my $function ('ladder', map { "ladder_with_$_" } qw(arrays jsonb table numbers)) {
    is_ladder(ladder($function, @{$_}[ 0, 1 ]), @{$_}, $function)
      for [ 'cold', 'cold', 0 ], [ 'cold', 'cord', 1 ], [ 'cat', 'dog', 3 ], [ 'cold', 'warm', 4 ];
    is(ladder($function, 'ugly', 'cold'), 'none', "$function: a word without neighbours");
    is(ladder($function, 'cat', 'ebb'), 'none', "$function: a search that runs out of words");
}
is(query(q{SELECT proname FROM pg_proc WHERE proname ~ '^ladder' AND prosrc ~ 'exparray'}),
    'ladder', 'the other ways do not use the extension');

# Returns what the last part of the demo prints, errors included.
sub show {
    my ($from, $to, $time_limit) = @_;
    my @variables = map { ('-v', $_) } "from=$from", "to=$to", 'time_limit=' . ($time_limit // '60s');
    run([ @psql, @variables, '-f', 'demo/show.sql' ], '<', \undef, '>&', \my $printed);
    return $printed;
}

like(show('cold', 'cold'), qr/\Acold \(0 steps\)\n.*agrees/s, 'a word is its own ladder');
like(show('cold', 'cord'), qr/\Acold -> cord \(1 step\)\n.*agrees/s, 'neighbours');
like(show('ugly', 'cold'), qr/\ANo ladder leads from "ugly" to "cold"\.\n.*agrees/s, 'no ladder');
is(show('cold', 'white'), qq{No ladder leads from "cold" to "white": they differ in length.\n},
    'unequal lengths');
is(show('cold', 'Boston'), qq{"Boston" is not in the word list.\n}, 'only a to z');
is(show('qqqq', 'zzzz'), qq{"qqqq" is not in the word list.\n}, 'the first unknown word is named');

query(q{DELETE FROM turn; DELETE FROM way WHERE place > 1});
query(q{INSERT INTO way VALUES (2, 'stand-in', 'SELECT ARRAY[$1, $2] FROM pg_sleep(3600)')});
like(show('cold', 'cord', '2s'), qr/^  stand-in +stopped at the time limit$/m,
    'a way that never ends is stopped');
is(query('SELECT count(*) FROM turn WHERE place = 2'), 1, 'and gets no second turn');

for my $wrong ('ARRAY[$1, $1, $2]', 'NULL::text[]') {
    query("UPDATE way SET query = 'SELECT $wrong' WHERE place = 2");
    like(show('cold', 'cord'), qr/ERROR:  "stand-in" found a ladder of another length/,
        "the answer $wrong is refused");
}

# Through make, the shell and psql. Stand-ins for the tools save building a second cluster.
my $top = tempdir(CLEANUP => 1);
system(<<"END") == 0 or die 'cannot make the stand-ins';
mkdir $top/tools && cp -R demo $top &&
printf '#!/bin/sh\\n' >$top/tools/need &&
printf '#!/bin/sh\\nexec tools/with-database template0 "\$\@"\\n' >$top/tools/with-cluster &&
chmod +x $top/tools/*
END
my $odd = qq{it's "a" \$(info make) `echo sh` \\echo :to %s \xff};
like(
    output_of('make', '-s', 'demo', "top=$top/", "FROM=$odd"),
    qr/\A"\Q$odd\E" is not in the word list\.$/m,
    'an odd word stays text');

done_testing();
