#ifndef EXPARRAY_EXECUTOR_HOOK_H
#define EXPARRAY_EXECUTOR_HOOK_H

extern void install_executor_hook(void);

#endif
