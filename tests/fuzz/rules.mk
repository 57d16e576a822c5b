# `make fuzz` builds the core under clang's sanitizers, and fuzzes it from the corpus of earlier runs.
# An input that fails is left in BUILD/fuzz/, and `make fuzz ARGS=that-file` runs it again.

FUZZ_SECONDS ?= 600
FUZZ_SEED    ?= 0
FUZZER        = $(BUILD)/tests/fuzz/checkpoint

$(FUZZER): $(call objects,tests/fuzz/checkpoint.c) $(CORE_A)
	$(call link,-fsanitize=fuzzer)

.PHONY: fuzz
fuzz:
	$(Q)$(MAKE) BUILD=$(BUILD)/fuzz CC=$(CLANG) OPENMP=0 \
	    CFLAGS='$(ASAN) -fsanitize=fuzzer-no-link' $(BUILD)/fuzz/tests/fuzz/checkpoint
	$(Q)mkdir -p $(BUILD)/fuzz/corpus
	$(Q)$(BUILD)/fuzz/tests/fuzz/checkpoint -max_total_time=$(FUZZ_SECONDS) -max_len=1200 \
	    -seed=$(FUZZ_SEED) -len_control=0 -timeout=60 -use_value_profile=1 -verbosity=0 -print_final_stats=1 \
	    -artifact_prefix=$(BUILD)/fuzz/ $(or $(ARGS),$(BUILD)/fuzz/corpus)
