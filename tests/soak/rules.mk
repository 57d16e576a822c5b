SOAK = $(BUILD)/tests/soak/soak

$(SOAK): $(call objects,tests/main.c tests/soak/soak.c) $(TEST_SUPPORT) $(CORE_A)
	$(call link,$(CUNIT_LIBS) -pthread)

.PHONY: soak
soak: $(SOAK)
	$(Q)$(SOAK) -v $(ARGS)
