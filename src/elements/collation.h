/* Which collations order strings as memcmp does. */
#ifndef EXPARRAY_COLLATION_H
#define EXPARRAY_COLLATION_H

extern bool is_byte_order(Oid collation);

#endif
