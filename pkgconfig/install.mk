# Installing and uninstalling.

HEADERS     = $(wildcard include/sgnb/*.h include/sgnb.f90) $(patsubst %,include/%.h,$(subst -,_,$(NAMES)))
CMAKE_FILES = $(wildcard pkgconfig/*.cmake pkgconfig/*.cmake.in)

# A template in this folder may say @NAME@ for any of these variables.
SUBSTITUTED = PREFIX LIBDIR INCLUDEDIR VERSION MAJOR SO_MAJOR CORE_LIBS CORE_RUN_PATH OWN_RUN_PATH NETCDF_LIBS MPI_CFLAGS MPI_LIBS
sed_text    = $(subst |,\|,$(subst &,\&,$(strip $(1))))
fill        = sed $(foreach name,$(SUBSTITUTED),-e 's|@$(name)@|$(call sed_text,$($(name)))|g')

includedir = "$(DESTDIR)$(INCLUDEDIR)"
libdir     = "$(DESTDIR)$(LIBDIR)"

.PHONY: install uninstall
install: all
	$(Q)install -d $(includedir)/sgnb $(libdir)/pkgconfig $(libdir)/cmake/sgnb
	$(Q)for file in $(HEADERS:include/%=%); do \
	    install -m 644 include/$$file $(includedir)/$$file || exit; done
	$(Q)set -e; umask 022; for name in $(NAMES); do \
	    install -m 644 $(addprefix $(LIB)/lib$$name,.a $(IMPORT)) $(libdir); \
	    install -m 755 $(LIB)/lib$$name$(SO_FULL) $(libdir); \
	    (cd $(libdir) && $(call add_names,$$name)); \
	    $(fill) pkgconfig/$$name.pc.in > $(libdir)/pkgconfig/$$name.pc; done
	$(Q)set -e; umask 022; for file in $(CMAKE_FILES); do \
	    $(fill) $$file > $(libdir)/cmake/sgnb/$$(basename $$file .in); done
	@echo "Installed $(strip $(NAMES)) $(VERSION) in $(DESTDIR)$(PREFIX)"

# The companions go too, even if their dependencies have gone first.
uninstall: NAMES = sgnb sgnb-netcdf sgnb-mpi
uninstall:
	$(Q)rm -f $(HEADERS:include/%=$(includedir)/%) $(NAMES:%=$(libdir)/pkgconfig/%.pc) \
	    $(foreach end,.a $(IMPORT) $(SO) $(SO_MAJOR) $(SO_FULL),$(NAMES:%=$(libdir)/lib%$(end))) \
	    $(addprefix $(libdir)/cmake/sgnb/,$(notdir $(CMAKE_FILES:.in=)))
	$(Q)rmdir $(includedir)/sgnb $(libdir)/cmake/sgnb 2>/dev/null || true
