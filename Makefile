EXTENSION = exparray
EXTVERSION = 1.0
MODULE_big = exparray

top := $(dir $(firstword $(MAKEFILE_LIST)))
in_tree = $(patsubst $(top)%,%,$(sort $(wildcard $(addprefix $(top),$(1)))))

OBJS = $(patsubst %.c,%.o,$(call in_tree,src/*/*.c))
HEADERS = $(call in_tree,include/exparray/*.h)
DATA_built = sql/exparray--$(EXTVERSION).sql
PG_CPPFLAGS = -I$(top)include -I$(top)src
PG_CFLAGS += -fvisibility=hidden -MMD -MP
EXTRA_CLEAN = $(OBJS:.o=.d)
# JIT cannot inline code that calls hidden symbols, so no bitcode is built.
override with_llvm = no

REGRESS = $(basename $(notdir $(call in_tree,test/sql/*.sql)))
REGRESS_OPTS = --inputdir=$(top)test --load-extension=exparray --encoding=UTF8 --no-locale

# These install what they need, so they must work before PGXS is there. See docs/development.md.
TASKS = demo test bench test-debug test-upgrade test-install coverage lint dist deb

ifneq ($(filter-out $(TASKS),$(or $(MAKECMDGOALS),all)),)
PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
ifeq ($(wildcard $(PGXS)),)
$(error PGXS not found: install PostgreSQL's server headers, or set PG_CONFIG)
endif
include $(PGXS)

# An out-of-tree build takes only sources from the tree, never the objects of an in-tree one.
VPATH =
vpath %.c $(top)
vpath %.control $(top)
$(shell $(MKDIR_P) sql $(dir $(OBJS)))

$(OBJS): $(top)Makefile
-include $(OBJS:.o=.d)

$(DATA_built): $(sort $(wildcard $(top)sql/$(EXTVERSION)/*.sql)) $(top)sql/$(EXTVERSION)
	cat $(filter %.sql,$^) > $@
endif

.PHONY: $(TASKS)

# The words reach the demo through the environment, untouched by make or a shell.
demo: export LADDER_FROM := $(value FROM)
demo: export LADDER_TO := $(value TO)
unexport FROM TO
demo:
	@$(top)tools/need server wamerican
	@$(top)tools/with-cluster $(top)demo/run "$$LADDER_FROM" "$$LADDER_TO"

test test-debug coverage:
	@$(top)tools/$@ $(SUITES)

test-upgrade lint dist deb:
	@$(top)tools/$@

test-install:
	@$(top)test/install/run

# malloc keeps what it has mapped, so that no time depends on how fast the machine maps pages.
bench: export GLIBC_TUNABLES = glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=4294967296
bench:
	@$(top)tools/need server
	@$(top)tools/with-cluster $(top)test/bench/run
