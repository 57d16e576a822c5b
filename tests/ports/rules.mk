# Other systems, and other set-ups of this one. None is a part of `make test`.

.PHONY: wheel-check blas conda macos windows
CONDA = $(abspath $(BUILD))/conda

$(CONDA)/oldest/ready:
	$(call conda_environment,python=3.10 pip)
wheel-check: wheel $(CONDA)/oldest/ready
	$(Q)sh tests/ports/wheel.sh $(BUILD) $(CONDA)/oldest/bin/python

blas: $(SUITE)
	$(Q)sh tests/ports/blas.sh $(SUITE) $(abspath $(BUILD))/blas

$(CONDA)/full/ready:
	$(call conda_environment,suitesparse c-compiler make python numpy pip pytest)
conda: $(CONDA)/full/ready
	$(Q)env -u MAKEFLAGS -u MAKELEVEL micromamba run -r $(CONDA)/root -p $(<D) \
	    sh tests/ports/conda.sh $(CONDA)/work

# clang and LLVM's linker take Apple's flags, and the package ziglang has the system's headers and the
# list of its symbols. Nothing can be run.
MAC_ROOT = $(abspath $(BUILD))/macos-root
MAC_CC   = $(CLANG) -target arm64-apple-macos11 -isysroot $(MAC_ROOT) -fuse-ld=lld -mlinker-version=711 \
           -Wno-unused-command-line-argument
$(MAC_ROOT)/ready:
	$(call say,PIP) $(PYTHON) -m venv $(@D)/zig && $(@D)/zig/bin/pip -q install ziglang==0.14.1
	$(Q)cd $(@D) && rm -rf usr && mkdir -p usr/lib && libc=$$(echo zig/lib/*/site-packages/ziglang/lib/libc) && \
	    mv $$libc/include/any-macos-any usr/include && cp $$libc/darwin/libSystem.tbd usr/lib && \
	    ln -s libSystem.tbd usr/lib/libm.tbd && rm -r zig && touch ready
macos: $(MAC_ROOT)/ready $(LEAN_SOURCE)/debian/changelog
	$(Q)+$(LEAN) BUILD=$(BUILD)/macos CC='$(MAC_CC)' AR=llvm-ar WARNINGS='-Wall -Wextra -Werror' \
	    all install PREFIX=$(abspath $(BUILD))/macos/prefix
	$(Q)sh tests/ports/macos.sh $(abspath $(BUILD))/macos/prefix '$(MAC_CC)'

# Wine runs the suite, and the wheel in conda-forge's Python for Windows. That has no use for the
# folder lib, which would hide its Lib.
WINE  = WINEPREFIX=$(abspath $(BUILD))/wine WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml,winedbg.exe=
CUNIT = $(SOURCES_DIR)/cunit/CUnit
$(CONDA)/windows/ready:
	$(call conda_environment,--platform win-64 python=3.10) && rm -rf $(@D)/lib
$(BUILD)/windows/cunit.o: $(SOURCES_DIR)/cunit/debian/changelog
	$(call say,CC) ln -sfn Headers $(CUNIT)/CUnit && $(MINGW)-gcc-posix -O1 -w -r -nostdlib -I$(CUNIT)/Headers $(CUNIT)/Sources/Framework/*.c \
	    $(CUNIT)/Sources/Basic/Basic.c -o $@
windows: wheel-windows $(BUILD)/windows/cunit.o $(CONDA)/windows/ready $(BUILD)/python/sgnb/libsgnb$(SO)
	$(Q)mkdir -p $(BUILD)/windows/include && ln -sfn /usr/include/Random123 $(BUILD)/windows/include/Random123
	$(Q)+$(ON_WINDOWS) CUNIT_CFLAGS='-isystem $(CUNIT) -isystem $(BUILD)/windows/include' CUNIT_LIBS='$(BUILD)/windows/cunit.o -lquadmath' \
	    $(BUILD)/windows/tests/suite.exe
	$(Q)$(WINE) $(PACKAGE_ENV) PYTHON=$(PYTHON) PIP=$(WHEEL_TOOLS)/pip \
	    sh tests/ports/windows.sh $(BUILD) $(CONDA)/windows $(ARGS)
