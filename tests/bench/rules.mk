# `make bench` runs every section; ARGS names only some, and "ranks" is the one under MPI, and "python" the package's.

BENCH        = $(BUILD)/tests/bench/bench
BENCH_RANKS  = $(if $(HAVE_MPI),$(BUILD)/tests/bench/ranks)
BENCH_SHARED = $(call objects,tests/bench/race.c tests/bench/ring.c)
BASELINES    = $(call objects,$(addprefix tests/bench/,leapfrog.c cosine.c arkode.c critical.c))

$(BASELINES): private REQUIRED += -O3 -march=native -ffp-contract=fast -ffast-math
$(BUILD)/tests/bench/ranks.o: INCLUDES += $(MPI_CFLAGS)

$(BUILD)/tests/bench/ranks.o: $(BUILD)/uses-MPI

$(BENCH): $(call objects,$(addprefix tests/bench/,main.c steps.c experiment.c answers.c lossy.c accuracy.c solvers.c statics.c)) $(BENCH_SHARED) $(BASELINES) $(CORE_A)
	$(call link,-lfftw3 -lsundials_arkode -lsundials_nvecserial -lmvec)

$(BUILD)/tests/bench/ranks: $(BUILD)/tests/bench/ranks.o $(BENCH_SHARED) $(MPI_A) $(CORE_A)
	$(call link,$(MPI_LIBS))

TWIN = $(BUILD)/tests/bench/twin
$(TWIN): $(call objects,$(addprefix tests/bench/,twin.c accuracy.c leapfrog.c)) $(BENCH_SHARED) $(CORE_A)
	$(call link,-lmvec)

.PHONY: bench bench-programs bench-peers
bench-programs: $(BENCH) $(BENCH_RANKS) $(TWIN)

BENCH_SECTIONS = $(filter-out ranks python,$(ARGS))
bench: bench-programs $(BUILD)/python/sgnb/libsgnb.so
	$(Q)$(if $(ARGS),$(if $(BENCH_SECTIONS),,:)) $(BENCH) $(BENCH_SECTIONS)
	$(Q)$(if $(filter python,$(or $(ARGS),python)),OMP_NUM_THREADS=1 $(PACKAGE_ENV) $(PYTHON) tests/bench/experiment.py)
	$(Q)$(if $(and $(BENCH_RANKS),$(filter ranks,$(or $(ARGS),ranks))),$(MPI_LOCAL) -n 2 $(BENCH_RANKS))

PEERS = $(BUILD)/peers/bin
$(PEERS)/ready:
	$(call say,PIP) $(PYTHON) -m venv $(BUILD)/peers && \
	    $(@D)/pip -q install devito==4.8.23 py-pde==0.59.0 && touch $@

bench-peers: $(PEERS)/ready $(TWIN) $(BUILD)/python/sgnb/libsgnb.so
	$(Q)OMP_NUM_THREADS=1 $(PACKAGE_ENV) $(PEERS)/python tests/bench/statics.py
	$(Q)for threads in $(or $(THREADS),1 2); do \
	    OMP_NUM_THREADS=$$threads NUMBA_NUM_THREADS=$$threads $(PACKAGE_ENV) \
	    $(PEERS)/python tests/bench/peers.py $(TWIN) || exit; done
