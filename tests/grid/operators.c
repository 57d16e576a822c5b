#include "support/geometry.h"
#include "support/problems.h"
#include "support/reference.h"

#include <string.h>

static double *laplacian(const fixture *f, const double *u)
{
    double *out = scratch(f->size);
    CHECK_OK(sgnb_grid_laplacian(f->grid, u, out));
    return out;
}

static double inner(const fixture *f, const double *a, const double *b)
{
    double value = NAN;
    CHECK_OK(sgnb_grid_inner(f->grid, a, b, &value));
    return value;
}

static void check_axes(const fixture *f, const reference *r)
{
    const int dim = r->s.y.cells ? 2 : 1;
    REQUIRE(f->size == r->size);
    CHECK_EQUAL(sgnb_grid_dimension(f->grid), dim);
    for (int axis = 0; axis < dim; axis++) {
        const reference_axis *a = &r->axis[axis];
        CHECK_EQUAL(sgnb_grid_points(f->grid, axis), a->n);
        CHECK_EQUAL(sgnb_grid_global_points(f->grid, axis), a->n);
        CHECK_EQUAL(sgnb_grid_offset(f->grid, axis), 0);
        CHECK_FIELD(sgnb_grid_coordinates(f->grid, axis), a->x, a->n, 1e-15 * (double)a->n);
        CHECK_FIELD(sgnb_grid_weights(f->grid, axis), a->weights, a->n, 1e-15);
    }
}

TEST(match_the_reference_on_every_geometry_and_instruction_set)
{
    rng random = {1};
    for (int i = 0; i < geometries * INSTRUCTION_SETS; i++) {
        use_instruction_set(i % INSTRUCTION_SETS);
        const setup s = with_geometry((setup){0}, i / INSTRUCTION_SETS, 0.7);
        fixture f = fixture_open(s);
        const reference r = reference_open(s, NULL);
        check_axes(&f, &r);
        const double *a = random_field(&random, f.size, -1, 1);
        const double *b = random_field(&random, f.size, -1, 1);
        reference_laplacian(&r, NULL, a, f.u);
        CHECK_FIELD(laplacian(&f, a), f.u, f.size, 1e-13);
        CHECK_NEAR(inner(&f, a, b), reference_inner(&r, a, b), 1e-15 * (double)f.size);
        fixture_close(&f);
        release_scratch();
    }
    restore_instruction_set();
}

TEST(the_environment_caps_the_instruction_set)
{
    const char *below = "portable";
    for (int level = 0; level < INSTRUCTION_SETS; level++) {
        const char *cap = use_instruction_set(level);
        fixture f = fixture_open((setup){.x = walls(0, 1, 4)});
        const char *chosen = sgnb_grid_instruction_set(f.grid);
        if (strcmp(chosen, below) != 0 && CHECK(strcmp(chosen, cap) == 0))
            below = cap;
        fixture_close(&f);
    }
    restore_instruction_set();
}

TEST(stiffness_is_symmetric_and_semidefinite_with_zero_row_sums)
{
    for (int i = 0; i < SCHEMES * 2 * 10; i++) {
        const sgnb_scheme scheme = (sgnb_scheme)(i % SCHEMES);
        const bool wraps = i / SCHEMES % 2;
        const int64_t cells = fewest_cells(scheme, wraps) + i / 10;
        fixture f = fixture_open((setup){scheme, {0, (double)cells, cells, wraps}, .tau = 0});
        const int64_t n = f.size;
        const double *weights = sgnb_grid_weights(f.grid, 0);
        double *m = scratch(n * n), *transposed = scratch(n * n);
        for (int64_t column = 0; column < n; column++) {
            double *unit = scratch(n);
            unit[column] = 1;
            const double *image = laplacian(&f, unit);
            for (int64_t row = 0; row < n; row++)
                m[row * n + column] = transposed[column * n + row] = -weights[row] * image[row];
        }
        CHECK_FIELD(m, transposed, n * n, 4e-15);
        CHECK_FIELD(laplacian(&f, fixture_sample(&f, uniform, 0, &(double){1e9 / 7})), NULL, n, 0);

        /* Elimination finds n - 1 positive pivots; the constants take the last. */
        for (int64_t k = 0; k < n - 1 && CHECK(m[k * n + k] > 1e-3); k++)
            for (int64_t row = k + 1; row < n; row++)
                for (int64_t column = n - 1; column >= k; column--)
                    m[row * n + column] -= m[row * n + k] / m[k * n + k] * m[k * n + column];
        CHECK_NEAR(m[n * n - 1], 0, 1e-13);
        fixture_close(&f);
    }
}

/* The time stands in for the degree. */
FUNCTION(power, pow(x, t))
FUNCTION(power_curvature, t < 2 ? 0 : t * (t - 1) * pow(x, t - 2))

static void check_polynomial(const fixture *f, int order, int degree)
{
    const double *u = fixture_sample(f, power, degree, NULL);
    const double *exact = fixture_sample(f, power_curvature, degree, NULL);
    double *found = laplacian(f, u);
    CHECK_OK(sgnb_boundary_set_neumann_value(f->boundary, SGNB_X_LOWER, degree == 1 ? -1 : 0));
    CHECK_OK(sgnb_boundary_set_neumann_value(f->boundary, SGNB_X_UPPER, degree));
    CHECK_OK(sgnb_boundary_add_terms(f->boundary, 0, NULL, NULL, found));
    const int64_t skip = degree <= order / 2 + 1 ? 0 : order;
    if (f->size > 2 * skip)
        CHECK_FIELD(found + skip, exact + skip, f->size - 2 * skip, 1e-11);
    if (degree < order)
        CHECK_NEAR(inner(f, u, fixture_sample(f, power, 0, NULL)), 1.0 / (degree + 1), 1e-14);
}

/* At order 2p: to degree p + 1 at the walls, 2p + 1 inside, and 2p - 1 in the quadrature. */
TEST(exact_on_polynomials_down_to_the_smallest_grid)
{
    for (int i = 0; i < SCHEMES * 10; i++) {
        const sgnb_scheme scheme = (sgnb_scheme)(i % SCHEMES);
        fixture f = fixture_open(
            (setup){scheme, walls(0, 1, fewest_cells(scheme, false) + i / SCHEMES), .tau = 0});
        for (int degree = 0; degree <= scheme_order(scheme) + 1; degree++)
            check_polynomial(&f, scheme_order(scheme), degree);
        fixture_close(&f);
    }
}

TEST(a_large_offset_costs_the_laplacian_no_digits)
{
    rng random = {2};
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        fixture f = fixture_open(
            (setup){(sgnb_scheme)scheme, walls(0, 20, 21), periodic(0, 20, 19), .tau = 0});
        for (int64_t i = 0; i < f.size; i++) {
            f.u[i] = random_int(&random, -1000, 1000) / 1024.0;
            f.v[i] = f.u[i] + 1e9;
        }
        CHECK_FIELD(laplacian(&f, f.v), laplacian(&f, f.u), f.size, 1e-13);
        fixture_close(&f);
    }
}

TEST(a_grid_below_the_smallest_is_refused)
{
    sgnb_grid *grid = NULL;
    for (int i = 0; i < SCHEMES * 2; i++) {
        const sgnb_scheme scheme = (sgnb_scheme)(i / 2);
        const sgnb_axis axis = {0, 1, fewest_cells(scheme, i % 2) - 1, i % 2};
        CHECK_FAILS(sgnb_grid_create(scheme, 1, &axis, &grid), SGNB_ERR_ARGUMENT, "cells");
    }
    CHECK(grid == NULL);
}
