# The Python package, and the bindings that are written from the headers.

PACKAGE = $(BUILD)/python/sgnb
PACKAGE_ENV = PYTHONPATH="$(abspath $(BUILD))/python" PYTHONDONTWRITEBYTECODE=1 MPLBACKEND=agg

.PHONY: bindings test-python python-check python-format python-installs
bindings:
	$(Q)$(PYTHON) -B src/python/bindings

# The package as pip would lay it out, around this build's library.
$(PACKAGE)/libsgnb$(SO): $(CORE_SO) $(wildcard src/python/sgnb/*)
	$(call say,COPY) rm -f $(@D)/*.py && cp src/python/sgnb/*.py $(@D) && rm -f $@ && cp $(CORE_SO) $@

ifneq ($(filter test,$(MAKECMDGOALS)),)
ifeq ($(shell $(PYTHON) -c 'import numpy, pytest; print(1)' 2>/dev/null),1)
TESTS += test-python
else
SKIPPED += python
endif
endif
test-python: $(PACKAGE)/libsgnb$(SO)
	$(Q)$(PACKAGE_ENV) $(PYTHON) -m pytest -q -p no:cacheprovider tests/python $(if $(ARGS),-k '$(ARGS)')

# Debian has no ruff. The versions are fixed, so that a new rule cannot fail an old commit.
PYTHON_TOOLS = $(BUILD)/python-tools/bin
PYTHON_CODE  = src/python docs examples tests
$(PYTHON_TOOLS)/ready: tests/python/rules.mk
	$(call say,PIP) $(PYTHON) -m venv $(BUILD)/python-tools && \
	    $(@D)/pip -q install ruff==0.12.12 mypy==1.17.1 numpy==2.2.6 build==1.3.0 && touch $@

python-format: $(PYTHON_TOOLS)/ready
	$(Q)$(PYTHON_TOOLS)/ruff check -q --no-cache --fix-only --select I $(PYTHON_CODE)
	$(Q)$(PYTHON_TOOLS)/ruff format -q --no-cache $(PYTHON_CODE)

python-check: $(PYTHON_TOOLS)/ready
	$(Q)$(PYTHON_TOOLS)/ruff check --no-cache $(PYTHON_CODE)
	$(Q)$(PYTHON_TOOLS)/ruff format --no-cache --check $(PYTHON_CODE)
	$(Q)$(PYTHON_TOOLS)/mypy --strict --cache-dir $(BUILD)/mypy src/python/sgnb
	$(Q)$(PYTHON_TOOLS)/mypy --strict --cache-dir $(BUILD)/mypy --no-namespace-packages src/python/bindings/*.py

python-installs: $(PYTHON_TOOLS)/ready
	$(Q)PYTHON='$(PYTHON)' sh tests/python/installs.sh "$(abspath $(PYTHON_TOOLS))/python"
