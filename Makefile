EXTENSION = exparray
EXTVERSION = 1.0
MODULE_big = exparray

top := $(dir $(firstword $(MAKEFILE_LIST)))
in_tree = $(patsubst $(top)%,%,$(sort $(wildcard $(addprefix $(top),$(1)))))

OBJS = $(patsubst %.c,%.o,$(call in_tree,src/*/*.c))
HEADERS = $(call in_tree,include/exparray/*.h)
DATA_built = sql/exparray--$(EXTVERSION).sql
PG_CPPFLAGS = -I$(top)include -I$(top)src

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(OBJS): $(call in_tree,include/exparray/*.h src/*/*.h)

sql/exparray--$(EXTVERSION).sql: $(call in_tree,sql/$(EXTVERSION)/*.sql)
	cat $^ > $@
