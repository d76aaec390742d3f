-- Declared types, in every way that a dump or pg_upgrade has to preserve. It needs the role builder.
CREATE SCHEMA app;
CREATE SCHEMA elsewhere;
CREATE TYPE app.state AS ENUM ('new', 'done');
CREATE CAST (text AS app.state) WITH INOUT AS IMPLICIT;
CREATE DOMAIN app.code AS text COLLATE "C" CHECK (VALUE <> '');
CREATE DOMAIN app.short AS varchar(3);
CREATE TABLE app.person (id int4, state app.state);
CREATE TYPE app.broken AS (n int4);

SELECT exparray_create_type('app.state', 'app.states'), exparray_create_type('app.code', 'app.codes'),
       exparray_create_type('app.short', 'app.shorts'), exparray_create_type('app.person', 'app.people'),
       exparray_create_type('app.codes', 'app.pages'), exparray_create_type('inet', 'app."a--b/c"'),
       expmap_create_type('app.state', 'app.codes', 'app.index'), expmap_create_type('app.broken', 'bool', 'app.unordered');
ALTER TYPE app.broken ADD ATTRIBUTE note json;
ALTER TYPE app."a--b/c" RENAME TO hosts;
ALTER TYPE app.hosts SET SCHEMA elsewhere;
SELECT exparray_create_type('inet', 'elsewhere.addresses');
COMMENT ON TYPE app.states IS 'a history';
REVOKE USAGE ON TYPE app.codes FROM PUBLIC;
GRANT USAGE ON TYPE app.codes TO builder;
GRANT EXECUTE ON FUNCTION exparray_create_type, expmap_create_type TO builder;

CREATE FUNCTION app.no_hosts(text[]) RETURNS elsewhere.hosts RETURN '{}'::elsewhere.hosts;
CREATE CAST (text[] AS elsewhere.hosts) WITH FUNCTION app.no_hosts;

CREATE DOMAIN app.history AS app.states DEFAULT '{new}' CHECK (VALUE IS DISTINCT FROM '{}');
CREATE TABLE app.job (
    history app.history, codes app.codes(packed), people app.people, pages app.pages, hosts elsewhere.hosts,
    index app.index DEFAULT '{"new": ["x"]}', tags exparray_text, old_tags exparray_text,
    CHECK (tags IS DISTINCT FROM old_tags), CHECK (nullif(index, '{}') IS NOT NULL));
CREATE INDEX ON app.job USING gin (codes);
CREATE FUNCTION app.noted() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TRIGGER changed BEFORE UPDATE ON app.job FOR EACH ROW
    WHEN (OLD.codes IS DISTINCT FROM NEW.codes) EXECUTE FUNCTION app.noted();
INSERT INTO app.job (codes, people, pages, hosts, tags) VALUES ('{b,A}', '{"(1,done)"}', '{{a},{b}}', '{::1}', '{x}');

CREATE FUNCTION app.longer(s app.states) RETURNS app.states RETURN app.array_append(s, 'done'::app.state);
CREATE VIEW app.report AS
SELECT app.longer(history), app.exparray_sort(codes), codes::app.shorts, nullif(people, '{}') AS people, pages[2][1], hosts,
       CASE index WHEN '{"new": ["x"]}' THEN 'found' END, nullif(tags, ARRAY['y']) AS tags, ARRAY['::2']::elsewhere.hosts AS none
FROM app.job;
CREATE MATERIALIZED VIEW app.joined AS SELECT codes FROM app.job FULL JOIN app.job AS other USING (codes);

CREATE TABLE app.handle (r app.codes_ref DEFAULT 'session:codes', m app.index_ref, hosts app."a--b/c_ref");
INSERT INTO app.handle DEFAULT VALUES;
CREATE VIEW app.behind AS
SELECT r[1], m['new'][2:], app.cardinality(r), r IS DISTINCT FROM '{a}' AS differs, r OPERATOR(app.||) '{b}' AS longer FROM app.handle;
