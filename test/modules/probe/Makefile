MODULE_big = probe
OBJS = api.o faults.o fence.o forms.o map_api.o memory.o plugin.o
EXTENSION = probe
DATA = probe--1.0.sql

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)
