# The programs with flags, which run the paper's experiments and make the manual's figures. They are
# built beside the examples, and `make demo` runs one.

PROGRAMS_OBJ = $(BUILD)/docs/programs
PROGRAMS     = $(filter-out %_mpi,$(basename $(notdir $(wildcard docs/programs/*.c))))
SUPPORT      = $(call objects,$(filter-out %/recording.c,$(wildcard docs/programs/support/*.c)))
RECORDING    = $(PROGRAMS_OBJ)/support/$(if $(HAVE_NETCDF),recording.o $(NETCDF_A),recording-plain.o)
SUPPORT_LIBS = $(PNG_LIBS) $(if $(HAVE_NETCDF),$(NETCDF_LIBS))

$(PROGRAMS_OBJ)/support/picture.o: INCLUDES += $(PNG_CFLAGS)
$(PROGRAMS_OBJ)/four_rings_mpi.o: INCLUDES += $(MPI_CFLAGS)
$(PROGRAMS_OBJ)/four_rings_mpi.o: $(BUILD)/uses-MPI
$(PROGRAMS_OBJ)/support/recording-plain.o: docs/programs/support/recording.c $(BUILD)/settings
	$(call compile,-DNO_NETCDF)

# They are linked again when NetCDF comes or goes.
NETCDF_STAMP = $(EXAMPLES_BIN)/.netcdf-$(if $(HAVE_NETCDF),on,off)
$(NETCDF_STAMP):
	@mkdir -p $(@D); rm -f $(@D)/.netcdf-*; touch $@

$(PROGRAMS:%=$(EXAMPLES_BIN)/%): $(EXAMPLES_BIN)/%: $(PROGRAMS_OBJ)/%.o $(SUPPORT) $(RECORDING) $(CORE_A) $(NETCDF_STAMP)
	$(call link,$(SUPPORT_LIBS))

$(EXAMPLES_BIN)/four_rings_mpi: $(PROGRAMS_OBJ)/four_rings_mpi.o $(SUPPORT) $(RECORDING) $(MPI_A) $(CORE_A) $(NETCDF_STAMP)
	$(call link,$(SUPPORT_LIBS) $(MPI_LIBS))

# For a test of --netcdf.
$(BUILD)/tests/examples/ring: $(PROGRAMS_OBJ)/ring.o $(SUPPORT) $(PROGRAMS_OBJ)/support/recording-plain.o $(CORE_A)
	$(call link,$(PNG_LIBS))

.PHONY: programs demo
programs: $(addprefix $(EXAMPLES_BIN)/,$(PROGRAMS) $(if $(HAVE_MPI),four_rings_mpi))

demo: $(EXAMPLES_BIN)/ring
	$< --method sav-symmetric --solver chebyshev --h 1/32 --every 0.7 --output $(BUILD)/output/demo
