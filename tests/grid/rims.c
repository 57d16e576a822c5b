/* What enters a shape through its rim and the walls that it meets, and what stays outside. */
#include "grid/geometry.h"
#include "support/random.h"
#include "support/statics.h"

static setup box_of(double lower, double upper, int64_t nx, int64_t ny)
{
    return (setup){SGNB_CC, walls(lower, upper, nx), walls(lower, upper, ny), .tau = 0};
}

static fixture open_filled(setup s, sgnb_function level, void *user, sgnb_function mass,
                           sgnb_function stiffness)
{
    fixture base = open_medium(s, mass, stiffness, user);
    sgnb_grid *grid = NULL;
    REQUIRE_OK(sgnb_grid_create_shape(base.grid, fixture_sample(&base, level, 0, user), &grid));
    fixture_close(&base);
    return fixture_open_on(grid, s);
}

FUNCTION(disc, hypot(x - 0.01, y - 0.02) - 1)
FUNCTION(one_inside, disc(point, t, user) < 0 ? 1 : *(const double *)user)

TEST(the_medium_outside_a_shape_does_not_count)
{
    const setup s = box_of(-1.2, 1.2, 24, 24);
    double outside[] = {1e-6, 1.2, 1e3};
    for (int i = 0; i < 2 * COUNT(outside); i++) {
        fixture f = open_filled(s, disc, &outside[i / 2], i % 2 ? one_inside : NULL,
                                i % 2 ? NULL : one_inside);
        set_uniform_phi(&f, 0);
        CHECK_RELATIVE(f.grid->medium->area, PI, 0.01);
        CHECK_RELATIVE(sqrt(lowest_modes(&f, 2, NULL)[1]), 1.8411837813, 0.01 / 4);
        CHECK_BELOW(sgnb_operator_bound(f.grid), 4 * sgnb_plain_bound(f.grid));
        fixture_close(&f);
    }
}

FUNCTION(thread, fabs(y - 0.05) - 0.095)
FUNCTION(slow_outside, thread(point, t, user) < 0 ? 1 : 1e-6)

/* One row of centres is inside, so release 1.1 saw no stiffness across the thread. */
TEST(a_thin_shape_keeps_its_former_steps_and_tells_of_the_medium_outside)
{
    fixture f = open_filled(box_of(-1.2, 1.2, 4, 24), thread, NULL, NULL, slow_outside);
    CHECK_BELOW(sgnb_operator_bound(f.grid), 4 * sgnb_former_bound(f.grid));
    CHECK_FAILS(sgnb_shape_check(f.grid), SGNB_ERR_UNRESOLVED, "outside");
    fixture_close(&f);
}

FUNCTION(graded_inside, disc(point, t, user) < 0 ? exp(x + y / 2) : 1e-6)

/* With a = exp(k·x), a unit field along an axis brings in ∮ a n = k ∫ a, and over a unit disc about
 * c that integral is 2π exp(k·c) I₁(|k|)/|k|. */
TEST(an_applied_field_enters_a_medium_with_order_two)
{
    double integral = 0, term = PI * exp(0.02);
    for (int n = 1; n < 12; n++) {
        integral += term;
        term *= 1.25 / 4 / (n * (n + 1));
    }
    for (int64_t cells = 24; cells <= 192; cells *= 2) {
        fixture f = open_filled(box_of(-1.2, 1.2, cells, cells), disc, NULL, NULL, graded_inside);
        for (int axis = 0; axis < 2; axis++) {
            double current = 0;
            SGNB_EACH_OWN_POINT (x, y, f.grid)
                current +=
                    sgnb_operator_weight(f.grid, x, y) * sgnb_rim_field_lift(f.grid, axis, x, y);
            CHECK_RELATIVE(current, integral / (1 + axis), pow(2.4 / (double)cells, 2));
        }
        fixture_close(&f);
        release_scratch();
    }
}

/* The current that a unit flux brings in through a side. */
static double length_of(const sgnb_grid *grid, int side)
{
    double sum = 0;
    SGNB_EACH_OWN_POINT (x, y, grid) {
        const double weight = sgnb_operator_weight(grid, x, y);
        if (side == SGNB_RIM)
            sum += weight * hypot(sgnb_rim_lift(grid, 0, x, y), sgnb_rim_lift(grid, 1, x, y));
        else if (sgnb_is_on_wall(grid, side, x, y))
            sum += weight * sgnb_wall_lift(grid, side, x, y);
    }
    return sum;
}

