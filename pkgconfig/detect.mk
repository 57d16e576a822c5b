# Finds the dependencies. Any of these variables may be given to make instead.
# A HAVE_ variable is 1 or empty; NETCDF=0, MPI=0 and FORTRAN=0 switch a part off.

PKG_CONFIG ?= pkg-config
MPICC      ?= mpicc
MPIRUN     ?= mpirun
# Debian's NumPy, xarray, VTK and matplotlib belong to its own interpreter.
PYTHON     ?= $(firstword $(wildcard /usr/bin/python3) python3)
ifeq ($(origin FC),default)
FC = gfortran
endif

have_program = $(if $(shell command -v $(firstword $(1))),1)
first_module = $(firstword $(foreach m,$(1),$(shell $(PKG_CONFIG) --exists $(m) 2>/dev/null && echo $(m))))

# $(call find,NAME,modules,cflags,libs) sets NAME_CFLAGS and NAME_LIBS from the first module that
# pkg-config knows, or else to the flags given. Other people's headers raise no warnings.
define find
$(1)_MODULE := $$(call first_module,$(2))
$(1)_CFLAGS := $$(or $$($(1)_CFLAGS),$$(patsubst -I%,-isystem %, \
               $$(if $$($(1)_MODULE),$$(shell $$(PKG_CONFIG) --cflags $$($(1)_MODULE)),$(3))))
$(1)_LIBS   := $$(or $$($(1)_LIBS),$$(if $$($(1)_MODULE),$$(shell $$(PKG_CONFIG) --libs $$($(1)_MODULE)),$(4)))
endef

SUITESPARSE := $(firstword $(wildcard /usr/local/include/suitesparse /usr/include/suitesparse))
$(eval $(call find,CHOLMOD,CHOLMOD,$(SUITESPARSE:%=-I%),-lcholmod))
$(eval $(call find,NETCDF,netcdf))
$(eval $(call find,MPI,mpi-c ompi-c mpich))
$(eval $(call find,CUNIT,cunit,,-lcunit))
$(eval $(call find,PNG,libpng,,-lpng))

HAVE_NETCDF  := $(if $(filter 0,$(NETCDF)),,$(if $(NETCDF_LIBS),1))
HAVE_MPI     := $(if $(filter 0,$(MPI)),,$(if $(MPI_LIBS),1))
HAVE_FORTRAN := $(if $(filter 0,$(FORTRAN)),,$(call have_program,$(FC)))
HAVE_CMAKE   := $(call have_program,cmake)

# Without threads, `omp simd` still guides the vectoriser and needs no runtime.
ifeq ($(OPENMP),0)
OPENMP_CFLAGS = -fopenmp-simd -Wno-unknown-pragmas
OPENMP_LIBS   =
else
OPENMP_CFLAGS ?= -fopenmp
OPENMP_LIBS   ?= -fopenmp
endif

ISAS := portable $(if $(filter x86_64-% amd64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),avx2 avx512)
