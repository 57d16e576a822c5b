/* Modes, against theory, a dense matrix, and a stepper that rings. */
#include "support/reference.h"
#include "support/statics.h"

FUNCTION(phi4_kink, tanh(x))

static void doubled_quartic(int64_t count, const double *u, double *value, double *slope,
                            void *user)
{
    quartic_potential(count, u, value, slope, user);
    for (int64_t i = 0; i < count; i++) {
        value[i] *= 2;
        slope[i] *= 2;
    }
}

TEST(a_phi4_kink_slides_and_wobbles)
{
    for (int callback = 0; callback < 2; callback++) {
        fixture f = fixture_open((setup){SGNB_SBP8_OPT, walls(-15, 15, 400), .tau = 0});
        CHECK_OK(callback ? sgnb_model_set_potential(f.model, doubled_quartic, 10, NULL)
                          : sgnb_model_set_polynomial(f.model, 4,
                                                      (const double[]){0.5, 0, -1, 0, 0.5}, 2));
        CHECK_OK(sgnb_grid_sample(f.grid, phi4_kink, 0, NULL, f.u));
        CHECK_OK(solve_static(&f));
        CHECK_FIELD(lowest_modes(&f, 2, NULL), ((const double[]){0, 3}), 2, 1e-7);
        fixture_close(&f);
    }
}

/* Sylvester's law: the number of eigenvalues below x is that of negative pivots in A - x. */
static int count_below(const double *a, int64_t n, double x)
{
    double *m = scratch_copy(a, n * n);
    int count = 0;
    for (int64_t k = 0; k < n; k++)
        m[k * n + k] -= x;
    for (int64_t k = 0; k < n; k++) {
        count += m[k * n + k] < 0;
        for (int64_t i = k + 1; i < n; i++)
            for (int64_t j = k + 1; j < n; j++)
                m[i * n + j] -= m[i * n + k] / m[k * n + k] * m[k * n + j];
    }
    return count;
}

TEST(match_a_dense_matrix)
{
    for (int i = 0; i < 4 * SCHEMES; i++) {
        const setup s = {(sgnb_scheme)(i % SCHEMES),
                         {0, 9, 15 + i, i % 2},
                         periodic(0, 5, i % SCHEMES < 3 && i % 3 ? 5 : 0),
                         .tau = 0};
        fixture f = fixture_open(s);
        const reference r = reference_open(
            s, set_equation(&f, s, WITH_PHI | WITH_KAPPA | WITH_WINDING, (uint64_t)i));
        f.u = random_field(&(rng){(uint64_t)i}, f.size, 0, 6);
        const int64_t n = f.size;
        const int count = i % 5 == 4 ? (int)(n < 50 ? n : 20) : 1 + i % 7;
        double *dense = scratch(n * n), *shapes = scratch(count * n);
        for (int64_t k = 0; k < n; k++) { /* row k is column k of the Jacobian */
            f.v[k] = -1;
            reference_laplacian(&r, NULL, f.v, dense + k * n);
            f.v[k] = 0;
            dense[k * n + k] += r.kappa[k] + r.e->phi[k] * cos(f.u[k]);
        }
        const double *omega2 = lowest_modes(&f, count, shapes);
        for (int k = 0; k < count; k++) {
            CHECK(count_below(dense, n, omega2[k] - 1e-8) <= k &&
                  count_below(dense, n, omega2[k] + 1e-8) > k);
            for (int j = 0; j <= k; j++)
                CHECK_NEAR(reference_inner(&r, shapes + j * n, shapes + k * n), j == k, 1e-12);
            for (int64_t p = 0; p < n; p++) {
                double image = 0;
                for (int64_t q = 0; q < n; q++)
                    image += dense[q * n + p] * shapes[k * n + q];
                CHECK_NEAR(image, omega2[k] * shapes[k * n + p], 1e-7);
            }
        }
        fixture_close(&f);
        release_scratch();
    }
}

