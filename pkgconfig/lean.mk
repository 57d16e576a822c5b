# With CHOLMOD_SOURCE set to the source of SuiteSparse 5, the core holds a lean CHOLMOD of its own.
# That has no supernodal factorization, and so needs no BLAS and has no part under the GPL.

LEAN_FOLDERS = CHOLMOD/Core CHOLMOD/Cholesky AMD/Source COLAMD/Source SuiteSparse_config
LEAN_HEADERS = CHOLMOD/Include AMD/Include COLAMD/Include SuiteSparse_config

ifdef CHOLMOD_SOURCE
ifeq ($(wildcard $(CHOLMOD_SOURCE)/CHOLMOD/Core/cholmod_common.c),)
$(error CHOLMOD_SOURCE must be the source of SuiteSparse 5, which has CHOLMOD/Core)
endif
LEAN_SOURCES := $(wildcard $(foreach folder,$(LEAN_FOLDERS),$(CHOLMOD_SOURCE)/$(folder)/[acS]*.c))
LEAN_OBJECTS := $(LEAN_SOURCES:$(CHOLMOD_SOURCE)/%.c=$(BUILD)/lean/%.o)

$(LEAN_OBJECTS): $(BUILD)/lean/%.o: $(CHOLMOD_SOURCE)/%.c $(BUILD)/settings
	$(call say,CC) $(CC) $(LEAN_HEADERS:%=-I$(CHOLMOD_SOURCE)/%) $(CPPFLAGS) $(CFLAGS) $(SYSTEM_CFLAGS) -w \
	    -std=gnu11 -ffp-contract=off -DDLONG -DNGPL -DNPARTITION -DNCHECK -DNTIMER -c $< -o $@
endif

# Debian's source packages, such as $(SOURCES_DIR)/suitesparse.
SOURCES_DIR = $(abspath $(BUILD))/sources
$(SOURCES_DIR)/%/debian/changelog:
	$(Q)mkdir -p $(SOURCES_DIR) && sh pkgconfig/fetch-source.sh $(SOURCES_DIR)/$* $*
