# The manual: README.md, docs/*.md, the headers and the docstrings, as a site in BUILD/docs/html.

DOXYGEN_THEME ?= /usr/share/doxygen-awesome-css

.PHONY: docs
docs:
	$(Q)rm -rf $(BUILD)/docs/html && mkdir -p $(BUILD)/docs
	$(Q)PYTHONUTF8=1 $(PYTHON) docs/python_reference.py src/python/sgnb > $(BUILD)/docs/python_reference.md
	$(Q)VERSION=$(VERSION) OUTPUT=$(BUILD)/docs THEME=$(DOXYGEN_THEME) doxygen docs/Doxyfile
	@echo "The manual starts at $(BUILD)/docs/html/index.html"
