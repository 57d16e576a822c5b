/* Loans, masks, lost features and half steps do not depend on the slabs. */
#include "grid/medium.h"
#include "pair.h"
#include "support/problems.h"

#include <stdio.h>

FUNCTION(slivers, fmax(fabs(x - 6) - 4.01, fabs(y - 11) - 7.01))
FUNCTION(mask, slivers(point, t, user) < 0 ? -1 : 0)
FUNCTION(slit, fmax(slivers(point, t, user), 0.3 - fabs(y - 12.1 - 0.2 * x)))
FUNCTION(neck, fmin(fabs(x - 6.1) - 0.4, fabs(y - 20) - 2))
FUNCTION(notches, hypot(fabs(x - 6.2) - 10, y - 11) - 10.1)
FUNCTION(jumping, slivers(point, t, user) < 0 ? slivers(point, t, user) : 1)
FUNCTION(medium, slivers(point, t, user) < 0 ? 1 + x / 20 + y / 30 : 1e-3)
FUNCTION(wave, sin(x + 2 * y))

static fixture open_on(sgnb_grid *base, setup s, sgnb_function level, bool in_medium)
{
    double *const values = scratch(sgnb_grid_size(base)), limit = 0;
    sgnb_grid *filled = NULL, *grid = NULL;
    CHECK_OK(sgnb_grid_sample(base, medium, 0, NULL, values));
    REQUIRE_OK(sgnb_grid_create_medium(base, NULL, in_medium ? values : NULL, &filled));
    CHECK_OK(sgnb_grid_sample(base, level, 0, NULL, values));
    REQUIRE_OK(sgnb_grid_create_shape(filled, values, &grid));
    sgnb_grid_destroy(filled);
    fixture f = fixture_open_on(grid, s);
    if (in_medium)
        CHECK_OK(sgnb_boundary_set_field(f.boundary, (const double[]){0.1, -0.2}));
    CHECK_OK(sgnb_model_set_damping(f.model, 0.1, 0));
    CHECK_OK(sgnb_model_set_noise(f.model, s.order == 2 ? 0.01 : 0, 1));
    CHECK_OK(sgnb_stepper_stability_limit(f.stepper, &limit));
    CHECK_OK(sgnb_stepper_set_tau(f.stepper, limit));
    fixture_start(&f, 0, wave, NULL, NULL);
    return f;
}

static void check_same_finding(const pair *p, bool lost)
{
    char message[SGNB_MESSAGE_SIZE];
    CHECK_EQUAL(sgnb_shape_check(p->whole.grid), lost ? SGNB_ERR_UNRESOLVED : SGNB_OK);
    (void)snprintf(message, sizeof message, "%s", lost ? sgnb_last_error() : "");
    CHECK_FAILS(sgnb_shape_check(p->slab.grid), lost ? SGNB_ERR_UNRESOLVED : SGNB_OK, message);
}

TEST(a_shape_at_its_limit_gives_the_serial_bits)
{
    const sgnb_function levels[] = {slivers, mask, slit, neck, notches, jumping, slivers};
    for (int i = 0; i < 3 * COUNT(levels); i++) {
        const setup s = {SGNB_CC,       {0, 13, 13, i % 3 == 1}, {0, 23, 23, i % 3 == 2},
                         SGNB_EXPLICIT, 2 + 2 * (i % 3),         .tau = 0.1};
        pair bases = pair_open(s, PLAIN);
        const sgnb_function level = levels[i / 3];
        const bool in_medium = i / 3 == COUNT(levels) - 1;
        pair p = {open_on(bases.whole.grid, s, level, in_medium),
                  open_on(bases.slab.grid, s, level, in_medium)};
        pair_step(&p, 20);
        CHECK_PAIR(&p);
        check_same_finding(&p, level == slit || level == neck || level == notches);
        pair_close(&p);
        pair_close(&bases);
    }
}
