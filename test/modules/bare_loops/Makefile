MODULES = bare_loops
EXTENSION = bare_loops
DATA = bare_loops--1.0.sql

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# The loops are to run as fast as this machine can.
override CFLAGS += -O3 $(if $(filter x86_64 aarch64,$(host_cpu)),-march=native)
