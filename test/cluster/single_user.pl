# In single-user mode, as in a script that prepares an image, a new cluster gives OIDs below 16384.
use strict;
use warnings;

use Fixture qw(sql);
use IPC::Run qw(run);
use PostgreSQL::Test::Cluster;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('prepared');
$node->init;
my $script = <<'END';
CREATE EXTENSION exparray;
SELECT exparray_create_type('exparray_int8', 'grid'), exparray_create_type('grid', 'cube'), expmap_create_type('text', 'grid', 'grids');
END
my $errors;
ok(run([ qw(postgres --single -c exit_on_error=on -D), $node->data_dir, 'postgres' ], '<', \$script, '>', \my $output, '2>', \$errors),
    'the extension is installed, and types are declared') or diag($errors);

$node->start;
is(sql($node, q{SELECT 'expmap_text_int8'::regtype::oid < 16384}), 't', 'our types have such OIDs');
is( sql($node, q{DO $$DECLARE m grids_ref := 'session:m'; BEGIN m['a'][1][2] := 3; END$$;
                 SELECT ('session:m'::grids_ref)['a'][1][2], ('{"k": 4}'::expmap_text_int8)['k']}),
    '3|4', 'and work as any others do');

done_testing();
