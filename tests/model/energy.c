#include "support/geometry.h"
#include "support/problems.h"
#include "support/reference.h"

static double evaluate(const fixture *f, sgnb_energy_part part, const double *u, const double *v)
{
    sgnb_energy *energy = NULL;
    double value = NAN;
    CHECK_OK(sgnb_energy_create(f->model, &energy));
    CHECK_OK(sgnb_energy_evaluate(energy, part, u, v, &value));
    sgnb_energy_destroy(energy);
    return value;
}

static const double *density(const fixture *f, const double *u, const double *v)
{
    sgnb_energy *energy = NULL;
    double *out = scratch(f->size);
    CHECK_OK(sgnb_energy_create(f->model, &energy));
    CHECK_OK(sgnb_energy_density(energy, u, v, out));
    sgnb_energy_destroy(energy);
    return out;
}

/* Winding adds a ramp of slope 2 pi m / L to a periodic field, and the two energies simply add. */
static double gradient_energy(const reference *r, const double *u)
{
    double *level = scratch_copy(u, r->size), *curvature = scratch(r->size), ramps = 0;
    for (int axis = 0; axis < 2; axis++) {
        const sgnb_axis a = axis ? r->s.y : r->s.x;
        const double slope = a.cells ? 2 * PI * (double)r->e->turns[axis] / (a.upper - a.lower) : 0;
        for (int64_t p = 0; p < r->size; p++) {
            level[p] -= slope * r->axis[axis].x[axis ? p / r->axis[0].n : p % r->axis[0].n];
            ramps += r->weights[p] * slope * slope / 2;
        }
    }
    reference_laplacian(r, NULL, level, curvature);
    return ramps - reference_inner(r, level, curvature) / 2;
}

TEST(parts_and_density_match_the_reference_on_every_geometry)
{
    rng random = {8};
    for (int i = 0; i < geometries; i++) {
        use_instruction_set(random_int(&random, 0, INSTRUCTION_SETS - 1));
        const setup s = with_geometry((setup){0}, i, 0.7);
        fixture f = fixture_open(s);
        const reference r =
            reference_open(s, set_equation(&f, s, (unsigned)random_bits(&random), (uint64_t)i));
        const double *u = random_field(&random, f.size, -4, 4);
        const double *v = random_field(&random, f.size, -1, 1);
        for (int64_t p = 0; p < f.size; p++)
            f.u[p] = r.kappa[p] * u[p];
        double parts[] = {0, reference_inner(&r, v, v) / 2, gradient_energy(&r, u),
                          reference_potential(&r, u), reference_inner(&r, f.u, u) / 2};
        parts[0] = parts[1] + parts[2] + parts[3] + parts[4];
        const double tolerance = 1e-13 * parts[0];
        for (int part = 0; part < COUNT(parts); part++)
            CHECK_NEAR(evaluate(&f, (sgnb_energy_part)part, u, v), parts[part], tolerance);
        CHECK_NEAR(evaluate(&f, SGNB_ENERGY_TOTAL, u, NULL), parts[0] - parts[1], tolerance);
        const double *ones = fixture_sample(&f, uniform, 0, &(double){1});
        CHECK_NEAR(reference_inner(&r, density(&f, u, v), ones), parts[0], tolerance);
        fixture_close(&f);
        release_scratch();
    }
    restore_instruction_set();
}

static double ring_energy(int scheme, int64_t cells)
{
    fixture f = fixture_open(on_square((setup){.scheme = (sgnb_scheme)scheme}, cells));
    const double energy = evaluate(&f, SGNB_ENERGY_TOTAL, fixture_sample(&f, ring, 0, NULL), NULL);
    fixture_close(&f);
    return energy;
}

/* The cone at the centre leaves an error in h^2, which extrapolation removes. The ring's slope at
 * the walls adds other powers on the order-2 schemes: CC leaves out half a cell of it. */
TEST(the_ring_tends_to_its_continuum_energy)
{
    const double limit = 150.805353;
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        const double coarse = ring_energy(scheme, 280), fine = ring_energy(scheme, 560);
        CHECK_BELOW(fabs(fine - limit), fabs(coarse - limit) / 3);
        if (scheme >= SGNB_SBP4)
            CHECK_NEAR((4 * fine - coarse) / 3, limit, 1e-6);
    }
}

FUNCTION(still_kink, kink(x))
FUNCTION(kink_density, 4 / (cosh(x) * cosh(x)))

TEST(the_density_of_a_kink_is_four_sech_squared)
{
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        fixture f = fixture_open((setup){(sgnb_scheme)scheme, walls(-20, 20, 2000), .tau = 0});
        CHECK_FIELD(density(&f, fixture_sample(&f, still_kink, 0, NULL), NULL),
                    fixture_sample(&f, kink_density, 0, NULL), f.size, 1e-3);
        fixture_close(&f);
    }
}

FUNCTION(faint, 1e-12 * cos(x))

TEST(tiny_amplitudes_keep_their_digits)
{
    fixture f = fixture_open((setup){SGNB_SBP8, periodic(0, 2 * PI, 200), .tau = 0});
    const double *u = fixture_sample(&f, faint, 0, NULL);
    CHECK_RELATIVE(evaluate(&f, SGNB_ENERGY_POTENTIAL, u, NULL), 1e-24 * PI / 2, 1e-13);
    CHECK_RELATIVE(evaluate(&f, SGNB_ENERGY_GRADIENT, u, NULL), 1e-24 * PI / 2, 1e-13);
    fixture_close(&f);
}

TEST(a_functional_follows_its_model)
{
    fixture f = fixture_open((setup){SGNB_SBP4, walls(0, 3, 9), walls(0, 2, 8), .tau = 0});
    const double *u = fixture_sample(&f, uniform, 0, &(double){PI});
    sgnb_energy *energy = NULL;
    double value = NAN;
    REQUIRE_OK(sgnb_energy_create(f.model, &energy));
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, uniform, 0, &(double){-2})));
    CHECK_OK(sgnb_boundary_set_robin(f.boundary, SGNB_Y_UPPER, 4, 0, NULL, NULL));
    CHECK_OK(sgnb_energy_evaluate(energy, SGNB_ENERGY_TOTAL, u, NULL, &value));
    CHECK_NEAR(value, -2 * 2 * 6 + 0.5 * 4 * PI * PI * 3, 1e-13);
    sgnb_energy_destroy(energy);
    fixture_close(&f);
}
