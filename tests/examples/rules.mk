# The examples as their users meet them, and the manual's excerpts of them.

$(BUILD)/tests/examples/ring: $(call objects,examples/ring.c $(filter-out %/snapshots.c,$(wildcard examples/support/*.c))) $(CORE_A)
	$(call link,$(PNG_LIBS))

TESTS += test-examples
.PHONY: test-examples
test-examples: examples $(BUILD)/tests/examples/ring
	$(Q)awk -f tests/examples/excerpts.awk $(wildcard README.md docs/*.md)
	$(Q)HAVE_NETCDF=$(HAVE_NETCDF) MPIRUN="$(if $(filter test-mpi,$(TESTS)),env $(MPI_LOCAL))" \
	    sh tests/examples/run.sh $(EXAMPLES_BIN) $(BUILD)/tests/examples
