# The checks beyond `make test`. Each builds in its own folder under BUILD.

CLANG        ?= clang
CLANG_FORMAT ?= clang-format
CLANG_TIDY   ?= clang-tidy

.PHONY: format format-check lint strict sanitize sanitize-address sanitize-threads no-openmp \
        aarch64 coverage mpich

CODE := $(sort $(shell find $(wildcard include src examples tests docs) -name '*.[ch]' -o -name '*.cpp'))

format:
	$(Q)$(CLANG_FORMAT) -i $(CODE)

format-check:
	$(Q)$(CLANG_FORMAT) --dry-run --Werror $(CODE)

# A stamp under BUILD/checked stands for one clean file. A kernel is checked on each instruction set.
checked     = $(patsubst %,$(BUILD)/checked/%.$(1),$(filter %.c,$(CODE)))
CHECK_FLAGS = $(INCLUDES) -Itests $(CHOLMOD_CFLAGS) $(NETCDF_CFLAGS) $(MPI_CFLAGS) \
              $(CUNIT_CFLAGS) $(PNG_CFLAGS) $(REQUIRED) -O2
check_file  = $(if $(filter $<,$(KERNELS)), \
                $(foreach isa,$(ISAS),$(1) $(CHECK_FLAGS) -DSGNB_ISA=$(isa) $(ISA_$(isa)) &&), \
                $(1) $(CHECK_FLAGS) &&) touch $@
CHECK_INPUTS = $(filter %.h,$(CODE)) .ci/rules.mk

lint: $(call checked,tidy)
$(BUILD)/checked/%.tidy: % $(CHECK_INPUTS) .clang-tidy
	$(call say,TIDY) $(call check_file,$(CLANG_TIDY) --quiet $< -- -fno-caret-diagnostics)

STRICT = -Werror -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
         -Wmissing-prototypes -Wold-style-definition -Wformat=2 -Wundef -Wvla -Wwrite-strings \
         -Wdouble-promotion -Wpointer-arith -Wredundant-decls -Wimplicit-fallthrough -Wcast-align
STRICT_GCC   = $(STRICT) -Wlogical-op -Wduplicated-cond -Wduplicated-branches
STRICT_CLANG = $(STRICT) -Wno-double-promotion -Wconditional-uninitialized -Wcomma \
               -Wmissing-variable-declarations -Wunreachable-code -Wextra-semi-stmt

strict: $(call checked,gcc) $(call checked,clang)
$(BUILD)/checked/%.gcc: % $(CHECK_INPUTS)
	$(call say,GCC) $(call check_file,gcc $(STRICT_GCC) -S -o /dev/null $<)
$(BUILD)/checked/%.clang: % $(CHECK_INPUTS)
	$(call say,CLANG) $(call check_file,$(CLANG) $(STRICT_CLANG) -fsyntax-only $<)

sanitize: sanitize-address sanitize-threads

# The tests ask for impossible amounts of memory on purpose.
ASAN = -O2 -g -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow \
       -fno-sanitize-recover=all
sanitize-address:
	$(Q)ASAN_OPTIONS=allocator_may_return_null=1 UBSAN_OPTIONS=print_stacktrace=1 $(MAKE) \
	    BUILD=$(BUILD)/asan CC=gcc CFLAGS='$(ASAN)' \
	    test-suite test-safety $(if $(HAVE_NETCDF),test-netcdf)

# LLVM's OpenMP runtime loads Archer, which tells ThreadSanitizer about its barriers.
sanitize-threads:
	$(Q)TSAN_OPTIONS='ignore_noninstrumented_modules=1 halt_on_error=1' $(MAKE) \
	    BUILD=$(BUILD)/tsan CC=$(CLANG) CFLAGS='-O2 -g -fsanitize=thread' test-safety ARGS=threads

# This is also the run of the whole suite under clang.
no-openmp:
	$(Q)$(MAKE) BUILD=$(BUILD)/no-openmp CC=$(CLANG) OPENMP=0 test-suite test-safety

# Debian ranks Open MPI above MPICH, so installing both leaves the default as it was. MPICH's ranks spin
# while they wait, and so are no more than a small machine's cores.
mpich:
	$(Q)$(MAKE) BUILD=$(BUILD)/mpich MPICC=mpicc.mpich CFLAGS=-O1 RANKS='1 2' test-mpi

# The whole core is cross-compiled against Debian's arm64 CHOLMOD and CUnit. Emulated floating
# point is slow, so only the tests named here run.
AARCH64_TESTS ?= core/ kernel/ grid/calculus grid/operators a_trivial_medium a_taper_has_its_modes \
                 model/boundary model/energy every_kind_spans a_stiff_matrix checkpoint/format
ARM_ROOT = $(abspath $(BUILD))/arm64-root
ARM_LIBS = $(ARM_ROOT)/usr/lib/aarch64-linux-gnu
ARM_PATH = $(ARM_LIBS):$(ARM_LIBS)/blas:$(ARM_LIBS)/lapack

$(ARM_ROOT)/unpacked:
	$(call say,FETCH) ARCHITECTURE=arm64 sh .ci/sysroot.sh $(@D) libcunit1-dev $$(dpkg-query -W -f '$${Depends}' \
	    libsuitesparse-dev | grep -o 'libcholmod[0-9]*') && touch $@

aarch64: $(ARM_ROOT)/unpacked
	$(Q)$(MAKE) BUILD=$(BUILD)/aarch64 CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
	    CHOLMOD_LIBS="$$(echo $(ARM_LIBS)/libcholmod.so.?) -Wl,-rpath-link,$(ARM_PATH)" \
	    CUNIT_CFLAGS='-isystem $(ARM_ROOT)/usr/include' CUNIT_LIBS=$(ARM_LIBS)/libcunit.a \
	    $(BUILD)/aarch64/tests/suite
	$(Q)qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=$(ARM_PATH) \
	    $(BUILD)/aarch64/tests/suite $(AARCH64_TESTS)

coverage:
	$(Q)mkdir -p $(BUILD)/coverage/html && find $(BUILD)/coverage -name '*.gcda' -delete
	$(Q)$(MAKE) BUILD=$(BUILD)/coverage CC=gcc CFLAGS='-O1 -g --coverage' \
	    test-suite test-safety $(if $(HAVE_NETCDF),test-netcdf) $(if $(HAVE_MPI),test-mpi)
	$(Q)gcovr --root . --filter src/ --fail-under-line 95 --txt \
	    --html-details $(BUILD)/coverage/html/index.html -- $(BUILD)/coverage/obj
