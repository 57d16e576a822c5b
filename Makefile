# libsgnb. docs/install.md lists the goals and variables; V=1 shows the commands.

ifneq ($(filter deps,$(MAKECMDGOALS)),)
include pkgconfig/deps.mk
else

PREFIX     ?= /usr/local
LIBDIR     ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CFLAGS     ?= -O2 -g
WARNINGS   ?= -Wall -Wextra

# What the rules.mk files share, with what pkgconfig/detect.mk finds:
#   BUILD, LIB              folders for output and for the libraries
#   $(call objects,x.c)     x.c's object. Add to its flags by `object: INCLUDES += ...`
#   $(call link,libs)       a recipe that links $@ from $^, then libs, then CORE_LIBS
#   $(call say,WORD) cmd    starts a quiet recipe line; $(Q) starts the next ones
#   CORE_A, NETCDF_A, MPI_A the static libraries; likewise CORE_SO and so on
#   STAGED, STAGE           a target that installs everything, and the prefix that it uses
#   STAGE_ENV               the environment in which to build and run against STAGE
#   TESTS += goal           adds a phony goal to `make test`
#   SKIPPED += word         has `make test` report what it could not run
BUILD ?= build
LIB   ?= $(if $(filter build,$(BUILD)),lib,$(BUILD)/lib)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-print-directory

include pkgconfig/systems.mk pkgconfig/detect.mk

version = $(shell sed -n 's/.*define SGNB_VERSION_$(1) \([0-9]*\).*/\1/p' include/sgnb/status.h)
MAJOR   := $(call version,MAJOR)
VERSION := $(MAJOR).$(call version,MINOR).$(call version,PATCH)

# Results are reproducible only if the compiler fuses no operations on its own, so these follow CFLAGS.
REQUIRED  = -std=c11 -D_DEFAULT_SOURCE $(SYSTEM_CFLAGS) -ffp-contract=off -fno-math-errno $(OPENMP_CFLAGS)
INCLUDES  = -Iinclude -Isrc
CORE_LIBS = $(CHOLMOD_LIBS) $(OPENMP_LIBS) -lm

Q       = $(if $(filter 1,$(V)),,@)
say     = @mkdir -p $(@D); $(if $(Q),printf '  %-7s %s\n' $(1) $@;,set -x;)
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
compile = $(call say,CC) $(CC) $(INCLUDES) $(CPPFLAGS) $(WARNINGS) $(CFLAGS) $(REQUIRED) $(1) \
          -MMD -MP -c $< -o $@
link    = $(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a %.so %.dylib,$^) \
          $(1) $(CORE_LIBS) $(LDLIBS)

# A change of compiler or flags rebuilds everything, except that a lone install takes what is built.
SETTINGS := $(strip $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(LDLIBS) $(REQUIRED))
ifneq ($(MAKECMDGOALS),install)
ifneq ($(SETTINGS),$(shell cat $(BUILD)/settings 2>/dev/null))
.PHONY: $(BUILD)/settings
endif
endif
$(BUILD)/settings:
	@mkdir -p $(@D); printf '%s\n' '$(subst ','\'',$(SETTINGS))' > $@

# What uses a dependency is rebuilt when that changes. Each record is a makefile, for detect.mk.
define record
RECORD_$(1) := $$(strip $(1)_CFLAGS ?= $$($(1)_CFLAGS) ; $(1)_LIBS ?= $$($(1)_LIBS) ;)
ifneq ($$(RECORD_$(1)),$$(strip $$(shell sed 's/$$$$/ ;/' $(BUILD)/with-$(1) 2>/dev/null)))
.PHONY: $(BUILD)/uses-$(1)
endif
$(BUILD)/uses-$(1):
	@mkdir -p $$(@D); printf '%s\n' '$(1)_CFLAGS ?= $$($(1)_CFLAGS)' '$(1)_LIBS ?= $$($(1)_LIBS)' > $(BUILD)/with-$(1)
	@touch $$@
endef
$(foreach name,CHOLMOD NETCDF MPI,$(eval $(call record,$(name))))

$(BUILD)/%.o: %.c $(BUILD)/settings
	$(call compile)

include pkgconfig/lean.mk lib/rules.mk lib/abi.mk
include pkgconfig/install.mk pkgconfig/dist.mk pkgconfig/wheel.mk
include $(wildcard tests/rules.mk examples/rules.mk docs/rules.mk docs/*/rules.mk .ci/rules.mk)

.PHONY: all test clean
all: $(LIBRARIES)
	@$(if $(HAVE_NETCDF),,echo 'Skipped libsgnb-netcdf: NetCDF was not found or is switched off.')
	@$(if $(HAVE_MPI),,echo 'Skipped libsgnb-mpi: MPI was not found or is switched off.')

test: $(TESTS)
	@echo 'All tests passed.$(if $(SKIPPED), Skipped: $(sort $(SKIPPED)).)'

clean:
	$(Q)rm -rf $(BUILD) $(addprefix $(LIB)/libsgnb*.,a so so.* dylib dll)

-include $(wildcard $(foreach depth,* */* */*/*,$(foreach top,obj tests examples docs,$(BUILD)/$(top)/$(depth).d)))

endif
