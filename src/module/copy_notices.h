/* The setting exparray.report_copies. */
#ifndef EXPARRAY_COPY_NOTICES_H
#define EXPARRAY_COPY_NOTICES_H

extern void define_report_copies(void);

#endif
