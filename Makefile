EXTENSION = exparray exparray_compat
EXTVERSION = 1.3
MODULE_big = exparray

top := $(dir $(firstword $(MAKEFILE_LIST)))
in_tree = $(patsubst $(top)%,%,$(sort $(wildcard $(addprefix $(top),$(1)))))

OBJS = $(patsubst %.c,%.o,$(call in_tree,src/*/*.c)) sql/templates.o
HEADERS = $(call in_tree,include/exparray/*.h)
PG_CPPFLAGS = -I$(top)include -I$(top)src
# A fused multiply-add rounds once, so it would give other bits on the processors that have one.
PG_CFLAGS += -ffp-contract=off
PG_CFLAGS += -fvisibility=hidden -fno-plt -MMD -MP
SHLIB_LINK += -lzstd
EXTRA_CLEAN = $(OBJS:.o=.d) sql/templates.c
# JIT cannot inline code that calls hidden symbols, so no bitcode is built.
override with_llvm = no

REGRESS = $(basename $(notdir $(call in_tree,test/sql/*.sql)))
REGRESS_OPTS = --inputdir=$(top)test --load-extension=exparray --encoding=UTF8 --no-locale

# These install what they need, so they must work before PGXS is there. See docs/development.md.
TASKS = demo test bench test-debug test-upgrade test-release test-install test-clients test-arm64 \
	test-mutation coverage lint interface dist deb

ifneq ($(filter-out $(TASKS),$(or $(MAKECMDGOALS),all)),)
# Each release has a direct update to this version.
updates = $(shell awk '$$1 ~ /^[0-9]/ && $$$(2) != "-" && !seen[$$$(2)]++ \
	{ print "sql/$(1)--" $$$(2) "--$(EXTVERSION).sql" }' $(top)RELEASES)
DATA_built = $(foreach name,$(EXTENSION),sql/$(name)--$(EXTVERSION).sql) \
	$(call updates,exparray,1) $(call updates,exparray_compat,3)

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
library = $(shell sed -n "s/^module_pathname = '\(.*\)'/\1/p" $(top)exparray.control)
embed = awk -v name=$(1)_templates -v 'library=$(library)' -f $(top)sql/embed.awk $(call sql_in,$(2))

# The directories are listed so that removing a file is noticed.
sql/templates.c: $(call sql_in,embed.awk $(foreach dir,shared each-* compat,$(dir) $(dir)/* $(dir)/*/*)) \
		$(top)Makefile $(top)exparray.control
	{ printf '#include "%s"\n' postgres.h declare/template.h && \
	  echo 'const char sql_version[] = "$(EXTVERSION)";' && \
	  $(call embed,shared,shared/*.sql) && \
	  $(call embed,type,each-type/type.sql) && \
	  $(call embed,type_object,each-type/functions/*.sql each-type/operators/*.sql) && \
	  $(call embed,pair,each-pair/*.sql) && \
	  $(call embed,declared_pair,each-declared-pair/*.sql) && \
	  $(call embed,map,each-map/type.sql) && \
	  $(call embed,map_object,each-map/functions/*.sql) && \
	  $(call embed,map_pair,each-map-pair/*.sql) && \
	  $(call embed,map_array,each-map-array/*.sql) && \
	  $(call embed,reference,each-reference/*.sql) && \
	  $(call embed,compat_shared,compat/shared/*.sql) && \
	  $(call embed,compat_type,compat/each-type/*.sql) && \
	  $(call embed,compat_pair,compat/each-pair/*.sql); } > $@

$(DATA_built): $(top)sql/script.sql
	sed 's/EXTENSION_NAME/$(firstword $(subst --, ,$(notdir $@)))/' $< > $@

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
