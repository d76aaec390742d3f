# Runs the lines of docs/clients.md with each client in EXPARRAY_CLIENTS. They become a module
# "manual", which the client's program in this directory imports before it makes its own checks.
use strict;
use warnings;

use File::Copy qw(copy);
use Fixture qw(new_node sql);
use IPC::Run qw(run);
use PostgreSQL::Test::Utils;
use Test::More;

my @wanted = split ' ', $ENV{EXPARRAY_CLIENTS} // '' or die "run this through make test-clients\n";

# JDBC has no Unix sockets. On loopback, only a user without privileges may log in.
my $node = new_node('main');
$node->append_conf('postgresql.conf', "listen_addresses = '127.0.0.1'");
unlink $node->data_dir . '/pg_hba.conf';
$node->append_conf('pg_hba.conf', "local all all trust\nhost all client 127.0.0.1/32 password");
$node->start;

my $port = $node->port;
my $password = sql($node, 'SELECT gen_random_uuid()');
sql($node, "CREATE EXTENSION exparray SCHEMA pg_catalog; CREATE USER client PASSWORD '$password';
            GRANT CREATE ON SCHEMA public TO client");

my $manual = slurp_file('docs/clients.md');
my ($series, $tally) = $manual =~ /^```sql\n(.*?)^```/msg;

# How the server must see the lists that each program writes to the table "awkward".
my $awkward = <<'END';
0|
1|{}
2|{NULL}
3|{"NULL"}
4|{"","null",NULL,"a \"b\", {c}\\",it's,ż," %s ",[1]}
END

sub indented {
    my ($lines) = @_;
    return $lines =~ s/^/    /mgr;
}

# "module" surrounds the code blocks under "heading" with what the manual takes for granted.
# "maps" is the language of its block in the section on maps.
my %clients = (
    psycopg => {
        heading => 'psycopg 3',
        maps    => 'python',
        module  => sub { "import psycopg\nconn = psycopg.connect(autocommit=True)\n$_[0]" },
    },
    psycopg2 => {
        heading => 'psycopg2',
        module  => sub { "import psycopg2\nconn = psycopg2.connect('')\n$_[0]conn.commit()\n" },
    },
    asyncpg => {
        heading => 'asyncpg',
        module  => sub { "async def run(conn):\n" . indented($_[0]) },
    },
    sqlalchemy => {
        heading => 'SQLAlchemy',
        module  => sub {
            "import sqlalchemy\nengine = sqlalchemy.create_engine('postgresql+psycopg2://')\n$_[0]";
        },
    },
    django => {
        heading => 'Django',
        table   => 'manual_chart',
        module  => sub { "$_[0]def run():\n" . indented($_[1]) },
        file    => 'manual/models.py',
    },
    pg => {
        heading  => 'node-postgres',
        maps     => 'js',
        language => 'mjs',
        module   => sub {
            "import { Client } from 'pg';\nexport const conn = new Client();\n"
              . "await conn.connect();\n$_[0]";
        },
    },
    postgres => {
        heading  => 'postgres.js',
        language => 'mjs',
        module => sub { "import postgres from 'postgres';\nexport const sql = postgres();\n$_[0]" },
    },
    jdbc => { heading => 'JDBC', language => 'java', module => \&jdbc_program });

# Java runs one source file, so this has the checks too.
sub jdbc_program {
    my ($lines) = @_;
    return <<"START" . <<'END';
import java.sql.*;
import java.util.*;

class Manual {
    public static void main(String[] args) throws SQLException {
        Connection conn = DriverManager.getConnection(
            "jdbc:postgresql://127.0.0.1:$port/postgres", "client", "$password");
        $lines
START
        String[][] awkward = {null, {}, {null}, {"NULL"},
            {"", "null", null, "a \"b\", {c}\\", "it's", "\u017c", " %s ", "[1]"}};
        PreparedStatement write = conn.prepareStatement("INSERT INTO awkward VALUES (?, ?)");
        PreparedStatement read = conn.prepareStatement("SELECT words FROM awkward WHERE id = ?");
        for (int id = 0; id < awkward.length; id++) {
            write.setInt(1, id);
            write.setArray(2, awkward[id] == null ? null : conn.createArrayOf("text", awkward[id]));
            write.executeUpdate();
        }
        // The driver prepares a statement on the server at its fifth run, and may then use binary.
        for (int run = 0; run < 2 * awkward.length; run++) {
            int id = run % awkward.length;
            read.setInt(1, id);
            ResultSet result = read.executeQuery();
            result.next();
            Array got = result.getArray(1);
            boolean same = Arrays.equals(got == null ? null : (String[]) got.getArray(), awkward[id]);
            System.out.println((same ? "ok" : "not ok") + ": awkward list " + id);
        }
    }
}
END
}

sub section {
    my ($heading) = @_;
    return $manual =~ /^## \Q$heading\E\n(.*?)(?=^## |\z)/ms ? $1 : die "no section $heading\n";
}

sub test_client {
    my ($name) = @_;
    my $client = $clients{$name};
    my $language = $client->{language} // 'py';
    my @blocks = section($client->{heading}) =~ /^```\w+\n(.*?)^```/msg;
    $blocks[-1] .= join '', section('Maps') =~ /^```$client->{maps}\n(.*?)^```/ms if $client->{maps};
    my @promised = $blocks[-1] =~ m{ (?:\#|//) ([\[\{].*[\]\}])$}mg or die "$name prints nothing\n";

    my $directory = PostgreSQL::Test::Utils::tempdir();
    my $file = $client->{file} // "manual.$language";
    mkdir "$directory/$1" if $file =~ m{(.*)/};
    append_to_file("$directory/$file", $client->{module}->(@blocks));
    copy($_, $directory) or die "$_: $!\n" for glob "test/clients/*.$language";
    symlink $ENV{"EXPARRAY_MODULES_$name"}, "$directory/node_modules" if $language eq 'mjs';

    sql($node, "DROP OWNED BY client; GRANT CREATE ON SCHEMA public TO client; SET ROLE client;
                $series CREATE TABLE awkward (id int4 PRIMARY KEY, words exparray_text)");
    sql($node, "SET ROLE client; $tally") if $client->{maps};

    my %commands = (
        py   => [ $ENV{EXPARRAY_PYTHON}, '-B', "$directory/with_$name.py" ],
        mjs  => [ 'node', "$directory/with_$name.mjs" ],
        java => [ qw(java -cp /usr/share/java/postgresql.jar), "$directory/$file" ]);
    my ($output, $errors);
    {
        local @ENV{qw(PGHOST PGPORT PGUSER PGPASSWORD PGDATABASE)} =
          ('127.0.0.1', $port, 'client', $password, 'postgres');
        ok(run($commands{$language}, '>', \$output, '2>', \$errors, IPC::Run::timeout(300)),
            'runs to its end');
    }
    is($errors, '', 'without a warning');

    my @checks = split /\n/, $output;
    is_deeply([ splice @checks, 0, scalar @promised ], \@promised, 'the manual receives what it says');
    is(sql($node, 'SELECT points FROM ' . ($client->{table} // 'series')),
        '{1,NULL,3}', 'the manual sends a list');
    is(sql($node, 'TABLE awkward ORDER BY id') . "\n", $awkward, 'awkward lists are sent');
    cmp_ok(scalar @checks, '>=', 5, 'the program makes its checks');
    like($_, qr/^ok: /, s/^ok: //r) for @checks;
    return;
}

for my $name (@wanted) {
    subtest $name => sub { test_client($name) };
}

done_testing();
