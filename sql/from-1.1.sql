-- What changes in the shared objects that version 1.1 made, other than functions. The objects of
-- each type follow their templates, in finish.sql.

DROP EVENT TRIGGER exparray_follow_elements;

