/* Gradients and point values. */
#include "support/geometry.h"
#include "support/problems.h"
#include "support/random.h"

/* The time stands in for the degree. */
FUNCTION(polynomial, pow(x - 0.3, t) * pow(y + 0.2, t))
FUNCTION(polynomial_x, t *pow(x - 0.3, t - 1) * pow(y + 0.2, t))
FUNCTION(polynomial_y, t *pow(x - 0.3, t) * pow(y + 0.2, t - 1))

/* Two turns along x and minus one along y, on periods of 2 pi. */
static const int64_t turns[] = {2, -1};
FUNCTION(wound, 2 * x - y + sin(x + 1) * cos(y))
FUNCTION(wound_x, 2 + cos(x + 1) * cos(y))
FUNCTION(wound_y, -1 - sin(x + 1) * sin(y))

static double gradient_error(const fixture *f, const int64_t *winding, const double *u, int axis,
                             const double *exact)
{
    double *found = scratch(f->size);
    CHECK_OK(sgnb_grid_gradient(f->grid, winding, u, axis, found));
    return max_difference(found, exact, f->size);
}

static double value_at(const fixture *f, const int64_t *winding, const double *u, const double *x)
{
    double value = NAN;
    CHECK_OK(sgnb_grid_interpolate(f->grid, winding, u, x, &value));
    return value;
}

TEST(exact_on_polynomials_up_to_the_walls)
{
    rng random = {3};
    for (int i = 0; i < SCHEMES * 4; i++) {
        const sgnb_scheme scheme = (sgnb_scheme)(i % SCHEMES);
        const int64_t cells = fewest_cells(scheme, false) + i / SCHEMES;
        fixture f = fixture_open(
            (setup){scheme, walls(-0.5, 1, cells), walls(0, 0.8, cells + 3), .tau = 0});
        const double degree = fmin(scheme_order(scheme), (double)sgnb_grid_points(f.grid, 0) - 1);
        const double *u = fixture_sample(&f, polynomial, degree, NULL);
        CHECK_BELOW(gradient_error(&f, NULL, u, 0, fixture_sample(&f, polynomial_x, degree, NULL)),
                    1e-11);
        CHECK_BELOW(gradient_error(&f, NULL, u, 1, fixture_sample(&f, polynomial_y, degree, NULL)),
                    1e-11);

        const double lower = scheme_order(scheme) - 1;
        u = fixture_sample(&f, polynomial, lower, NULL);
        for (int k = 0; k < 24; k++) {
            const double corner[] = {k & 1 ? 1 : -0.5, k & 2 ? 0.8 : 0};
            const double inside[] = {random_real(&random, -0.5, 1), random_real(&random, 0, 0.8)};
            const double *x = k < 4 ? corner : inside;
            CHECK_NEAR(value_at(&f, NULL, u, x), polynomial(x, lower, NULL), 1e-13);
        }
        fixture_close(&f);
    }
}

/* The errors of the x and y derivatives and of point values, up to two laps outside the grid. */
static void wound_errors(sgnb_scheme scheme, int dim, int64_t cells, double error[3])
{
    fixture f = fixture_open((setup){scheme, periodic(0, 2 * PI, cells),
                                     periodic(-PI, PI, dim == 2 ? cells * 5 / 4 : 0), .tau = 0});
    const double *u = fixture_sample(&f, wound, 0, NULL);
    error[0] = gradient_error(&f, turns, u, 0, fixture_sample(&f, wound_x, 0, NULL));
    error[1] =
        dim == 2 ? gradient_error(&f, turns, u, 1, fixture_sample(&f, wound_y, 0, NULL)) : error[0];
    error[2] = 0;
    rng random = {4};
    for (int k = 0; k < 500; k++) {
        const double x[] = {random_real(&random, -13, 19),
                            (dim - 1) * random_real(&random, -16, 16)};
        error[2] = fmax(error[2], fabs(value_at(&f, turns, u, x) - wound(x, 0, NULL)));
    }
    fixture_close(&f);
}

TEST(reach_the_design_order_across_a_winding_seam)
{
    for (int i = 0; i < SCHEMES * 2; i++) {
        const sgnb_scheme scheme = (sgnb_scheme)(i % SCHEMES);
        double coarse[3], fine[3];
        wound_errors(scheme, 1 + i / SCHEMES, 20, coarse);
        wound_errors(scheme, 1 + i / SCHEMES, 40, fine);
        for (int k = 0; k < 3; k++)
            CHECK_BELOW(scheme_order(scheme) - log2(coarse[k] / fine[k]), 0.3);
    }
}

FUNCTION(two_fluxons, kink(x + 7) + kink(x - 5))

TEST(the_field_counts_fluxons)
{
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        fixture f = fixture_open((setup){(sgnb_scheme)scheme, periodic(-30, 30, 3000), .tau = 0});
        double flux = NAN;
        CHECK_OK(
            sgnb_grid_gradient(f.grid, turns, fixture_sample(&f, two_fluxons, 0, NULL), 0, f.u));
        CHECK_OK(sgnb_grid_inner(f.grid, f.u, fixture_sample(&f, uniform, 0, &(double){1}), &flux));
        CHECK_NEAR(flux / (2 * PI), 2, 1e-12);
        fixture_close(&f);
    }
}
