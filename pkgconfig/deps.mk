# `make deps GOAL...` installs the Debian packages that the goals need, and then runs them in a new
# make, which sees what was installed.

CORE     = gcc libc6-dev pkgconf libsuitesparse-dev
EXAMPLES = $(CORE) libpng-dev
NETCDF_PACKAGES = libnetcdf-dev netcdf-bin
MPI_PACKAGES    = libopenmpi-dev openmpi-bin
SUITE    = $(CORE) libcunit1-dev librandom123-dev
CLANG    = clang libomp-dev libclang-rt-dev
LIBRARY  = $(CORE) $(if $(filter 0,$(NETCDF)),,$(NETCDF_PACKAGES)) $(if $(filter 0,$(MPI)),,$(MPI_PACKAGES))
SOURCES  = $(LIBRARY) $(EXAMPLES) $(SUITE) libfftw3-dev libsundials-dev

needs.all            = $(LIBRARY)
needs.install        = $(LIBRARY)
needs.demo           = $(EXAMPLES)
needs.examples       = $(LIBRARY) $(EXAMPLES)
needs.figures        = $(EXAMPLES) $(NETCDF_PACKAGES) python3-matplotlib python3-netcdf4
needs.gallery        = $(needs.figures)
needs.test           = $(LIBRARY) $(EXAMPLES) $(SUITE) g++ $(if $(filter 0,$(FORTRAN)),,gfortran) cmake \
                       python3-numpy python3-pytest python3-matplotlib python3-tqdm python3-xarray \
                       python3-netcdf4 python3-scipy python3-pint python3-h5py python3-joblib \
                       python3-ipykernel
needs.bench          = $(CORE) $(MPI_PACKAGES) libfftw3-dev libsundials-dev python3-netcdf4
needs.bench-programs = $(needs.bench)
needs.bench-peers    = $(CORE) python3-venv python3-dev
needs.python-format  = python3-venv
needs.python-check   = python3-venv
needs.python-installs = $(CORE) python3-venv git
needs.docs           = doxygen doxygen-awesome-css python3
needs.format         = clang-format
needs.format-check   = clang-format
needs.lint           = $(SOURCES) $(CLANG) clang-tidy
needs.strict         = $(SOURCES) $(CLANG)
needs.sanitize       = $(LIBRARY) $(SUITE) $(CLANG) llvm
needs.no-openmp      = $(SUITE) clang
needs.aarch64        = gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user $(SUITE)
needs.coverage       = $(needs.test) gcovr
needs.mpich          = $(LIBRARY) $(SUITE) mpich libmpich-dev
needs.distcheck      = $(LIBRARY)
needs.abi-check      = $(LIBRARY) abigail-tools
needs.abi-baseline   = $(needs.abi-check)
needs.reference      = python3-scipy
needs.programs       = $(needs.examples)
needs.soak           = $(SUITE)
needs.wheel          = python3-venv dpkg-dev xz-utils binutils
needs.wheel-check    = $(needs.wheel)
needs.wheel-windows  = $(needs.wheel) gcc-mingw-w64-x86-64-posix
needs.windows        = $(needs.wheel-windows) $(CORE) librandom123-dev python3-numpy wine wine64
needs.macos          = python3-venv dpkg-dev clang lld llvm pkgconf
needs.conda          = $(CORE)
needs.blas           = $(SUITE)
needs.fuzz           = $(CORE) $(CLANG) llvm

GOALS  := $(filter-out deps,$(MAKECMDGOALS))
WANTED := $(if $(GOALS),$(addprefix needs.,$(patsubst sanitize-%,sanitize,$(GOALS:test-%=test))),$(filter needs.%,$(.VARIABLES)))

.PHONY: deps after-deps $(GOALS)
deps:
	@sh pkgconfig/install-packages.sh $(sort $(foreach list,$(WANTED),$($(list))))

$(GOALS): after-deps
	@:

# Alone, `test` or `demo` takes up to eight cores, unless you give -j. Other goals keep their order.
ALONE = $(if $(word 2,$(GOALS)),,$(filter test demo,$(GOALS)))
JOBS  = $(if $(filter -j%,$(MAKEFLAGS)),,$(if $(ALONE),-j$(shell OMP_THREAD_LIMIT=8 nproc 2>/dev/null || echo 1)))

after-deps: deps
	@$(MAKE) --no-print-directory $(JOBS) $(GOALS)
