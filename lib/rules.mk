# The libraries, shared and static.

CORE_A    = $(LIB)/libsgnb.a
CORE_SO   = $(LIB)/libsgnb.so
NETCDF_A  = $(LIB)/libsgnb-netcdf.a
NETCDF_SO = $(LIB)/libsgnb-netcdf.so
MPI_A     = $(LIB)/libsgnb-mpi.a
MPI_SO    = $(LIB)/libsgnb-mpi.so

NAMES     = sgnb $(if $(HAVE_NETCDF),sgnb-netcdf) $(if $(HAVE_MPI),sgnb-mpi)
LIBRARIES = $(NAMES:%=$(LIB)/lib%.a) $(NAMES:%=$(LIB)/lib%.so)

# An archive knows its members by base name, so src/grid/axis.c becomes obj/grid-axis.o.
FOLDERS = core kernel grid sweep model solver method stepper equilibrium checkpoint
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
	$$(call compile,-DSGNB_ISA=$(1) $$(ISA_$(1)))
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

$(CORE_A) $(CORE_SO).$(VERSION): $(CORE_OBJECTS)
$(NETCDF_A) $(NETCDF_SO).$(VERSION): $(NETCDF_OBJECTS)
$(MPI_A) $(MPI_SO).$(VERSION): $(MPI_OBJECTS)
$(NETCDF_SO).$(VERSION) $(MPI_SO).$(VERSION): $(CORE_SO)

# A companion runs only with its own core, so it looks for that beside itself.
# The older kind of run path also serves CHOLMOD's own dependencies.
CORE_RUN_PATH     = $(filter -Wl$(comma)-rpath$(comma)%,$(CHOLMOD_LIBS))
NEEDS_sgnb        = $(CORE_LIBS) $(if $(CORE_RUN_PATH),-Wl$(comma)--disable-new-dtags)
NEEDS_sgnb-netcdf = -Wl,-rpath,'$$ORIGIN' $(NETCDF_LIBS) -lm
NEEDS_sgnb-mpi    = -Wl,-rpath,'$$ORIGIN' $(MPI_LIBS) $(OPENMP_LIBS) -lm

$(LIB)/lib%.a:
	$(call say,AR) rm -f $@ && $(AR) rcs $@ $^

$(LIB)/lib%.so.$(VERSION): lib/%.map
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) -shared -o $@ -Wl,-soname,lib$*.so.$(MAJOR) \
	    -Wl,--version-script=$< $(filter %.o,$^) $(filter %.so,$^) $(NEEDS_$*) $(LDLIBS)

$(LIB)/lib%.so: $(LIB)/lib%.so.$(VERSION)
	$(Q)ln -sf $(<F) $@.$(MAJOR) && ln -sf $(@F).$(MAJOR) $@
