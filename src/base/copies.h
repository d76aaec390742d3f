/* Where a whole value is copied, for exparray.report_copies. */
#ifndef EXPARRAY_COPIES_H
#define EXPARRAY_COPIES_H

typedef struct CopyReports
{
    Size least; /* SIZE_MAX while the setting is off */
    void (*report)(Size size, const char *reason);
} CopyReports;

extern CopyReports copy_reports;

/* The reason is a sentence. */
static inline void
note_copy(Size size, const char *reason)
{
    if (unlikely(size >= copy_reports.least))
        copy_reports.report(size, reason);
}

#endif