FUNCTION(cylinder, x - 0.8123)
FUNCTION(ball, hypot(x, y - 0.61) - 0.5)
FUNCTION(cone, x - 0.1123 - y / 2)

TEST(a_rim_of_revolution_has_its_area_to_order_two)
{
    const sgnb_function levels[] = {cylinder, ball, cone};
    const double areas[] = {2 * PI * 0.8123 * 1.2, PI, 2 * PI * 0.4123 * hypot(1.2, 0.6)};
    for (int i = 0; i < 4 * COUNT(levels); i++) {
        const int64_t cells = 12 << i / 3;
        fixture f = open_shape(box_of(0, 1.2, cells, cells), levels[i % 3], NULL);
        sgnb_grid *grid = NULL;
        REQUIRE_OK(sgnb_grid_create_radial(f.grid, 2, &grid));
        CHECK_RELATIVE(length_of(grid, SGNB_RIM), areas[i % 3],
                       i % 3 == 0 ? 1e-13 : 2 * pow(1.2 / (double)cells, 2));
        sgnb_grid_destroy(grid);
        fixture_close(&f);
    }
}

FUNCTION(between_walls, fmax(fabs(x - 0.5) - 0.5, fabs(y - 0.5) - 0.25))
FUNCTION(upright, between_walls((const double[]){y, x}, t, user))

TEST(an_edge_on_a_wall_leaves_it_open)
{
    for (int64_t cells = 12; cells <= 60; cells += 4)
        for (int axis = 0; axis < 2; axis++) {
            fixture f =
                open_shape(box_of(0, 1, cells, cells), axis ? upright : between_walls, NULL);
            CHECK_NEAR(length_of(f.grid, 2 * axis), 0.5, 1e-12);
            CHECK_NEAR(length_of(f.grid, 2 * axis + 1), 0.5, 1e-12);
            CHECK_NEAR(length_of(f.grid, SGNB_RIM), 2, 1e-12);
            CHECK_OK(sgnb_shape_check(f.grid));
            fixture_close(&f);
        }
}

/* A strip of height user[0], whose left edge is at x = user[1], with a curvature of its level. */
FUNCTION(beside_wall, fmax((((const double *)user)[1] - x) * (1 + ((const double *)user)[2] * x),
                           y - ((const double *)user)[0]))

TEST(a_wall_is_open_under_any_level_and_closed_behind_any_gap)
{
    rng r = {11};
    for (int i = 0; i < 200; i++) {
        const int64_t cells = 20 + i;
        const double h = 1 / (double)cells, height = random_real(&r, 0.4, 0.8);
        const double gap = i % 2 ? h * pow(10, random_real(&r, -4, 0)) : 0;
        const double curvature = gap > 0 ? 0 : pow(10, random_real(&r, -4, 0.5)) - i % 4 / 4.0;
        fixture f =
            open_shape(box_of(0, 1, cells, cells), beside_wall, (double[]){height, gap, curvature});
        context("case %d", i);
        CHECK_NEAR(length_of(f.grid, SGNB_X_LOWER), gap > 0 ? 0 : height, gap > 0 ? 0 : h);
        fixture_close(&f);
        release_scratch();
    }
}

FUNCTION(spot, 0.5 - pow(0.5, pow(x / (0.3 + 0.1 * y) - 1, 2)))
FUNCTION(modulated, fmax(-x, x - 0.8) * (1 + 0.3 * sin(3 * x + 6 * y)))
FUNCTION(inscribed, (x - 0.5) * (x - 0.5) + (y - 0.5) * (y - 0.5) - 0.25)

TEST(a_curved_level_may_lie_on_a_wall_or_only_touch_it)
{
    for (int64_t cells = 20; cells <= 160; cells += 7) {
        const double h = 1 / (double)cells;
        context("%g cells", 1 / h);
        for (int k = 0; k < 2; k++) {
            fixture f = open_shape(box_of(0, 1, cells, cells), k ? spot : modulated, NULL);
            CHECK_NEAR(length_of(f.grid, SGNB_X_LOWER), 1, 1e-12);
            fixture_close(&f);
        }
        fixture f = open_shape(box_of(0, 1, cells, cells), inscribed, NULL);
        CHECK_RELATIVE(length_of(f.grid, SGNB_RIM), PI, 2 * h * h);
        fixture_close(&f);
        release_scratch();
    }
}
