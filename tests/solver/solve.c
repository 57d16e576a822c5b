#include "support/geometry.h"
#include "support/problems.h"
#include "support/reference.h"

/* Solves for a known x, whose right-hand side comes from the reference Laplacian. */
static void check_solves(setup s, double sigma, rng *random)
{
    fixture f = fixture_open(s);
    const reference r = reference_open(s, NULL);
    const double *x = random_field(random, f.size, -1, 1);
    double *rhs = scratch(f.size);
    reference_laplacian(&r, NULL, x, rhs);
    for (int64_t p = 0; p < f.size; p++)
        rhs[p] = x[p] - sigma * rhs[p];

    sgnb_solver *solver = NULL;
    REQUIRE_OK(sgnb_solver_create(f.grid, s.solver, sigma, &solver));
    CHECK_OK(sgnb_solver_solve(solver, rhs, f.u));
    CHECK_FIELD(f.u, x, f.size, 1e-14 * max_difference(rhs, NULL, f.size));
    CHECK_OK(sgnb_solver_solve(solver, rhs, rhs));
    CHECK_SAME_BITS(rhs, f.u, f.size);
    sgnb_solver_destroy(solver);
    fixture_close(&f);
    release_scratch();
}

TEST(recovers_a_known_field_on_every_geometry)
{
    static const double ratios[] = {0, 0.01, 0.04, 0.25, 0.5, 1, 3, 30};
    rng random = {9};
    for (int i = 0; i < 4 * geometries; i++) {
        use_instruction_set(random_int(&random, 0, INSTRUCTION_SETS - 1));
        const setup s = {.solver = i % 4 ? SGNB_SOLVER_CHEBYSHEV : SGNB_SOLVER_CHOLMOD};
        const setup placed = with_geometry(s, i / 4, 1);
        const bool large = placed.x.cells * placed.y.cells > 10000;
        const double ratio = ratios[random_int(&random, 0, COUNT(ratios) - 1 - large)];
        check_solves(placed, ratio * ratio / 4, &random);
    }
    restore_instruction_set();
}

TEST(every_kind_spans_the_range_of_steps)
{
    rng random = {10};
    for (int i = 0; i < 3 * 2 * 9; i++) {
        const int decade = i / 6;
        const setup s = {SGNB_SBP4, walls(0, 40, 40), periodic(0, 30, i % 2 ? 30 : 0),
                         .solver = (sgnb_solver_kind)(i / 2 % 3)};
        check_solves(s, pow(10, decade - 5), &random);
    }
}

/* A constant solves itself, and is the mode whose digits an assembled matrix loses first. */
TEST(a_stiff_matrix_keeps_the_digits_of_a_constant)
{
    for (int i = 0; i < 2 * 12; i++) {
        const setup s = {i % 2 ? SGNB_SBP4 : SGNB_CC, walls(0, 301, 300),
                         periodic(0, 9, i % 2 ? 9 : 0), .solver = SGNB_SOLVER_CHOLMOD};
        const int decade = i / 2;
        fixture f = fixture_open(s);
        sgnb_solver *solver = NULL;
        const double *ones = fixture_sample(&f, uniform, 0, &(double){1});
        REQUIRE_OK(sgnb_solver_create(f.grid, s.solver, 7 * pow(10, decade), &solver));
        CHECK_OK(sgnb_solver_solve(solver, ones, f.u));
        CHECK_FIELD(f.u, ones, f.size, 1e-11);
        sgnb_solver_destroy(solver);
        fixture_close(&f);
    }
}
