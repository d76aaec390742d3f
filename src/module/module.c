/* What happens when the library is loaded. */
#include "postgres.h"

#include <limits.h>

#include "utils/guc.h"

#include "cache/read_cache.h"
#include "call/repeated_reads.h"
#include "catalog/changes.h"
#include "catalog/types.h"
#include "io/json_table.h"
#include "module/copy_notices.h"
#include "module/executor_hook.h"
#include "declare/restore_hook.h"
#include "kernels/kernels.h"
#include "ownership/parameters.h"
#include "ownership/table_pointers.h"
#include "planner/cursors.h"
#include "planner/hook.h"

PG_MODULE_MAGIC;

extern PGDLLEXPORT void _PG_init(void);

static int kernel_setting;

static const struct config_enum_entry kernel_names[] = {
    {"portable", KERNEL_PORTABLE, false},
    {"avx2", KERNEL_AVX2, false},
    {"avx512", KERNEL_AVX512, false},
    {NULL, 0, false},
};

static bool
check_kernels(int *variant, void **extra, GucSource source)
{
    if (*variant <= (int)kernel_best_variant())
        return true;
    GUC_check_errdetail("This processor cannot run them.");
    return false;
}

static void
assign_kernels(int variant, void *extra)
{
    kernel_use_variant((KernelVariant)variant);
}

static void
after_arguments(PLpgSQL_execstate *frame)
{
    fork_returnable_arguments(frame);
    lend_to_cursors_of(frame);
}

static void
after_return(PLpgSQL_execstate *frame)
{
    lease_result(frame);
    forget_wanted_variables(frame);
}

void
_PG_init(void)
{
    /* With assertions, 16 and later insist that the variable starts at its default. */
    kernel_setting = (int)kernel_best_variant();
    DefineCustomEnumVariable("exparray.kernels", "Chooses the code that sorts, searches and sums.",
                             "The default is the fastest that the processor can run.",
                             &kernel_setting, kernel_setting, kernel_names, PGC_USERSET, 0,
                             check_kernels, assign_kernels, NULL);
    DefineCustomIntVariable("exparray.read_cache_size",
                            "Limits the memory that keeps stored exparrays which are read often.",
                            NULL, &read_cache_size, 256 * 1024, 0, MAX_KILOBYTES, PGC_USERSET,
                            GUC_UNIT_KB, NULL, NULL, NULL);
    define_report_copies();
    install_planner_hook();
    install_executor_hook();
    install_json_table_hook();
    MarkGUCPrefixReserved("exparray");
    count_type_changes();
    plugin_install(&(PluginEvents){
        .before_arguments = close_leases,
        .after_arguments = after_arguments,
        .before_statement = expand_wanted_variables,
        .around_statement = secure_against_rollback,
        .after_return = after_return,
    });
    watch_table_pointers();
    watch_parallel_queries();
    install_restore_hook();
}
