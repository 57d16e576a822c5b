# `make dist` packs the source, and `make distcheck` uses that tarball as a new user would.

DIST    = libsgnb-$(VERSION)
TARBALL = $(BUILD)/$(DIST).tar.gz

.PHONY: dist distcheck
dist:
	$(Q)mkdir -p $(BUILD) && tar -czf $(TARBALL) --sort=name --owner=0 --group=0 --numeric-owner \
	    --exclude='lib/libsgnb*' --exclude='python/sgnb/libsgnb.*' --exclude=__pycache__ --exclude='*.egg-info' --exclude=src/python/build \
	    --transform='s,^,$(DIST)/,S' .ci .clang-format .clang-tidy .gitignore .ruff.toml \
	    LICENSE Makefile README.md docs examples include lib pkgconfig src tests
	@echo 'Wrote $(TARBALL)'

distcheck: dist
	$(Q)sh tests/install/dist.sh $(TARBALL) $(DIST)
