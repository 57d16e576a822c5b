# Finds the dependencies. Any of these variables may be given to make instead.
# A HAVE_ variable is 1 or empty; NETCDF=0, MPI=0 and FORTRAN=0 switch a part off.

PKG_CONFIG ?= pkg-config
CHOSEN_MPICC := $(MPICC)
MPICC      ?= mpicc
MPIRUN     ?= $(subst mpicc,mpirun,$(if $(findstring mpicc,$(MPICC)),$(MPICC),mpicc))
# Debian's NumPy, xarray, VTK and matplotlib belong to its own interpreter.
PYTHON     ?= $(firstword $(wildcard /usr/bin/python3) python3)
ifeq ($(origin FC),default)
FC = gfortran
endif

have_program = $(if $(shell command -v $(firstword $(1))),1)
first_module = $(firstword $(foreach m,$(1),$(shell $(PKG_CONFIG) --exists $(m) 2>/dev/null && echo $(m))))

# A lone `make install`, as under sudo, describes the dependencies that the build used.
ifeq ($(MAKECMDGOALS),install)
-include $(addprefix $(BUILD)/with-,CHOLMOD NETCDF $(if $(CHOSEN_MPICC),,MPI))
endif

# A library outside the system's folders must be found at run time too.
comma     := ,
folders_in = $(abspath $(patsubst -L%,%,$(filter -L%,$(1))) $(dir $(filter /%.so,$(1))))
run_paths  = $(filter-out $(1),$(addprefix -Wl$(comma)-rpath$(comma), \
             $(sort $(filter-out /usr/lib /usr/lib/% /usr/lib64 /usr/lib64/% /lib /lib/% /lib64,$(call folders_in,$(1))))))

# $(call find,NAME,modules,cflags,libs) sets NAME_CFLAGS and NAME_LIBS from the first module that
# pkg-config knows, or else to the flags given. Other people's headers raise no warnings.
define find
$(1)_MODULE := $$(call first_module,$(2))
$(1)_CFLAGS := $$(or $$($(1)_CFLAGS),$$(patsubst -I%,-isystem %, \
               $$(if $$($(1)_MODULE),$$(shell $$(PKG_CONFIG) --cflags $$($(1)_MODULE)),$(3))))
$(1)_LIBS   := $$(or $$($(1)_LIBS),$$(if $$($(1)_MODULE),$$(shell $$(PKG_CONFIG) --libs $$($(1)_MODULE)),$(4)))
override $(1)_LIBS := $$(strip $$($(1)_LIBS) $$(call run_paths,$$($(1)_LIBS)))
endef

# A conda environment's compiler sees none of the system's libraries, and its SuiteSparse comes first.
CONDA_HEADERS := $(dir $(firstword $(wildcard $(addprefix $(CONDA_PREFIX)/include/,$(if $(CONDA_PREFIX),suitesparse/cholmod.h cholmod.h)))))
ifneq ($(and $(CONDA_PREFIX),$(findstring -conda,$(MACHINE))),)
PKG_CONFIG := PKG_CONFIG_LIBDIR='$(CONDA_PREFIX)/lib/pkgconfig' $(PKG_CONFIG)
MPICC      := $(or $(CHOSEN_MPICC),$(CONDA_PREFIX)/bin/mpicc)
endif

SUITESPARSE := $(firstword $(wildcard $(SYSTEM_PREFIXES:%=%/include/suitesparse)))
ifdef CHOLMOD_SOURCE # see lean.mk
CHOLMOD_CFLAGS := $(addprefix -isystem $(CHOLMOD_SOURCE)/,CHOLMOD/Include SuiteSparse_config)
CHOLMOD_LIBS   :=
else ifneq ($(CONDA_HEADERS),)
$(eval $(call find,CHOLMOD,,-I$(CONDA_HEADERS),-L$(CONDA_PREFIX)/lib -lcholmod))
else
$(eval $(call find,CHOLMOD,CHOLMOD,$(SUITESPARSE:%=-I%),$(addprefix -L,$(filter /opt/%,$(SUITESPARSE:%/include/suitesparse=%/lib))) -lcholmod))
endif
$(eval $(call find,NETCDF,netcdf))
MPICC_SHOWS = $(shell $(MPICC) -show 2>/dev/null)
$(eval $(call find,MPI,$(if $(CHOSEN_MPICC),,mpi-c ompi-c mpich),$$(filter -I% -D%,$$(MPICC_SHOWS)), \
    $$(filter -L% -l% -Wl% -pthread,$$(MPICC_SHOWS))))
$(eval $(call find,CUNIT,cunit,,-lcunit))
$(eval $(call find,PNG,libpng,,-lpng))

HAVE_NETCDF  := $(if $(filter 0,$(NETCDF)),,$(if $(NETCDF_LIBS),1))
HAVE_MPI     := $(if $(filter 0,$(MPI)),,$(if $(MPI_LIBS),1))
ifneq ($(and $(CHOSEN_MPICC),$(filter-out 0,$(or $(MPI),1)),$(if $(MPI_LIBS),,1)),)
$(error `$(MPICC) -show` names no MPI library; give MPI_CFLAGS and MPI_LIBS instead of MPICC)
endif
HAVE_FORTRAN := $(if $(filter 0,$(FORTRAN)),,$(call have_program,$(FC)))
HAVE_CMAKE   := $(call have_program,cmake)

# Apple's compiler has no OpenMP.
ifndef OPENMP
OPENMP_TRIAL = int main(void) { return omp_get_max_threads(); }
OPENMP := $(if $(filter linux,$(SYSTEM))$(OPENMP_CFLAGS),1,$(shell folder=$$(mktemp -d); \
          echo '$(OPENMP_TRIAL)' | $(CC) $(CPPFLAGS) $(LDFLAGS) -fopenmp -include omp.h -x c - -o $$folder/a \
          >/dev/null 2>&1 && echo 1 || echo 0; rm -r $$folder))
endif

# Without threads, `omp simd` still guides the vectoriser and needs no runtime.
ifeq ($(OPENMP),0)
OPENMP_CFLAGS = -fopenmp-simd -Wno-unknown-pragmas
OPENMP_LIBS   =
else
OPENMP_CFLAGS ?= -fopenmp
OPENMP_LIBS   ?= -fopenmp
endif

ISAS := portable $(if $(filter x86_64-% amd64-%,$(MACHINE)),avx2 avx512)
