# The manual's lines for psycopg, asyncpg and JDBC, followed by a round trip of more types.
use strict;
use warnings;

use Fixture qw(new_node sql);
use PostgreSQL::Test::Utils;
use Test::More;

# JDBC has no Unix sockets. On loopback, only a user without privileges may log in.
my $node = new_node('main');
$node->append_conf('postgresql.conf', "listen_addresses = '127.0.0.1'");
unlink $node->data_dir . '/pg_hba.conf';
$node->append_conf('pg_hba.conf', "local all all trust\nhost all client 127.0.0.1/32 password");
$node->start;

my $password = sql($node, 'SELECT gen_random_uuid()');
sql($node, "CREATE EXTENSION exparray; CREATE USER client PASSWORD '$password';
            CREATE TABLE series (points exparray_int8); GRANT ALL ON series TO client");

my $manual = slurp_file('docs/operations.md');
my $directory = PostgreSQL::Test::Utils::tempdir();

sub lines_for {
    my ($driver) = @_;
    my ($lines) = $manual =~ /^### \Q$driver\E\n.*?^```\w+\n(.*?)^```/ms or die "no $driver lines";
    return $lines;
}

sub check_driver {
    my ($command, $file, $program, $expected) = @_;
    append_to_file("$directory/$file", $program);
    sql($node, 'TRUNCATE series');
    {
        local @ENV{qw(PGHOST PGPORT PGUSER PGPASSWORD PGDATABASE)} =
          ('127.0.0.1', $node->port, 'client', $password, 'postgres');
        my ($output, $errors) = run_command([ @$command, "$directory/$file" ]);
        is($output, $expected, "$file receives") or diag($errors);
    }
    return is(sql($node, 'TABLE series'), '{1,NULL,3}', "$file sends");
}

# Debian's modules are installed for Debian's interpreter.
my $python = -x '/usr/bin/python3' ? '/usr/bin/python3' : 'python3';
my $samples = <<'END';
import datetime, decimal, uuid
samples = {
    "bool": [True, None], "int2": [], "int4": list(range(50000)), "float8": [0.1, float("inf")],
    "numeric": [decimal.Decimal("1.50")], "text": ["", "NULL", 'a "b", {c}\\', "\u017c", None],
    "bytea": [b"\0\xff"], "uuid": [uuid.UUID(int=7)], "date": [datetime.date(2000, 2, 29)],
    "timestamptz": [datetime.datetime(2000, 1, 1, tzinfo=datetime.timezone.utc)],
}
END

sub can_run {
    my ($command) = @_;
    return system('sh', '-c', "$command 2>&1") == 0;
}

SKIP: {
    skip 'psycopg is not installed', 2 if !can_run("$python -c 'import psycopg'");
    my $connect = "import psycopg\nconn = psycopg.connect(autocommit=True)\n";
    my $program = $connect . lines_for('psycopg 3') . $samples . <<'END';
same = 0
for element, value in samples.items():
    register_exparray(conn, element)
    for binary in False, True:
        query = f"SELECT exparray(%s::{element}[])"
        same += conn.execute(query, [value], binary=binary).fetchone()[0] == value
print(same)
END
    check_driver([$python], 'with_psycopg.py', $program, "[1, None, 3]\n20");
}

SKIP: {
    skip 'asyncpg is not installed', 2 if !can_run("$python -c 'import asyncpg'");
    my $body = "conn = await asyncpg.connect(ssl=False)\n" . lines_for('asyncpg') . $samples . <<'END';
same = 0
for element, value in samples.items():
    same += await conn.fetchval(f"SELECT $1::exparray_{element}", value) == value
print(same)
END
    $body =~ s/^/    /mg;
    my $program = "import asyncio, asyncpg\nasync def main():\n${body}asyncio.run(main())\n";
    check_driver([$python], 'with_asyncpg.py', $program, "[1, None, 3]\n10");
}

SKIP: {
    my $jar = '/usr/share/java/postgresql.jar';
    skip 'JDBC is not installed', 2 if !-f $jar || !can_run('javac -version');
    my ($url, $lines) = ('jdbc:postgresql://127.0.0.1:' . $node->port . '/postgres', lines_for('JDBC'));
    check_driver([ 'java', '-cp', $jar ], 'WithJdbc.java', <<"END", "[1, null, 3]\n8");
import java.sql.*;
import java.util.*;

class WithJdbc {
    public static void main(String[] args) throws SQLException {
        Connection conn = DriverManager.getConnection("$url", "client", "$password");
        $lines
        // The driver prepares a statement on the server at its fifth run, and may then use binary.
        String[] words = {"", "NULL", "a \\"b\\", {c}\\\\", null};
        PreparedStatement echo = conn.prepareStatement("SELECT exparray(?)");
        int same = 0;
        for (int run = 0; run < 8; run++) {
            echo.setArray(1, conn.createArrayOf("text", words));
            ResultSet result = echo.executeQuery();
            result.next();
            same += Arrays.equals((String[]) result.getArray(1).getArray(), words) ? 1 : 0;
        }
        System.out.println(same);
    }
}
END
}

done_testing();
