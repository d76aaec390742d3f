MODULES = exparray_example
EXTENSION = exparray_example
DATA = exparray_example--1.0.sql

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)
