#ifndef EXPARRAY_PARAMETERS_H
#define EXPARRAY_PARAMETERS_H

/* From now on, the exparray parameters of every query are read-only. */
extern void protect_parameters(void);

#endif
