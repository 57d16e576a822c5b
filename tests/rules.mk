# `make test` runs the CUnit suite and whatever the folders below add to TESTS.

SUITE         = $(BUILD)/tests/suite$(EXE)
SUITE_FOLDERS = support system core kernel grid sweep model solver method stepper equilibrium checkpoint
SUITE_OBJECTS = $(call objects,tests/main.c $(wildcard $(SUITE_FOLDERS:%=tests/%/*.c)))
TEST_SUPPORT  = $(call objects,$(wildcard tests/support/*.c))

$(BUILD)/tests/%.o: INCLUDES += -Itests $(CUNIT_CFLAGS)

$(SUITE): $(SUITE_OBJECTS) $(CORE_A)
	$(call link,$(CUNIT_LIBS) -pthread)

TESTS += test-suite
.PHONY: test-suite
test-suite: $(SUITE)
	$(Q)$(SUITE) $(ARGS)

STAGE     = $(abspath $(BUILD))/stage
STAGED    = $(BUILD)/staged
STAGE_ENV = PKG_CONFIG_PATH="$(STAGE)/lib/pkgconfig$${PKG_CONFIG_PATH:+:$$PKG_CONFIG_PATH}" \
            LD_LIBRARY_PATH="$(STAGE)/lib$${LD_LIBRARY_PATH:+:$$LD_LIBRARY_PATH}"

$(STAGED): $(LIBRARIES) $(HEADERS) $(CMAKE_FILES) $(NAMES:%=pkgconfig/%.pc.in)
	$(Q)rm -rf "$(STAGE)"
	$(Q)$(MAKE) install DESTDIR= PREFIX="$(STAGE)" LIBDIR="$(STAGE)/lib" INCLUDEDIR="$(STAGE)/include"
	$(Q)touch $@

include $(wildcard tests/*/rules.mk)
