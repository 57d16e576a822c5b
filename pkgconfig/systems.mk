# What differs between systems in making a library. It keeps to GNU make 3.81, which is Apple's.
#   SO, SO_MAJOR, SO_FULL        the ends of a shared library's names: to link, to load, and the file's
#   $(call list_exports,name)    commands that put lib/name.map in the form that the linker takes
#   $(call shared_flags,name)    the flags that link it
#   $(call add_names,name)       commands that give it its other names, in the present folder

MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)
SYSTEM  := $(if $(findstring darwin,$(MACHINE))$(findstring macos,$(MACHINE)),macos,$(if $(findstring mingw,$(MACHINE)),windows,linux))

exported  = sed -n 's/^ *\(sgnb_[a-z_0-9]*\);/$(2)\1/p' lib/$(1).map
add_names = ln -sf lib$(1)$(SO_FULL) lib$(1)$(SO_MAJOR) && ln -sf lib$(1)$(SO_MAJOR) lib$(1)$(SO)
SYSTEM_PREFIXES = /usr/local /usr

ifeq ($(SYSTEM),linux) # or any other with ELF
SO       = .so
SO_MAJOR = .so.$(MAJOR)
SO_FULL  = .so.$(VERSION)
shared_flags = -shared -Wl,-soname,lib$(1)$(SO_MAJOR) -Wl,--version-script=lib/$(1).map
# glibc before 2.19 knows _DEFAULT_SOURCE by these names.
SYSTEM_CFLAGS = -D_BSD_SOURCE -D_POSIX_C_SOURCE=200809L -fPIC -fno-semantic-interposition
BESIDE_ITSELF = -Wl,-rpath,'$$ORIGIN'
# The older kind of run path also serves a dependency's own dependencies.
DEEP_RUN_PATH = -Wl,--disable-new-dtags

else ifeq ($(SYSTEM),macos)
SO       = .dylib
SO_MAJOR = .$(MAJOR).dylib
SO_FULL  = .$(VERSION).dylib
list_exports = $(call exported,$(1),_) > $(BUILD)/$(1).exports &&
shared_flags = -dynamiclib -Wl,-install_name,@rpath/lib$(1)$(SO_MAJOR) -Wl,-current_version,$(VERSION) \
               -Wl,-compatibility_version,$(MAJOR).0.0 -Wl,-exported_symbols_list,$(BUILD)/$(1).exports
SYSTEM_CFLAGS   = -fPIC
BESIDE_ITSELF   = -Wl,-rpath,@loader_path
OWN_RUN_PATH    = -Wl,-rpath,$(LIBDIR)
SYSTEM_PREFIXES = /opt/homebrew /usr/local

else
SO       = .dll
SO_MAJOR = -$(MAJOR).dll
SO_FULL  = $(SO_MAJOR)
EXE      = .exe
list_exports = (echo EXPORTS && $(call exported,$(1))) > $(BUILD)/$(1).def &&
IMPORT   = .dll.a
shared_flags = -shared $(BUILD)/$(1).def -Wl,--out-implib,$(LIB)/lib$(1)$(IMPORT)
add_names     = cp lib$(1)$(SO_FULL) lib$(1)$(SO)
SYSTEM_CFLAGS = -D_USE_MATH_DEFINES -D__USE_MINGW_ANSI_STDIO=1
# gcc spills vectors to a stack that Windows does not align for them.
VECTOR_CFLAGS = -Wa,-muse-unaligned-vector-move
endif