/* The lowest modes of a periodic square come in fours. */
TEST(every_copy_of_a_multiple_mode_is_found)
{
    fixture f = fixture_open(
        (setup){SGNB_SBP8, periodic(0, 2 * PI, 24), periodic(0, 2 * PI, 24), .tau = 0});
    CHECK_FIELD(lowest_modes(&f, 10, NULL), ((const double[]){1, 2, 2, 2, 2, 3, 3, 3, 3, 5}), 10,
                1e-5);
    fixture_close(&f);
}

TEST(a_stepper_rings_at_a_modes_frequency)
{
    fixture f =
        fixture_open((setup){SGNB_SBP4, walls(0, 6, 40), .method = SGNB_EXPLICIT, 6, .tau = 0.01});
    CHECK_OK(sgnb_boundary_set_field(f.boundary, &(double){1.2}));
    CHECK_OK(relax_static(&f));
    double *shapes = scratch(2 * f.size), *rest = scratch_copy(f.u, f.size),
           *expected = scratch(f.size);
    const double omega = sqrt(lowest_modes(&f, 2, shapes)[1]), amplitude = 1e-5;
    for (int64_t p = 0; p < f.size; p++) {
        f.u[p] = rest[p] + amplitude * shapes[f.size + p];
        expected[p] = rest[p] + amplitude * shapes[f.size + p] * cos(omega * 20);
    }
    CHECK_OK(sgnb_stepper_set_state(f.stepper, 0, f.u, NULL));
    fixture_advance(&f, 20);
    CHECK_FIELD(f.u, expected, f.size, 1e-4 * amplitude);
    fixture_close(&f);
}

TEST(a_string_has_its_modes_at_any_length)
{
    for (int i = -12; i <= 12; i++) {
        const double length = pow(10, i);
        fixture f = fixture_open((setup){SGNB_CC, walls(0, length, 50), .tau = 0});
        set_uniform_phi(&f, 0);
        for (int side = 0; side < 2; side++)
            CHECK_OK(sgnb_boundary_set_dirichlet_value(f.boundary, (sgnb_side)side, 0));
        const double *omega2 = lowest_modes(&f, 3, NULL);
        for (int k = 0; k < 3; k++)
            CHECK_RELATIVE(omega2[k], pow(100 / length * sin((k + 1) * PI / 100), 2), 1e-12);
        fixture_close(&f);
    }
}

TEST(a_huge_spring_or_a_tiny_cell_costs_no_digits)
{
    for (int i = 0; i < 2; i++) {
        fixture f = fixture_open((setup){SGNB_SBP6, walls(0, 40, i ? 12 : 800), .tau = 0});
        CHECK_OK(sgnb_boundary_set_load(f.boundary, SGNB_X_LOWER, 1e14, 0));
        CHECK_NEAR(lowest_modes(&f, 1 + 2 * i, NULL)[0], 1 + pow(PI / 80, 2), i ? 1e-7 : 1e-11);
        fixture_close(&f);
        f = fixture_open((setup){SGNB_SBP6, walls(0, 1e-6, i ? 11 : 100), .tau = 0});
        CHECK_NEAR(lowest_modes(&f, 1, NULL)[0], 1, 1e-8);
        fixture_close(&f);
    }
}

FUNCTION(far_kink, kink(fmin(x, 50)))

/* Above a kink's sliding mode comes the crowded band. A kink reflects nothing, and takes just one
 * state from it, so the band has nearly the modes 1 + (nπ/L)² of the empty line. */
TEST(a_long_line_has_crowded_modes)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(0, 2000, 1000), .tau = 0});
    const double *omega2 = lowest_modes(&f, 3, NULL);
    for (int k = 0; k < 3; k++)
        CHECK_NEAR(omega2[k], 1 + pow(sin(k * PI / 2000), 2), 1e-13);
    fixture_close(&f);

    f = fixture_open((setup){SGNB_SBP8, walls(-700, 1300, 10000), .tau = 0});
    CHECK_OK(sgnb_grid_sample(f.grid, far_kink, 0, NULL, f.u));
    omega2 = lowest_modes(&f, 4, NULL);
    CHECK_NEAR(omega2[0], 0, 1e-6);
    for (int k = 0; k < 3; k++)
        CHECK_NEAR(omega2[k + 1], 1 + pow(k * PI / 2000, 2), 3e-8);
    fixture_close(&f);
}
