# The archive's META.json has what version 1.0.0 of the PGXN specification requires, and agrees
# with the files beside it.
use strict;
use warnings;

use File::Basename qw(basename);
use IO::Uncompress::Unzip qw(unzip);
use JSON::PP qw(decode_json);
use Test::More;

my ($archive) = @ARGV;
my $directory = basename($archive, '.zip');

sub member {
    my ($name) = @_;
    unzip($archive => \my $content, Name => "$directory/$name") or return;
    return $content;
}

my $meta = decode_json(member('META.json'));

ok($meta->{$_}, "has $_") for qw(name abstract maintainer);
is($meta->{license}, 'postgresql', 'names a licence that PGXN knows');
is($meta->{'meta-spec'}{version}, '1.0.0', 'names the specification');
like($meta->{version}, qr/^\d+\.\d+\.\d+$/, 'the version is a semantic version');
is($directory, "$meta->{name}-$meta->{version}", 'the archive is named for both');
like(member('debian/changelog'), qr/^exparray \(\Q$meta->{version}\E\)/, 'the package agrees');

is($meta->{provides}{exparray}{version}, $meta->{version}, 'exparray has the same version');
for my $extension (qw(exparray exparray_compat)) {
    my $provided = $meta->{provides}{$extension};
    ok(member($provided->{$_}), "$extension: its $_ is in the archive") for qw(file docfile);

    my ($sql_version) = member("$extension.control") =~ /^default_version = '(.*)'/m;
    like($provided->{version}, qr/^\Q$sql_version\E\./, 'its control file agrees');
}

done_testing();
