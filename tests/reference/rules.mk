# Makes the tests' reference numbers again, with NumPy and SciPy alone. ARGS names some programs.

REFERENCES = experiments voltages statics oscillators fields

.PHONY: reference
reference:
	$(Q)status=0; for name in $(or $(basename $(ARGS)),$(REFERENCES)); do \
	    echo "tests/reference/$$name.py"; \
	    OMP_NUM_THREADS=1 $(PYTHON) -B tests/reference/$$name.py || status=1; \
	done; exit $$status
