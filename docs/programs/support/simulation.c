#include "support.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

/* How many times the value of `flag` goes into `length`. */
static int64_t whole_parts(double length, const char *what, double part, const char *flag)
{
    const double parts = length / part;
    if (parts > 1e15)
        fail(EXIT_USAGE, "%s %g is too small for %s %g", flag, part, what, length);
    if (parts < 0.5 || fabs(parts - round(parts)) > 1e-13 * parts)
        fail(EXIT_USAGE, "%s %.15g does not divide %s %.15g; the nearest that does is %.15g/%.0f",
             flag, part, what, length, length, fmax(1, round(parts)));
    return llround(parts);
}

int64_t steps_to_end(const options *o)
{
    return whole_parts(o->end, "the end time", o->tau, "--tau");
}

int64_t steps_between_outputs(const options *o)
{
    return llround(fmax(1, fmin(o->every / o->tau, 1e15)));
}

static sgnb_axis axis_between(const double ends[2], bool periodic, double h)
{
    const int64_t cells = whole_parts(ends[1] - ends[0], "the length", h, "--h");
    return (sgnb_axis){ends[0], ends[1], cells, periodic};
}

simulation simulation_create(const problem *p, const options *o)
{
    sgnb_axis axes[2] = {axis_between(p->x, p->periodic, o->h)};
    if (p->dim == 2)
        axes[1] = axis_between(p->y, p->periodic, o->h);

    simulation s = {.problem = p};
    check((p->create_grid ? p->create_grid : sgnb_grid_create)(o->scheme, p->dim, axes, &s.grid));
    s.u = zeros(sgnb_grid_size(s.grid));
    s.v = zeros(sgnb_grid_size(s.grid));

    check(sgnb_boundary_create(s.grid, &s.boundary));
    check(sgnb_model_create(s.grid, &s.model));
    check(sgnb_model_set_boundary(s.model, s.boundary));
    if (p->phi) {
        check(sgnb_grid_sample(s.grid, p->phi, 0, p->user, s.u));
        check(sgnb_model_set_phi(s.model, s.u));
    }

    check(sgnb_stepper_create(s.model, o->method, o->tau, &s.stepper));
    check(sgnb_stepper_set_order(s.stepper, o->order));
    check(sgnb_stepper_set_solver(s.stepper, o->solver));
    check(sgnb_stepper_set_threads(s.stepper, o->threads));
    if (o->shift != SHIFT_AUTO)
        check(sgnb_stepper_set_sav_shift(s.stepper, o->shift));
    check(sgnb_grid_sample(s.grid, p->u, 0, p->user, s.u));
    if (p->v)
        check(sgnb_grid_sample(s.grid, p->v, 0, p->user, s.v));
    check(sgnb_stepper_set_state(s.stepper, 0, s.u, s.v));
    return s;
}

void simulation_step(const simulation *s, int64_t steps)
{
    check(sgnb_stepper_step(s->stepper, steps));
    pass_on_warning(s->stepper, simulation_leads(s));
}

bool simulation_leads(const simulation *s)
{
    return sgnb_grid_offset(s->grid, s->problem->dim - 1) == 0;
}

double simulation_measure(const simulation *s, sgnb_quantity quantity)
{
    double value = NAN;
    check(sgnb_stepper_measure(s->stepper, quantity, &value));
    return value;
}

const double *simulation_field(const simulation *s)
{
    check(sgnb_stepper_get_state(s->stepper, s->u, NULL));
    return s->u;
}

error_norms simulation_error(const simulation *s)
{
    const double *u = simulation_field(s);
    double *exact = s->v;
    check(sgnb_grid_sample(s->grid, s->problem->u, sgnb_stepper_time(s->stepper), s->problem->user,
                           exact));
    const int64_t size = sgnb_grid_size(s->grid);
    double max = 0;
    double squares = 0;
    for (int64_t i = 0; i < size; i++) {
        const double error = u[i] - exact[i];
        max = fmax(max, fabs(error));
        squares += error * error;
    }
    return (error_norms){max, sqrt(squares / (double)size)};
}

void simulation_destroy(const simulation *s)
{
    sgnb_stepper_destroy(s->stepper);
    sgnb_model_destroy(s->model);
    sgnb_boundary_destroy(s->boundary);
    sgnb_grid_destroy(s->grid);
    free(s->u);
    free(s->v);
}

double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
