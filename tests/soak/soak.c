/* A million steps of the ring soliton: the invariant stays at round-off and memory stays flat. */
#include "support/fixture.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    READINGS = 1000,
    STEPS_BETWEEN = 1000
};

static double ring(const double *x, double t, void *user)
{
    (void)t;
    (void)user;
    return 4 * atan(exp(3 - hypot(x[0], x[1])));
}

/* The size of the address space, in pages. */
static int64_t pages(void)
{
    char line[128] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    REQUIRE(file != NULL);
    CHECK(fgets(line, sizeof line, file) != NULL);
    (void)fclose(file);
    return strtol(line, NULL, 10);
}

static void soak(sgnb_method method, sgnb_solver_kind solver)
{
    fixture f = fixture_open((setup){.scheme = SGNB_SBP2,
                                     .x = walls(-7, 7, 28),
                                     .y = walls(-7, 7, 28),
                                     .method = method,
                                     .solver = solver,
                                     .tau = 0.1});
    fixture_start(&f, 0, ring, NULL, NULL);
    const double start = measure(&f, SGNB_MODIFIED_ENERGY);
    double drift = 0;
    int64_t first_pages = 0;
    for (int reading = 0; reading < READINGS; reading++) {
        REQUIRE_OK(sgnb_stepper_step(f.stepper, STEPS_BETWEEN));
        drift = fmax(drift, fabs(measure(&f, SGNB_MODIFIED_ENERGY) / start - 1));
        if (reading == 0)
            first_pages = pages();
    }
    CHECK_EQUAL(pages(), first_pages);
    CHECK_BELOW(drift, 2e-12);
    CHECK_EQUAL(sgnb_stepper_count(f.stepper, SGNB_COUNT_STEPS), 1000000);
    CHECK_EQUAL(sgnb_stepper_count(f.stepper, SGNB_COUNT_FACTORIZATIONS),
                solver == SGNB_SOLVER_CHOLMOD);
    fixture_close(&f);
}

TEST(sav_symmetric_on_chebyshev)
{
    soak(SGNB_SAV_SYMMETRIC, SGNB_SOLVER_CHEBYSHEV);
}

TEST(sav_symmetric_on_cholmod)
{
    soak(SGNB_SAV_SYMMETRIC, SGNB_SOLVER_CHOLMOD);
}

TEST(avf_on_chebyshev)
{
    soak(SGNB_AVF, SGNB_SOLVER_CHEBYSHEV);
}
