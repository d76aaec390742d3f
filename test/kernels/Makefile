# Tests src/kernels/ without a server: make check [BUILD=directory] [SANITIZE=1]

here := $(dir $(abspath $(firstword $(MAKEFILE_LIST))))
src := $(abspath $(here)../../src)

PG_CONFIG ?= pg_config
BUILD ?= $(abspath $(here)../../build/kernels)

# The server's own flags, since they decide what the compiler vectorises.
ifeq ($(origin CC),default)
CC := $(shell $(PG_CONFIG) --cc)
endif
CFLAGS ?= $(shell $(PG_CONFIG) --cflags)
includes := -I$(src) -isystem $(shell $(PG_CONFIG) --includedir-server) \
	$(shell $(PG_CONFIG) --cppflags)
sanitizers := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all)

vpath %.c $(here) $(src)/kernels
objects := $(patsubst %.c,$(BUILD)/%.o,$(notdir $(wildcard $(here)*.c $(src)/kernels/*.c)))

.PHONY: check
check: $(BUILD)/test_kernels
	@$<

$(BUILD)/test_kernels: $(objects)
	@$(CC) $(CFLAGS) $(sanitizers) $(LDFLAGS) $^ -lm -o $@

$(BUILD)/%.o: %.c $(wildcard $(here)*.h $(src)/kernels/*.h)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) -ffp-contract=off $(sanitizers) $(CPPFLAGS) $(includes) -c $< -o $@
