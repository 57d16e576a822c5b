# `make figures` runs the examples and draws them, all or those that FIGURES names.
# `make gallery` also replaces the small copies that the manual shows.

DRAW = $(PACKAGE_ENV) $(PYTHON) -B docs/figures/draw.py $(EXAMPLES_BIN) $(BUILD)/figures $(FIGURES)

.PHONY: figures gallery
figures gallery: programs $(BUILD)/python/sgnb/libsgnb$(SO)
	$(Q)$(DRAW) $(if $(filter gallery,$@),--gallery docs/figures)
