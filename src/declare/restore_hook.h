/*
 * What a restore needs where no event trigger of ours can serve: pg_upgrade creates those last,
 * they may be turned off, and none can skip a statement. Any restore of a type loads the library.
 */
#ifndef EXPARRAY_RESTORE_HOOK_H
#define EXPARRAY_RESTORE_HOOK_H

extern void install_restore_hook(void);

#endif
