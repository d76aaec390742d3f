-- Every anyelement here is an exparray. All are volatile, so that the planner folds no call.

-- A form is one of: read-write, read-only, flat, short, compressed, external, indirect.
CREATE FUNCTION probe_form(anyelement) RETURNS text AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
-- An expanded value asked for as read-write or read-only stays the same object.
CREATE FUNCTION probe_as(anyelement, form text) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_address(anyelement) RETURNS int8 AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
-- The flat bytes after the length word. An expanded value writes them over the given byte.
CREATE FUNCTION probe_bytes(anyelement, background int4 DEFAULT 170) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
-- Whether making an expanded value flat allocates in the current context, or leaves it a child.
CREATE FUNCTION probe_flattening_allocates(anyelement) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;

-- A flat copy that ends at unreadable memory. It lasts for three more calls of this or probe_read.
CREATE FUNCTION probe_fenced(anyelement, short_header bool) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
-- Gives such a copy of the bytes to any type's text or binary input, and prints the value.
CREATE FUNCTION probe_read(bytea, regtype, is_binary bool) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;

-- Keeps a version alive until probe_release, and returns a number to read it by.
CREATE FUNCTION probe_hold(anyelement) RETURNS int4 AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_held(int4) RETURNS text AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_held_value(int4, anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_release() RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c;

-- Makes a version in a scratch context, ends its life in the given way, and returns the number of
-- contexts that are left over: delete, delete parent, reset, reset parent, fill and delete.
CREATE FUNCTION probe_dispose(anyelement, how text) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
-- Makes a version in a scratch context, moves it out, and deletes that context.
CREATE FUNCTION probe_transfer(anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;

-- Puts a plugin in PL/pgSQL's slot, which counts statements and may pass them on.
CREATE FUNCTION probe_plug_in(chains bool) RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_statements() RETURNS int4 AS 'MODULE_PATHNAME' LANGUAGE c;
-- The ends of statements are counted too, but not passed on.
CREATE FUNCTION probe_ended_statements() RETURNS int4 AS 'MODULE_PATHNAME' LANGUAGE c;

-- These count the contexts whose names start with the prefix.
CREATE FUNCTION probe_contexts(prefix text DEFAULT 'exparray') RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_memory(prefix text DEFAULT 'exparray') RETURNS int8
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
-- The bytes in and under the value's own context.
CREATE FUNCTION probe_owned_memory(anyelement) RETURNS int8
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;

-- Gives freed memory back to the system, so that using it again shows. False where it cannot.
CREATE FUNCTION probe_trim_memory() RETURNS bool AS 'MODULE_PATHNAME' LANGUAGE c;
-- Binary input of any length, as the type of the second argument.
CREATE FUNCTION probe_receive(bytea, anyelement) RETURNS anyelement AS 'MODULE_PATHNAME' LANGUAGE c;
-- Sets the largest flat size of a new value.
CREATE FUNCTION probe_size_limit(bytes int4 DEFAULT 1073741823) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;

-- Makes the nth step from now fail; 0 for none. A step is an allocation or a probe_step.
CREATE FUNCTION probe_fail_at(n int4) RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_step() RETURNS bool AS 'MODULE_PATHNAME' LANGUAGE c;
-- The buckets and entries that searches of hidden hash tables have gone over in this session.
CREATE FUNCTION probe_search_steps() RETURNS int8 AS 'MODULE_PATHNAME' LANGUAGE c;

-- The C API, member by member.
CREATE FUNCTION probe_api_size_matches() RETURNS bool AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_create(anyelement, element regtype) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_fetch_writable(anyelement, element regtype DEFAULT NULL) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_fetch_any(anyelement, element regtype DEFAULT NULL) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_count(anyelement) RETURNS int4 AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_lower(anyelement) RETURNS int4 AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_get(anyelement, i int4) RETURNS text AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_set(anyelement, i int4, x "any") RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_append(anyelement, x "any") RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_insert(anyelement, i int4, x "any") RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_remove(anyelement, i int4, n int4) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_find(anyelement, x "any") RETURNS int4 AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_flat_nulls(anyelement) RETURNS text AS 'MODULE_PATHNAME' LANGUAGE c STRICT;

-- Moves the first element to the end, again and again, with one fetch.
CREATE FUNCTION probe_rotate(anyelement, turns int4) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
-- Reverses into a second version, reading the first between the writes.
CREATE FUNCTION probe_reverse(anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
-- Overwrites two versions by turns with x and y, and returns one after the other.
CREATE FUNCTION probe_interleave(anyelement, x "any", y "any") RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;

-- The C API for maps.
CREATE FUNCTION probe_map_create(anyelement, key regtype, value regtype) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_map_get(anyelement, k "any", value regtype) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
CREATE FUNCTION probe_map_put(anyelement, k "any", v "any") RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c;
CREATE FUNCTION probe_map_delete(anyelement, k "any", value regtype) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
