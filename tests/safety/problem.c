#include "problem.h"

#include "support/extras.h"

double travelling_wave(const double *x, double t, void *user)
{
    (void)user;
    return 0.1 * sin(x[0] - 2 * x[1] - t);
}

void double_sine(int64_t count, const double *u, double *value, double *slope, void *user)
{
    (void)user;
    for (int64_t i = 0; i < count; i++) {
        const double s = sin(u[i] / 2), c = cos(u[i] / 2);
        value[i] = 2 * s * s * (1 + c * c);
        slope[i] = 4 * s * c * c * c;
    }
}

static sgnb_axis random_axis(rng *r, sgnb_scheme scheme, double h)
{
    const int order = scheme_order(scheme);
    const bool joined = random_int(r, 0, 2) == 0;
    const int walled = order == 2 ? 2 : 2 * order - 1;
    const int cells = (joined ? order + 1 : walled) + random_int(r, 0, 3) * random_int(r, 0, 7);
    const double lower = random_real(r, -5, 5);
    return (sgnb_axis){lower, lower + cells * h * random_real(r, 1, 2), cells, joined};
}

setup random_setup(rng *r, int variant)
{
    setup s = with_variant(
        (setup){.scheme = (sgnb_scheme)(random_int(r, 0, SCHEMES + 1) % SCHEMES)}, variant);
    const double h = random_real(r, 0.1, 0.4);
    s.x = random_axis(r, s.scheme, h);
    if (random_int(r, 0, 3))
        s.y = random_axis(r, s.scheme, h);
    s.tau = h * random_real(r, 0.02, is_explicit(s.method) ? 0.08 : 0.6);
    s.extras = random_int(r, 0, 2) ? (unsigned)random_int(r, 0, ALL_EXTRAS) : 0;
    return s;
}

static int64_t points(sgnb_scheme scheme, sgnb_axis axis)
{
    return axis.cells ? axis.cells + (scheme != SGNB_CC && !axis.periodic) : 1;
}

problem random_problem(rng *r, setup s, int terms)
{
    problem p = {.setup = s, .terms = terms, .threads = 1};
    p.size = points(s.scheme, s.x) * points(s.scheme, s.y);
    p.turns = random_int(r, -1, 1);
    p.t = random_real(r, -10, 10);
    p.flux = random_real(r, -0.5, 0.5);
    p.kappa = s.scheme == SGNB_CC ? 0 : random_real(r, 0, 1);
    if (s.scheme != SGNB_CC && (is_explicit(s.method) || s.order <= 2))
        p.c = random_real(r, 0, 1);
    if (s.method == SGNB_RUNGE_KUTTA || (s.method != SGNB_EXPLICIT && s.order <= 2))
        p.beta = random_real(r, 0, 0.05);

    p.phi = random_field(r, p.size, -0.5, 1.5);
    p.alpha = random_field(r, p.size, 0, 0.3);
    p.gamma = random_field(r, p.size, -0.5, 0.5);
    p.u = random_field(r, p.size, -1, 2);
    p.v = random_field(r, p.size, -1, 1);
    return p;
}

static sgnb_status set_sides(const problem *p, sgnb_boundary *boundary, int axis)
{
    const sgnb_axis along = axis ? p->setup.y : p->setup.x;
    if (!along.cells)
        return SGNB_OK;
    if (along.periodic)
        return sgnb_boundary_set_winding(boundary, axis, p->turns);
    const sgnb_status status =
        sgnb_boundary_set_neumann_value(boundary, axis ? SGNB_Y_UPPER : SGNB_X_LOWER, p->flux);
    return status ? status
                  : sgnb_boundary_set_robin(boundary, axis ? SGNB_Y_LOWER : SGNB_X_UPPER, p->kappa,
                                            p->c, travelling_wave, NULL);
}

static sgnb_status apply_usual(const problem *p, const fixture *f, setter which)
{
    static const int needs[SETTERS] = {
        [SET_X_SIDES] = WITH_SIDES,       [SET_Y_SIDES] = WITH_SIDES,   [SET_PHI] = WITH_PHI,
        [SET_POTENTIAL] = WITH_POTENTIAL, [SET_DAMPING] = WITH_DAMPING, [SET_BIAS] = WITH_BIAS,
        [SET_SOURCE] = WITH_SOURCE};
    if (needs[which] & ~p->terms)
        return SGNB_OK;
    const bool fields = p->terms & WITH_FIELDS;
    switch (which) {
    case SET_BOUNDARY:
        return sgnb_model_set_boundary(f->model, f->boundary);
    case SET_X_SIDES:
    case SET_Y_SIDES:
        return set_sides(p, f->boundary, which == SET_Y_SIDES);
    case SET_PHI:
        return sgnb_model_set_phi(f->model, p->phi);
    case SET_POTENTIAL:
        return sgnb_model_set_potential(f->model, double_sine, 2, NULL);
    case SET_DAMPING:
        return fields ? sgnb_model_set_damping_field(f->model, p->alpha, p->beta)
                      : sgnb_model_set_damping(f->model, p->alpha[0], p->beta);
    case SET_BIAS:
        return fields ? sgnb_model_set_bias_field(f->model, p->gamma)
                      : sgnb_model_set_bias(f->model, p->gamma[0]);
    case SET_SOURCE:
        return sgnb_model_set_source(f->model, travelling_wave, NULL);
    case SET_SOLVER:
        return sgnb_stepper_set_solver(f->stepper, p->setup.solver);
    case SET_ORDER:
        return sgnb_stepper_set_order(f->stepper, p->setup.order);
    case SET_TAU:
        return sgnb_stepper_set_tau(f->stepper, p->setup.tau);
    case SET_THREADS:
        return sgnb_stepper_set_threads(f->stepper, p->threads);
    default:
        return sgnb_stepper_set_state(f->stepper, p->t, p->u, p->v);
    }
}

sgnb_status problem_apply(const problem *p, const fixture *f, setter which)
{
    const sgnb_status status = apply_usual(p, f, which);
    if (status != SGNB_OK)
        return status;
    if (which == SET_X_SIDES || which == SET_Y_SIDES)
        return set_extra_wall(f, p->setup, which == SET_Y_SIDES);
    if (which == SET_POTENTIAL)
        return set_extra_potential(f, p->setup);
    if (which == SET_DAMPING)
        return set_extra_noise(f, p->setup, p->beta);
    return which == SET_SOURCE ? set_extra_drives(f, p->setup) : SGNB_OK;
}

fixture problem_open(const problem *p)
{
    fixture f = fixture_open(p->setup);
    for (int which = 0; which < SETTERS; which++)
        REQUIRE_OK(problem_apply(p, &f, (setter)which));
    return f;
}

unsigned char *checkpoint_of(const fixture *f)
{
    const int64_t size = sgnb_stepper_checkpoint_size(f->stepper);
    unsigned char *bytes = scratch_bytes((size_t)size);
    REQUIRE_OK(sgnb_stepper_save_buffer(f->stepper, bytes, size));
    return bytes;
}
