# Installs an upgrade script beside the extension's own, for test/pgtap/manage_types.sql.
MODULEDIR = extension
DATA = exparray--1.2--test.sql

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)
