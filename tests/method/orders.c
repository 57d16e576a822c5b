/* Orders of convergence and time symmetry. */
#include "support/problems.h"
#include "support/reference.h"

FUNCTION(swell, 1.5 + 1.2 * cos(PI * x / 4) * cos(PI * y / 3))
FUNCTION(swell_v, 0.8 * cos(PI * x / 2) - 0.5 * cos(PI * y / 3))

/* The error at t = 1 against `exact`. On the way the invariant holds, and the way back leads
   home. */
static double check_run(setup s, const double *exact)
{
    fixture f = fixture_open(s);
    fixture_start(&f, 0, swell, swell_v, NULL);
    const double *start = scratch_copy(f.u, f.size);
    const double energy = measure(&f, SGNB_MODIFIED_ENERGY);
    fixture_advance(&f, 1);
    const double error = rms_difference(f.u, exact, f.size);
    if (conserves(s.method))
        CHECK_RELATIVE(measure(&f, SGNB_MODIFIED_ENERGY), energy, 1e-14);
    if (s.method != SGNB_SAV && s.method != SGNB_RUNGE_KUTTA) {
        for (int64_t p = 0; p < f.size; p++)
            f.v[p] = -f.v[p];
        CHECK_OK(sgnb_stepper_set_velocity(f.stepper, f.v));
        fixture_advance(&f, 2);
        CHECK_FIELD(f.u, start, f.size, 1e-13);
    }
    fixture_close(&f);
    return error;
}

/* The semi-discrete solution at t = 1, by the reference with a negligible error in time. */
static const double *converged(setup s)
{
    s.method = SGNB_EXPLICIT;
    s.order = 6;
    s.tau = 1.0 / 128;
    fixture f = fixture_open(s);
    reference r = reference_open(s, set_equation(&f, s, 0, 0));
    fixture_start(&f, 0, swell, swell_v, NULL);
    reference_start(&r, 0, f.u, f.v, 0);
    while (r.steps < 128)
        reference_step(&r);
    fixture_close(&f);
    return r.u;
}

TEST(every_scheme_method_order_and_solver)
{
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        const setup plane = {(sgnb_scheme)scheme, walls(0, 8, 16), periodic(0, 6, 12), .tau = 0};
        const double *exact = converged(plane);
        for (int variant = 0; variant < VARIANTS; variant++) {
            setup s = with_variant(plane, variant);
            s.tau = 1.0 / 8;
            const double coarse = check_run(s, exact);
            s.tau /= 2;
            CHECK_NEAR(log2(coarse / check_run(s, exact)), s.order, 0.3);
        }
    }
}

/* A manufactured solution on [0, pi]^2 under every term of the equation:
 *     u = (x^2 - x y) / 5 + sin t + cos 2t cos 2x cos y.
 * Its velocity has no normal derivative, as the beta term requires. */
typedef struct {
    double alpha, beta, kappa, c;
    double eigenvalue; /* of -Laplacian, on cos 2x cos y */
} manufactured;

typedef struct {
    const manufactured *m;
    int side;
} wall;

static const double bias = 0.3;

FUNCTION(mode, cos(2 * x) * cos(y))
FUNCTION(made_u, (x * x - x * y) / 5 + sin(t) + cos(2 * t) * mode(point, t, NULL))
FUNCTION(made_v, cos(t) - 2 * sin(2 * t) * mode(point, t, NULL))
FUNCTION(made_phi, 0.5 + sin(x + y))

static double made_source(const double *x, double t, void *user)
{
    const manufactured *m = user;
    const double shape = mode(x, t, NULL);
    const double acceleration = -sin(t) - 4 * cos(2 * t) * shape;
    const double curvature = 0.4 - m->eigenvalue * cos(2 * t) * shape;
    const double curvature_rate = 2 * m->eigenvalue * sin(2 * t) * shape;
    return acceleration + m->alpha * made_v(x, t, NULL) - m->beta * curvature_rate - curvature +
           made_phi(x, t, NULL) * sin(made_u(x, t, NULL)) - bias;
}

static double made_flux(const double *x, double t, void *user)
{
    const wall *w = user;
    const double slope = w->side < 2 ? (2 * x[0] - x[1]) / 5 : -x[0] / 5;
    return (w->side % 2 ? slope : -slope) + w->m->kappa * made_u(x, t, NULL) +
           w->m->c * made_v(x, t, NULL);
}

static double manufactured_error(setup s, int64_t cells, manufactured m)
{
    s.x = s.y = walls(0, PI, cells);
    if (s.scheme == SGNB_CC)
        m.kappa = m.c = 0;
    fixture f = fixture_open(s);
    wall sides[] = {{&m, 0}, {&m, 1}, {&m, 2}, {&m, 3}};
    for (int side = 0; side < 4; side++)
        CHECK_OK(sgnb_boundary_set_robin(f.boundary, (sgnb_side)side, m.kappa, m.c, made_flux,
                                         &sides[side]));
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, made_phi, 0, NULL)));
    CHECK_OK(sgnb_model_set_damping(f.model, m.alpha, m.beta));
    CHECK_OK(sgnb_model_set_bias(f.model, bias));
    CHECK_OK(sgnb_model_set_source(f.model, made_source, &m));
    fixture_start(&f, 0.5, made_u, made_v, NULL);
    fixture_advance(&f, 1.5);
    const double error = error_from(&f, made_u, NULL).rms;
    fixture_close(&f);
    return error;
}

/* The order-2 schemes are exact on the quadratic and have the mode as an eigenvector, so with the
 * discrete eigenvalue all of the error comes from the time step. */
TEST(damped_and_forced_in_time)
{
    const double h = PI / 6;
    const double eigenvalue = (4 - 2 * cos(2 * h) - 2 * cos(h)) / (h * h);
    for (int i = 0; i < 2 * VARIANTS; i++) {
        setup s = with_variant((setup){(sgnb_scheme)(i % 2), .tau = 1.0 / 16}, i / 2);
        manufactured m = {0.4, 0.05, 0.7, 0.3, eigenvalue};
        if (s.method == SGNB_EXPLICIT)
            m = (manufactured){s.order == 2 ? 0.4 : 0, 0, 0.7, 0, eigenvalue};
        if (s.method == SGNB_RUNGE_KUTTA) /* whose terms of order 5 still show at that step */
            s.tau /= 4;
        const double coarse = manufactured_error(s, 6, m);
        s.tau /= 2;
        CHECK_NEAR(log2(coarse / manufactured_error(s, 6, m)), s.order, 0.3);
    }
}

/* A closure of order p gives a solution of order p + 2 at least, up to the interior's order.
 * SBP8's wide closure needs a finer grid to show it. */
TEST(damped_and_forced_in_space)
{
    static const double orders[SCHEMES] = {2, 2, 4, 5, 6, 5, 6};
    const manufactured m = {0.4, 0.002, 0.7, 0.1, 5};
    for (int scheme = 0; scheme < SCHEMES; scheme++) {
        const int64_t cells = scheme == SGNB_SBP8 ? 48 : 24;
        const setup s = {(sgnb_scheme)scheme, .method = SGNB_SAV_SYMMETRIC, .order = 6,
                         .tau = 1.2 / (double)cells};
        const double order =
            log2(manufactured_error(s, cells, m) / manufactured_error(s, 2 * cells, m));
        CHECK_BELOW(orders[scheme] - 0.3, order);
    }
}
