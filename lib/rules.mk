# The libraries, shared and static.

CORE_A    = $(LIB)/libsgnb.a
CORE_SO   = $(LIB)/libsgnb$(SO)
NETCDF_A  = $(LIB)/libsgnb-netcdf.a
NETCDF_SO = $(LIB)/libsgnb-netcdf$(SO)
MPI_A     = $(LIB)/libsgnb-mpi.a
MPI_SO    = $(LIB)/libsgnb-mpi$(SO)

NAMES     = sgnb $(if $(HAVE_NETCDF),sgnb-netcdf) $(if $(HAVE_MPI),sgnb-mpi)
LIBRARIES = $(NAMES:%=$(LIB)/lib%.a) $(NAMES:%=$(LIB)/lib%$(SO))

# An archive knows its members by base name, so src/grid/axis.c becomes obj/grid-axis.o.
FOLDERS = system core kernel grid sweep model solver method stepper equilibrium checkpoint
members = $(patsubst src-%.c,$(BUILD)/obj/%$(2).o,$(subst /,-,$(1)))
define folder_rule
$$(BUILD)/obj/$(1)-%.o: src/$(1)/%.c $$(BUILD)/settings
	$$(call compile)
endef
$(foreach folder,$(FOLDERS) netcdf mpi,$(eval $(call folder_rule,$(folder))))

# Each kernel is compiled once for each instruction set; dispatch.c chooses among them at run time.
KERNELS    = $(filter-out src/kernel/dispatch.c,$(wildcard src/kernel/*.c))
ISA_avx2   = -mavx2 -mfma
ISA_avx512 = -mavx512f -mavx512dq -mfma
define kernel_rule
$$(BUILD)/obj/kernel-%-$(1).o: src/kernel/%.c $$(BUILD)/settings
	$$(call compile,-DSGNB_ISA=$(1) $$(ISA_$(1)) $$(if $$(ISA_$(1)),$$(VECTOR_CFLAGS)))
endef
$(foreach isa,$(ISAS),$(eval $(call kernel_rule,$(isa))))

CORE_OBJECTS   := $(call members,$(filter-out $(KERNELS),$(wildcard $(FOLDERS:%=src/%/*.c)))) \
                  $(foreach isa,$(ISAS),$(call members,$(KERNELS),-$(isa)))
NETCDF_OBJECTS := $(call members,$(wildcard src/netcdf/*.c))
MPI_OBJECTS    := $(call members,$(wildcard src/mpi/*.c))
CHOLMOD_OBJECTS := $(call members,src/solver/factor.c src/solver/pencil.c)

$(CHOLMOD_OBJECTS): INCLUDES += $(CHOLMOD_CFLAGS)
$(NETCDF_OBJECTS): INCLUDES += $(NETCDF_CFLAGS)
$(MPI_OBJECTS): INCLUDES += $(MPI_CFLAGS)
$(CHOLMOD_OBJECTS): $(BUILD)/uses-CHOLMOD
$(NETCDF_OBJECTS): $(BUILD)/uses-NETCDF
$(MPI_OBJECTS): $(BUILD)/uses-MPI

$(CORE_A) $(LIB)/libsgnb$(SO_FULL): $(CORE_OBJECTS) $(LEAN_OBJECTS)
$(NETCDF_A) $(LIB)/libsgnb-netcdf$(SO_FULL): $(NETCDF_OBJECTS)
$(MPI_A) $(LIB)/libsgnb-mpi$(SO_FULL): $(MPI_OBJECTS)
$(LIB)/libsgnb-netcdf$(SO_FULL) $(LIB)/libsgnb-mpi$(SO_FULL): $(CORE_SO)

# A companion runs only with its own core, so it looks for that beside itself.
CORE_RUN_PATH     = $(filter -Wl$(comma)-rpath$(comma)%,$(CHOLMOD_LIBS))
NEEDS_sgnb        = $(CORE_LIBS) $(if $(CORE_RUN_PATH),$(DEEP_RUN_PATH))
NEEDS_sgnb-netcdf = $(BESIDE_ITSELF) $(NETCDF_LIBS) -lm
NEEDS_sgnb-mpi    = $(BESIDE_ITSELF) $(MPI_LIBS) $(OPENMP_LIBS) -lm

$(LIB)/lib%.a:
	$(call say,AR) rm -f $@ && $(AR) rcs $@ $^

$(LIB)/lib%$(SO_FULL): lib/%.map
	$(call say,LINK) mkdir -p $(BUILD) && $(call list_exports,$*) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ \
	    $(call shared_flags,$*) $(filter %.o,$^) $(filter %$(SO),$^) $(NEEDS_$*) $(LDLIBS)

$(CORE_SO) $(NETCDF_SO) $(MPI_SO): $(LIB)/lib%$(SO): $(LIB)/lib%$(SO_FULL)
	$(Q)cd $(@D) && $(call add_names,$*)
