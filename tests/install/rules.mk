TESTS += test-install
.PHONY: test-install
test-install: $(STAGED)
	$(Q)$(STAGE_ENV) CC='$(CC)' CXX='$(CXX)' PKG_CONFIG='$(PKG_CONFIG)' \
	    sh tests/install/link.sh $(BUILD)/tests/install
	$(Q)sh tests/install/symbols.sh "$(STAGE)" $(MAJOR) $(NAMES)
	$(Q)MAKE='$(MAKE)' sh tests/install/destdir.sh
