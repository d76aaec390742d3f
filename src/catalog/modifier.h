/* The type modifier of an exparray. */
#ifndef EXPARRAY_MODIFIER_H
#define EXPARRAY_MODIFIER_H

/* Columns keep this number. */
#define MODIFIER_PACKED 1

/* No column has this one. A cast to it unpacks, which a cast to no modifier cannot. */
#define MODIFIER_PLAIN 0

#endif
