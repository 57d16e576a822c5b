# Wheels that need only NumPy: `wheel` for Linux from glibc 2.17 on, and `wheel-windows`.

LEAN_SOURCE = $(SOURCES_DIR)/suitesparse
LEAN        = $(MAKE) CHOLMOD_SOURCE=$(LEAN_SOURCE) NETCDF=0 MPI=0 CPPFLAGS= CFLAGS=-O2
WHEEL_TOOLS = $(abspath $(BUILD))/wheel-tools/bin
MINGW       = x86_64-w64-mingw32

.PHONY: wheel wheel-windows windows-library
$(WHEEL_TOOLS)/ready: pkgconfig/wheel.mk
	$(call say,PIP) $(PYTHON) -m venv $(BUILD)/wheel-tools && \
	    $(@D)/pip -q install build==1.3.0 auditwheel==6.4.2 patchelf==0.17.2.4 && touch $@

# $(call conda_environment,packages) makes the one that holds $@.
conda_environment = $(call say,CONDA) command -v micromamba >/dev/null || \
    { echo 'This goal needs micromamba, for packages from conda-forge.' >&2; exit 1; }; rm -rf $(@D) && \
    micromamba create -q -y -r $(abspath $(BUILD))/conda/root -p $(@D) --override-channels -c conda-forge $(1) && \
    touch $@

# Debian's compiler would ask for its own glibc.
OLD_GLIBC = $(abspath $(BUILD))/conda/glibc-2.17
$(OLD_GLIBC)/ready:
	$(call conda_environment,gcc_impl_linux-64=12 sysroot_linux-64=2.17)

# $(call pack,folder,library,platform,notices) leaves a wheel in the folder's dist.
pack = PATH="$(WHEEL_TOOLS):$$PATH" sh pkgconfig/pack-wheel.sh $(1) $(2) $(3) $(LEAN_SOURCE) \
       '$(LEAN_FOLDERS) $(LEAN_HEADERS)' $(4)
GPL  = GPL-3=/usr/share/common-licenses/GPL-3

wheel: $(LEAN_SOURCE)/debian/changelog $(OLD_GLIBC)/ready $(WHEEL_TOOLS)/ready
	$(Q)+$(LEAN) BUILD=$(BUILD)/manylinux CC=$(OLD_GLIBC)/bin/x86_64-conda-linux-gnu-gcc LDFLAGS=-s \
	    $(BUILD)/manylinux/lib/libsgnb.so
	$(Q)$(call pack,$(BUILD)/manylinux,lib/libsgnb.so,linux_x86_64, \
	    $(GPL) libgomp=$(OLD_GLIBC)/share/licenses/gcc/RUNTIME.LIBRARY.EXCEPTION)
	$(Q)rm -f $(BUILD)/sgnb-*manylinux*.whl && PATH="$(WHEEL_TOOLS):$$PATH" LD_LIBRARY_PATH=$(OLD_GLIBC)/lib \
	    auditwheel repair --strip --plat manylinux_2_17_x86_64 --only-plat -w $(BUILD) \
	    $(BUILD)/manylinux/dist/*.whl 2>$(BUILD)/manylinux/audit.log || \
	    { cat $(BUILD)/manylinux/audit.log >&2; exit 1; }
	@ls $(BUILD)/sgnb-*manylinux*.whl

# The DLL holds gcc's own libraries too.
ON_WINDOWS = $(LEAN) BUILD=$(BUILD)/windows CC=$(MINGW)-gcc-posix AR=$(MINGW)-ar LDFLAGS='-s -static'
windows-library: $(LEAN_SOURCE)/debian/changelog
	$(Q)+$(ON_WINDOWS) all

wheel-windows: windows-library $(WHEEL_TOOLS)/ready
	$(Q)$(call pack,$(BUILD)/windows,lib/libsgnb.dll,win_amd64,$(GPL) \
	    gcc=/usr/share/doc/gcc-mingw-w64-base/copyright mingw-w64=/usr/share/doc/mingw-w64-common/copyright)
	$(Q)cp $(BUILD)/windows/dist/*.whl $(BUILD) && ls $(BUILD)/sgnb-*win_amd64.whl
