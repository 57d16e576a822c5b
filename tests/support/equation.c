#include "equation.h"

#include "extras.h"
#include "problems.h"

double ripple(const double *x, double t, void *user)
{
    return *(const double *)user * cos(0.9 * x[0] - 0.6 * x[1] + 1.7 * t);
}

static double *coefficient(rng *r, int64_t count, double largest, bool varies)
{
    return varies ? random_field(r, count, 0, largest)
                  : random_field(r, count, largest / 2, largest / 2);
}

static void set_sides(const fixture *f, setup s, unsigned terms, double load, rng *r, equation *e)
{
    for (int side = 0; side < (s.y.cells ? 4 : 2); side++) {
        if ((side < 2 ? s.x : s.y).periodic) {
            e->turns[side / 2] = terms & WITH_WINDING ? 1 - 3 * (side / 2) : 0;
            REQUIRE_OK(sgnb_boundary_set_winding(f->boundary, side / 2, e->turns[side / 2]));
            continue;
        }
        const double kappa = terms & WITH_KAPPA ? random_real(r, 0.2, 2) : 0;
        const double c = terms & WITH_LOAD ? random_real(r, load / 4, load) : 0;
        double *g = &e->side[side].g;
        *g = terms & WITH_FLUX ? random_real(r, -0.5, 0.5) : 0;
        e->side[side].kappa = kappa;
        e->side[side].c = c;
        e->side[side].ripples = *g != 0 && (terms & (WITH_FIELDS | WITH_KAPPA | WITH_LOAD));
        if (*g != 0 && !e->side[side].ripples)
            REQUIRE_OK(sgnb_boundary_set_neumann_value(f->boundary, (sgnb_side)side, *g));
        else
            REQUIRE_OK(sgnb_boundary_set_robin(f->boundary, (sgnb_side)side, kappa, c,
                                               *g != 0 ? ripple : NULL, g));
    }
}

const equation *set_equation(const fixture *f, setup s, unsigned terms, uint64_t seed)
{
    if (s.scheme == SGNB_CC)
        terms &= ~(unsigned)(WITH_KAPPA | WITH_LOAD);
    if (s.method == SGNB_EXPLICIT)
        terms &= ~(unsigned)(s.order > 2 ? LOSSES : WITH_BETA | WITH_LOAD);
    const bool fields = terms & WITH_FIELDS;
    const double h = fmin(spacing(s.x), s.y.cells ? spacing(s.y) : HUGE_VAL);
    const bool mild = s.order > 2 || s.method == SGNB_RUNGE_KUTTA;
    const double beta = mild ? fmin(0.05, 0.01 * h * h / s.tau) : 0.05;
    const double load = mild ? fmin(1, 0.1 * h / s.tau) : 1;

    rng r = {seed};
    equation *e = scratch_bytes(sizeof *e);
    e->phi =
        terms & WITH_PHI ? random_field(&r, f->size, -0.5, 1.5) : random_field(&r, f->size, 1, 1);
    e->alpha = coefficient(&r, f->size, terms & WITH_ALPHA ? 0.3 : 0, fields);
    e->gamma = coefficient(&r, f->size, terms & WITH_BIAS ? 0.4 : 0, fields);
    e->beta = terms & WITH_BETA ? beta : 0;
    e->source = terms & WITH_SOURCE ? 0.3 : 0;

    if (terms & WITH_PHI)
        REQUIRE_OK(sgnb_model_set_phi(f->model, e->phi));
    if (terms & WITH_CALLBACK)
        REQUIRE_OK(sgnb_model_set_potential(f->model, cosine_potential, 1, NULL));
    REQUIRE_OK(fields && (terms & WITH_ALPHA)
                   ? sgnb_model_set_damping_field(f->model, e->alpha, e->beta)
                   : sgnb_model_set_damping(f->model, e->alpha[0], e->beta));
    REQUIRE_OK(fields && (terms & WITH_BIAS) ? sgnb_model_set_bias_field(f->model, e->gamma)
                                             : sgnb_model_set_bias(f->model, e->gamma[0]));
    REQUIRE_OK(sgnb_model_set_source(f->model, terms & WITH_SOURCE ? ripple : NULL, &e->source));
    set_sides(f, s, terms, load, &r, e);
    return e;
}

void start_from_noise(fixture *f, uint64_t seed)
{
    rng r = {~seed};
    const double *u = random_field(&r, f->size, 0, 2), *v = random_field(&r, f->size, -1, 1);
    REQUIRE_OK(sgnb_stepper_set_state(f->stepper, 0.3, u, v));
    fixture_read(f);
}

fixture open_random(setup s, unsigned terms, uint64_t seed)
{
    fixture f = fixture_open(s);
    set_equation(&f, s, terms, seed);
    set_extras(&f, s);
    start_from_noise(&f, seed);
    return f;
}
