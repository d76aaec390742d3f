-- A second session in this database, as the dblink connection "other".
CREATE EXTENSION dblink;
SELECT dblink_connect('other', format('host=%s port=%s dbname=%s user=%s',
    current_setting('unix_socket_directories'), current_setting('port'), current_database(),
    current_user)) AS connected \gset
