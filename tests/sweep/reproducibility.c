/* What must not change a run. */
#include "support/equation.h"
#include "support/extras.h"
#include "support/geometry.h"
#include "support/problems.h"

#include <pthread.h>
#include <stdatomic.h>

TEST(the_thread_count)
{
    static const int threads[] = {2, 5};
    rng random = {14};
    for (int i = 0; i < large_geometries; i++) {
        const bool long_step = i % 12 == 0; /* a polynomial that takes several passes */
        const int method = long_step ? SGNB_SAV_SYMMETRIC : (i + i / SCHEMES + i / 5) % METHODS;
        setup s = {
            .method = (sgnb_method)method, .order = i % 6 == 3 && method ? 4 : 0, .tau = 0.05};
        s = with_large_geometry(s, i, long_step ? 0.025 : 0.5);
        s.solver = !long_step && (!s.y.cells || i % 10 == 1) ? either_solver(i + 1)
                                                             : SGNB_SOLVER_CHEBYSHEV;
        const unsigned terms = i % 4 ? (unsigned)random_int(&random, 0, ALL_TERMS) : 0;
        s.extras = i % 3 == 1 ? (unsigned)random_int(&random, 0, ALL_EXTRAS) : 0;
        use_instruction_set(random_int(&random, 0, INSTRUCTION_SETS - 1));
        fixture alone = open_random(s, terms, (uint64_t)i);
        CHECK_OK(sgnb_stepper_set_threads(alone.stepper, 1));
        fixture_step(&alone, 2);
        for (int k = 0; k < COUNT(threads); k++) {
            fixture shared = open_random(s, terms, (uint64_t)i);
            CHECK_OK(sgnb_stepper_set_threads(shared.stepper, threads[k]));
            fixture_step(&shared, 2);
            CHECK_SAME_RUN(&shared, &alone);
            fixture_close(&shared);
        }
        fixture_close(&alone);
        release_scratch();
    }
    restore_instruction_set();
}

TEST(the_output_interval)
{
    static const int intervals[] = {1, 2, 5};
    for (int i = 0; i < 4 * VARIANTS; i++) {
        setup s = with_variant((setup){SGNB_SBP4, walls(0, 9, 18), periodic(0, 5, 9), .tau = 0.05},
                               i / 4);
        s.extras =
            (const unsigned[]){0, 0, ALL_EXTRAS & ~(EXTRA_MOVING | EXTRA_FIXED), ALL_EXTRAS}[i % 4];
        s.y.cells *= i % 4 != 2; /* a line's drives and noise leave its steps fused */
        const unsigned terms = i % 4 == 2 ? ALL_TERMS & ~WITH_SOURCE : (unsigned)i % 2 * ALL_TERMS;
        fixture unread = open_random(s, terms, 5);
        fixture_step(&unread, 10);
        for (int k = 0; k < COUNT(intervals); k++) {
            fixture f = open_random(s, terms, 5);
            for (int step = intervals[k]; step <= 10; step += intervals[k]) {
                for (int quantity = 0; quantity <= SGNB_SAV_DRIFT; quantity++)
                    measure(&f, (sgnb_quantity)quantity);
                (void)sgnb_stepper_check(f.stepper);
                fixture_advance(&f, 0.3 + step * s.tau);
            }
            CHECK_SAME_RUN(&f, &unread);
            fixture_close(&f);
        }
        fixture_close(&unread);
    }
}

TEST(an_earlier_run_on_the_same_stepper)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s =
            with_variant((setup){SGNB_SBP2, walls(0, 9, 18), walls(0, 5, 9), .tau = 0.05}, variant);
        fixture fresh = open_random(s, ALL_TERMS, 6), used = open_random(s, ALL_TERMS, 6);
        fixture_step(&used, 7);
        start_from_noise(&used, 6);
        fixture_step(&used, 3);
        fixture_step(&fresh, 3);
        CHECK_SAME_RUN(&used, &fresh);
        CHECK_EQUAL(sgnb_stepper_count(used.stepper, SGNB_COUNT_SOLVES),
                    sgnb_stepper_count(fresh.stepper, SGNB_COUNT_SOLVES));
        fixture_close(&fresh);
        fixture_close(&used);
    }
}

