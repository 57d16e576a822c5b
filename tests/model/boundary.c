#include "support/geometry.h"
#include "support/problems.h"
#include "support/reference.h"

static double *full_laplacian(const fixture *f, double t, const double *u, const double *v)
{
    double *out = scratch(f->size);
    CHECK_OK(sgnb_grid_laplacian(f->grid, u, out));
    CHECK_OK(sgnb_boundary_add_terms(f->boundary, t, u, v, out));
    return out;
}

TEST(terms_match_the_reference_on_every_geometry)
{
    rng random = {5};
    for (int i = 0; i < geometries; i++) {
        const setup s = with_geometry((setup){0}, i, 0.7);
        fixture f = fixture_open(s);
        const unsigned terms = (unsigned)random_bits(&random) & ~(unsigned)WITH_ALPHA;
        const equation *e = set_equation(&f, s, terms, (uint64_t)i);
        const reference r = reference_open(s, e);
        const double *u = random_field(&random, f.size, -1, 1);
        const double *v = random_field(&random, f.size, -1, 1);
        double *expected = scratch(f.size);
        reference_laplacian(&r, e->turns, u, expected);
        reference_add_flux(&r, 0.4, expected);
        for (int64_t p = 0; p < f.size; p++)
            expected[p] -= r.kappa[p] * u[p] + r.loss[p] * v[p];
        CHECK_FIELD(full_laplacian(&f, 0.4, u, v), expected, f.size, 1e-11);
        fixture_close(&f);
        release_scratch();
    }
}

/* The quadrature of (g - c v) v along the four walls. */
static double power_through_walls(const fixture *f, setup s, const equation *e, double t,
                                  const double *v)
{
    const int64_t n[] = {sgnb_grid_points(f->grid, 0), sgnb_grid_points(f->grid, 1)};
    double power = 0;
    for (int side = 0; side < 4; side++) {
        const int normal = side / 2, along = 1 - normal;
        const sgnb_axis axis = normal ? s.y : s.x;
        double x[2], amplitude = e->side[side].g;
        int64_t index[2];
        x[normal] = side % 2 ? axis.upper : axis.lower;
        index[normal] = side % 2 ? n[normal] - 1 : 0;
        for (int64_t k = 0; k < n[along]; k++) {
            index[along] = k;
            x[along] = sgnb_grid_coordinates(f->grid, along)[k];
            const double speed = v[index[1] * n[0] + index[0]];
            power += sgnb_grid_weights(f->grid, along)[k] * speed *
                     (ripple(x, t, &amplitude) - e->side[side].c * speed);
        }
    }
    return power;
}

/* dE/dt along the semi-discrete flow is the power through the walls. With phi = 0 the energy is
 * quadratic, so a central difference of any width gives its derivative exactly. */
TEST(the_discrete_energy_identity_holds)
{
    rng random = {6};
    for (int i = 0; i < SCHEMES * 2; i++) {
        const setup s = {(sgnb_scheme)(i % SCHEMES), walls(-1, 9, 17), walls(2, 11, 22), .tau = 0};
        fixture f = fixture_open(s);
        const unsigned robin = i < SCHEMES ? 0 : WITH_KAPPA | WITH_LOAD;
        const equation *e = set_equation(&f, s, WITH_FLUX | WITH_FIELDS | robin, 7);
        sgnb_energy *energy = NULL;
        CHECK_OK(sgnb_model_set_phi(f.model, scratch(f.size)));
        REQUIRE_OK(sgnb_energy_create(f.model, &energy));

        const double *u = random_field(&random, f.size, -1, 1);
        const double *v = random_field(&random, f.size, -1, 1);
        const double *a = full_laplacian(&f, 0.4, u, v);
        double ends[2];
        for (int end = 0; end < 2; end++) {
            for (int64_t p = 0; p < f.size; p++) {
                f.u[p] = u[p] + (end - 0.5) * v[p];
                f.v[p] = v[p] + (end - 0.5) * a[p];
            }
            CHECK_OK(sgnb_energy_evaluate(energy, SGNB_ENERGY_TOTAL, f.u, f.v, &ends[end]));
        }
        CHECK_NEAR(ends[1] - ends[0], power_through_walls(&f, s, e, 0.4, v), 1e-14 * ends[0]);
        sgnb_energy_destroy(energy);
        fixture_close(&f);
    }
}

FUNCTION(plane, 0.7 * x - 0.3 * y)

TEST(a_tilted_plane_stays_still)
{
    static const double outward[] = {-0.7, 0.7, 0.3, -0.3};
    for (int i = 0; i < SCHEMES * VARIANTS; i++) {
        const setup s = {(sgnb_scheme)(i % SCHEMES), walls(-3, 5, 16), walls(1, 12, 19),
                         .tau = 0.1};
        fixture f = fixture_open(with_variant(s, i / SCHEMES));
        CHECK_OK(sgnb_model_set_phi(f.model, scratch(f.size)));
        for (int side = 0; side < 4; side++)
            CHECK_OK(sgnb_boundary_set_neumann_value(f.boundary, (sgnb_side)side, outward[side]));
        fixture_start(&f, 0, plane, NULL, NULL);
        fixture_step(&f, 5);
        CHECK_BELOW(error_from(&f, plane, NULL).max, 1e-13);
        fixture_close(&f);
    }
}

TEST(setting_a_side_replaces_its_whole_condition)
{
    fixture f = fixture_open((setup){SGNB_SBP2, walls(0, 4, 4), .tau = 0});
    const double ones[] = {1, 1, 1, 1, 1};
    double g = 7;
    CHECK_OK(sgnb_boundary_set_robin(f.boundary, SGNB_X_LOWER, 2, 1, uniform, &g));
    CHECK_OK(sgnb_boundary_set_neumann_value(f.boundary, SGNB_X_UPPER, 3));
    CHECK_FIELD(full_laplacian(&f, 0, ones, ones), ((double[]){8, 0, 0, 0, 6}), 5, 0);
    CHECK_OK(sgnb_boundary_set_neumann_value(f.boundary, SGNB_X_LOWER, 1));
    CHECK_OK(sgnb_boundary_set_robin(f.boundary, SGNB_X_UPPER, 2, 0, NULL, NULL));
    CHECK_FIELD(full_laplacian(&f, 0, ones, NULL), ((double[]){2, 0, 0, 0, -4}), 5, 0);
    CHECK_OK(sgnb_boundary_set_neumann(f.boundary, SGNB_X_LOWER, NULL, NULL));
    CHECK_OK(sgnb_boundary_set_neumann(f.boundary, SGNB_X_UPPER, uniform, &g));
    CHECK_OK(sgnb_boundary_add_terms(f.boundary, 0, NULL, NULL, f.u));
    CHECK_FIELD(f.u, ((double[]){0, 0, 0, 0, 14}), 5, 0);
    fixture_close(&f);
}
