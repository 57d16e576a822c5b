# The manual: README.md, docs/*.md and the headers, as a site in BUILD/docs/html.

DOXYGEN_THEME ?= /usr/share/doxygen-awesome-css

.PHONY: docs
docs:
	$(Q)rm -rf $(BUILD)/docs/html && mkdir -p $(BUILD)/docs
	$(Q)VERSION=$(VERSION) OUTPUT=$(BUILD)/docs THEME=$(DOXYGEN_THEME) doxygen docs/Doxyfile
	@echo "The manual starts at $(BUILD)/docs/html/index.html"