/* A field without symmetry, with its axes swapped if the bool at `user` is set. */
static double lopsided(const double *x, double t, void *user)
{
    const bool swapped = *(const bool *)user;
    return 1 + sin(0.8 * x[swapped] + t) * cos(0.3 * x[!swapped] - 1);
}

TEST(swapping_the_axes)
{
    for (int i = 0; i < SCHEMES * VARIANTS; i++) {
        const sgnb_axis axes[] = {walls(-2, 9, 21), {1, 13, 16, i % 2}};
        bool swapped[] = {false, true};
        fixture f[2];
        for (int k = 0; k < 2; k++) {
            const setup s = {(sgnb_scheme)(i % SCHEMES), axes[k], axes[1 - k], .tau = 0.1};
            f[k] = fixture_open(with_variant(s, i / SCHEMES));
            CHECK_OK(
                sgnb_model_set_phi(f[k].model, fixture_sample(&f[k], lopsided, 2, &swapped[k])));
            CHECK_OK(sgnb_boundary_set_neumann(f[k].boundary, k ? SGNB_Y_UPPER : SGNB_X_UPPER,
                                               lopsided, &swapped[k]));
            fixture_start(&f[k], 0, lopsided, lopsided, &swapped[k]);
            fixture_step(&f[k], 3);
        }
        const int64_t nx = sgnb_grid_points(f[0].grid, 0), ny = f[0].size / nx;
        double *transposed = scratch(f[0].size);
        for (int64_t p = 0; p < f[0].size; p++)
            transposed[p] = f[1].u[p % nx * ny + p / nx];
        CHECK_FIELD(transposed, f[0].u, f[0].size, 1e-13);
        fixture_close(&f[0]);
        fixture_close(&f[1]);
    }
}

/* Doubles near 2 pi 10^5 lie 1.2e-10 apart. */
TEST(adding_1e5_turns_to_the_phase)
{
    const double offset = 2 * PI * 1e5;
    for (int i = 0; i < 2 * VARIANTS; i++) {
        const setup s = with_variant(
            (setup){SGNB_SBP4, walls(0, 12, 12), periodic(0, 9, 9), .tau = 0.1}, i / 2);
        const unsigned terms = i % 2 ? ALL_TERMS & ~WITH_KAPPA : 0;
        fixture near = open_random(s, terms, 7), far = open_random(s, terms, 7);
        for (int64_t p = 0; p < far.size; p++)
            far.u[p] += offset;
        CHECK_OK(sgnb_stepper_set_state(far.stepper, 0.3, far.u, far.v));
        fixture_step(&near, 10);
        fixture_step(&far, 10);
        for (int64_t p = 0; p < far.size; p++)
            far.u[p] -= offset;
        CHECK_SAME_MOTION(&far, &near, 1e-8);
        fixture_close(&near);
        fixture_close(&far);
    }
}

typedef struct {
    pthread_t caller;
    atomic_int calls, strays;
} witness;

static double watched(const double *x, double t, void *user)
{
    witness *w = user;
    w->calls++;
    w->strays += !pthread_equal(pthread_self(), w->caller) || x[1] != 0;
    return sin(x[0] + t);
}

TEST(functions_are_called_on_the_callers_thread)
{
    for (int method = 0; method < METHODS; method++) {
        witness w = {.caller = pthread_self()};
        fixture f = fixture_open(
            (setup){SGNB_CC, walls(0, 3e4, 30000), .method = (sgnb_method)method, .tau = 0.1});
        CHECK_OK(sgnb_stepper_set_threads(f.stepper, 3));
        CHECK_OK(sgnb_model_set_source(f.model, watched, &w));
        CHECK_OK(sgnb_boundary_set_neumann(f.boundary, SGNB_X_UPPER, watched, &w));
        fixture_start(&f, 0, watched, NULL, &w);
        fixture_step(&f, 1);
        CHECK(w.calls > 2 * f.size);
        CHECK_EQUAL(w.strays, 0);
        fixture_close(&f);
    }
}
