#ifndef EXPARRAY_FOLLOW_ELEMENTS_H
#define EXPARRAY_FOLLOW_ELEMENTS_H

/* For an exparray type, which another session may have dropped. */
extern bool has_alterable_element(Oid type);

/* Whether no type needs release_element. It reads no catalog until an operator class changes. */
extern bool are_all_elements_released(void);

/* Keeps the type's operator classes from standing in the way of altering its element. */
extern void release_element(Oid type);

/* Does that, and also brings them into step with the element. */
extern void follow_element(Oid type);

/* Makes a map depend on its key and its value, if it does not. */
extern void tie_map(Oid map);
extern void tie_all_maps(void);

#endif
