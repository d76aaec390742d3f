EXTENSION = declaring
DATA = declaring--1.sql declaring--1--2.sql

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)
