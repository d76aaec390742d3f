EXTENSION = exparray exparray_compat
EXTVERSION = 1.2
MODULE_big = exparray

top := $(dir $(firstword $(MAKEFILE_LIST)))
in_tree = $(patsubst $(top)%,%,$(sort $(wildcard $(addprefix $(top),$(1)))))

OBJS = $(patsubst %.c,%.o,$(call in_tree,src/*/*.c))
HEADERS = $(call in_tree,include/exparray/*.h)
PG_CPPFLAGS = -I$(top)include -I$(top)src
# A fused multiply-add rounds once, so it would give other bits on the processors that have one.
PG_CFLAGS += -ffp-contract=off
PG_CFLAGS += -fvisibility=hidden -fno-plt -MMD -MP
SHLIB_LINK += -lzstd
EXTRA_CLEAN = $(OBJS:.o=.d) sql/common.tmp
# JIT cannot inline code that calls hidden symbols, so no bitcode is built.
override with_llvm = no

REGRESS = $(basename $(notdir $(call in_tree,test/sql/*.sql)))
REGRESS_OPTS = --inputdir=$(top)test --load-extension=exparray --encoding=UTF8 --no-locale

# These install what they need, so they must work before PGXS is there. See docs/development.md.
TASKS = demo test bench test-debug test-upgrade test-release test-install test-clients test-arm64 \
	test-mutation coverage lint interface dist deb

ifneq ($(filter-out $(TASKS),$(or $(MAKECMDGOALS),all)),)
# A released script is frozen. Those of the coming version are built from the rest of sql/.
RELEASED := $(shell awk '/^[0-9]/ { version = $$1 } END { print version }' $(top)RELEASES)
DATA_built = sql/exparray--$(EXTVERSION).sql sql/exparray--$(RELEASED)--$(EXTVERSION).sql
DATA = $(filter-out $(DATA_built),$(call in_tree,sql/exparray*--*.sql))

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

sql_in = $(sort $(wildcard $(addprefix $(top)sql/,$(1))))
embed = awk -v name=$(1) -f $(top)sql/embed.awk $(call sql_in,$(2))

# The directories are listed so that removing a file is noticed.
sql/common.tmp: $(call sql_in,embed.awk shared shared/* each-* each-*/* each-*/*/*) $(top)Makefile
	{ $(call embed,exparray_type_templates,each-type/type.sql) && \
	  $(call embed,exparray_function_templates,each-type/functions/*.sql) && \
	  $(call embed,exparray_operator_templates,each-type/operators/*.sql) && \
	  $(call embed,exparray_pair_templates,each-pair/*.sql) && \
	  $(call embed,expmap_type_templates,each-map/type.sql) && \
	  $(call embed,expmap_function_templates,each-map/functions/*.sql) && \
	  cat $(call sql_in,shared/*.sql); } > $@

sql/exparray--$(EXTVERSION).sql: $(top)sql/preamble.sql sql/common.tmp \
		$(top)sql/standard-types.sql $(top)sql/finish.sql $(top)sql/standard-maps.sql
	cat $^ > $@

sql/exparray--$(RELEASED)--$(EXTVERSION).sql: $(top)sql/replace.awk \
		$(top)sql/exparray--$(RELEASED).sql $(top)sql/preamble.sql sql/common.tmp \
		$(top)sql/from-$(RELEASED).sql $(top)sql/finish.sql $(top)sql/standard-maps.sql
	awk -f $^ > $@

.DELETE_ON_ERROR:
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

test-upgrade test-release test-clients lint interface dist deb:
	@$(top)tools/$@

test-install test-arm64 test-mutation:
	@$(top)test/$(@:test-%=%)/run

# malloc keeps what it has mapped, so that no time depends on how fast the machine maps pages.
bench: export GLIBC_TUNABLES = glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=4294967296
bench:
	@$(top)tools/need server
	@$(top)tools/with-cluster $(top)test/bench/run
