#!/usr/bin/env perl
# Runs the SQL of each page of the manual in a database of its own, followed by test/docs/PAGE.sql
# if there is one. It must print what its "-- =>" comments say, and nothing else.
use strict;
use warnings;

use File::Basename qw(basename);
use IPC::Run qw(run);
use Test::More;

sub slurp {
    my ($path) = @_;
    open my $file, '<', $path or die "$path: $!";
    my $text = do { local $/ = undef; <$file> };
    close $file;
    return $text;
}

for my $page ('README.md', glob 'docs/*.md') {
    my $sql = join '', slurp($page) =~ /^```sql\n(.*?)^```/msg;
    next if $sql eq '';

    my $checks = 'test/docs/' . basename($page, '.md') . '.sql';
    $sql .= slurp($checks) if -f $checks;
    $sql = "CREATE EXTENSION exparray;\n$sql" if $sql !~ /^CREATE EXTENSION exparray\b/m;

    my @psql = qw(psql --no-psqlrc --quiet --no-align --tuples-only --set ON_ERROR_STOP=1);
    my $output;
    ok(run([ 'tools/with-database', 'template0', @psql ], '<', \$sql, '>&', \$output), "$page runs");
    is_deeply([ split /\n/, $output ], [ $sql =~ /-- => (.*)/g ], "$page prints what it says")
      or diag($output);
}

done_testing();
