#!/usr/bin/perl
# The demo finds shortest ladders, and treats whatever it is given as a word.
use strict;
use warnings;

use File::Temp qw(tempdir);
use Test::More;

sub output_of {
    my @command = @_;
    open my $pipe, '-|', @command or die "cannot run @command: $!";
    my $output = do { local $/ = undef; <$pipe> };
    close $pipe or die "@command failed";
    return $output;
}

sub is_ladder {
    my ($output, $from, $to, $steps) = @_;
    my ($ladder) = $output =~ /\A($from -> .* -> $to) \($steps steps\)$/m;
    ok($ladder, "$from to $to takes $steps steps") or return diag($output);
    my @rungs = split / -> /, $ladder;
    my @changes = map { ($rungs[ $_ - 1 ] ^ $rungs[$_]) =~ tr/\0//c } 1 .. $#rungs;
    return is_deeply(\@changes, [ (1) x $steps ], 'each step replaces one letter');
}

plan skip_all => 'too slow under Valgrind' if $ENV{EXPARRAY_TEST_SLOW};

my $output = output_of('demo/run');
is_ladder($output, 'cold', 'warm', 4);
is(scalar(() = $output =~ /^  .* \d+\.\d ms$/mg), 3, 'three ways are timed');

# The graph stays in this database, so further questions need not load it again.
sub ladder {
    my ($from, $to) = @_;
    return output_of('psql', '-XAtc', "SELECT ladder('$from', '$to')");
}

is_ladder(ladder('black', 'white'), 'black', 'white', 8);
is(ladder('cold', 'cold'), "cold (0 steps)\n", 'a word is its own ladder');
is(ladder('cold', 'cord'), "cold -> cord (1 step)\n", 'neighbours');
is(ladder('cold', 'white'), qq{No ladder leads from "cold" to "white".\n}, 'no ladder');
is(ladder('cold', 'Boston'), qq{"Boston" is not in the word list.\n}, 'only a to z');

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
