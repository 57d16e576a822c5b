# Each of these is whole in one file. `make examples` builds them, and the programs with flags.

EXAMPLES_BIN = $(BUILD)/examples
STANDALONE   = $(filter-out %_mpi %_netcdf,$(basename $(notdir $(wildcard examples/*.c))))

$(STANDALONE:%=$(EXAMPLES_BIN)/%): %: %.o $(CORE_A)
	$(call link)

$(EXAMPLES_BIN)/ring_netcdf: %: %.o $(NETCDF_A) $(CORE_A)
	$(call link,$(NETCDF_LIBS))

$(EXAMPLES_BIN)/ring_mpi.o: INCLUDES += $(MPI_CFLAGS)
$(EXAMPLES_BIN)/ring_mpi.o: $(BUILD)/uses-MPI
$(EXAMPLES_BIN)/ring_mpi: %: %.o $(MPI_A) $(CORE_A)
	$(call link,$(MPI_LIBS))

.PHONY: examples
examples: programs $(addprefix $(EXAMPLES_BIN)/,$(STANDALONE) $(if $(HAVE_NETCDF),ring_netcdf) $(if $(HAVE_MPI),ring_mpi))
	@$(if $(HAVE_MPI),,echo 'Skipped ring_mpi and four_rings_mpi: MPI was not found or is switched off.')
