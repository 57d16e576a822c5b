# The examples as their users meet them, and the manual's programs and excerpts.

TESTS += test-examples
.PHONY: test-examples
test-examples: PARTS = HAVE_NETCDF=$(HAVE_NETCDF) MPIRUN="$(if $(filter test-mpi,$(TESTS)),env $(MPI_LOCAL))"
test-examples: examples $(BUILD)/tests/examples/ring $(STAGED)
	$(Q)$(STAGE_ENV) $(PARTS) CC='$(CC)' PKG_CONFIG='$(PKG_CONFIG)' \
	    sh tests/examples/manual.sh $(BUILD)/tests/manual README.md docs/*.md
	$(Q)awk -f tests/examples/excerpts.awk $(wildcard README.md docs/*.md)
	$(Q)$(PARTS) sh tests/examples/run.sh $(EXAMPLES_BIN) $(BUILD)/tests/examples
