/* The planner hook, and the setting exparray.rewrites. */
#ifndef EXPARRAY_HOOK_H
#define EXPARRAY_HOOK_H

extern void install_planner_hook(void);

#endif
