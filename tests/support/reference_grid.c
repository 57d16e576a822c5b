#include "reference.h"

/* M[i][j] at unit spacing. On a periodic axis j may lie past either end. */
static double stiffness(sgnb_scheme scheme, bool wraps, int64_t n, int64_t i, int64_t j)
{
    const reference_operator *op = &reference_operators[scheme];
    const int64_t distance = i > j ? i - j : j - i;
    if (!wraps && (j < 0 || j >= n))
        return 0;
    if (!wraps && i < op->closure)
        return j < COUNT(op->boundary[0]) ? op->boundary[i][j] : 0;
    if (!wraps && i >= n - op->closure)
        return n - 1 - j < COUNT(op->boundary[0]) ? op->boundary[n - 1 - i][n - 1 - j] : 0;
    return distance < COUNT(op->interior) ? op->interior[distance] : 0;
}

static reference_axis make_axis(sgnb_scheme scheme, sgnb_axis axis)
{
    const reference_operator *op = &reference_operators[scheme];
    const int64_t n = axis.cells ? axis.cells + (scheme != SGNB_CC && !axis.periodic) : 1;
    reference_axis a = {n, scratch(n), scratch(n), scratch_bytes((size_t)n * sizeof *a.rows)};
    a.weights[0] = 1;
    for (int64_t i = 0; axis.cells && i < n; i++) {
        const double h = spacing(axis);
        const int64_t depth = i < n - 1 - i ? i : n - 1 - i;
        a.x[i] = axis.lower + h * ((double)i + (scheme == SGNB_CC ? 0.5 : 0));
        a.weights[i] = h * (!axis.periodic && depth < op->closure ? op->weights[depth] : 1);
        for (int k = -BAND; k <= BAND; k++) {
            const double entry = stiffness(scheme, axis.periodic, n, i, i + k);
            a.rows[i].entries[BAND + k] = -entry / h / a.weights[i];
            if (entry != 0 && k < a.rows[i].first)
                a.rows[i].first = k;
            if (entry != 0)
                a.rows[i].last = k;
        }
    }
    return a;
}

/* One over the weight along the normal if point `p` lies on `side`, or else 0. */
static double lift(const reference *r, int side, int64_t p)
{
    const reference_axis *a = &r->axis[side / 2];
    const int64_t i = side < 2 ? p % r->axis[0].n : p / r->axis[0].n;
    return i == (side % 2 ? a->n - 1 : 0) ? 1 / a->weights[i] : 0;
}

reference reference_open(setup s, const equation *e)
{
    reference r = {s, e, {make_axis(s.scheme, s.x), make_axis(s.scheme, s.y)}, .steps = 0};
    const int64_t nx = r.axis[0].n;
    r.size = nx * r.axis[1].n;
    r.weights = scratch(r.size);
    r.kappa = scratch(r.size);
    r.loss = e ? scratch_copy(e->alpha, r.size) : NULL;
    for (int64_t p = 0; p < r.size; p++) {
        r.weights[p] = r.axis[0].weights[p % nx] * r.axis[1].weights[p / nx];
        for (int side = 0; e && side < 4; side++) {
            r.kappa[p] += e->side[side].kappa * lift(&r, side, p);
            r.loss[p] += e->side[side].c * lift(&r, side, p);
        }
    }
    return r;
}

double reference_inner(const reference *r, const double *a, const double *b)
{
    long double sum = 0;
    for (int64_t p = 0; p < r->size; p++)
        sum += r->weights[p] * a[p] * b[p];
    return (double)sum;
}

/* Row i of the second derivative, applied along the line of values that passes through `u`. */
static double second_derivative(const reference_axis *a, int64_t i, const double *u, int64_t stride,
                                int64_t turns)
{
    double sum = 0;
    for (int k = a->rows[i].first; k <= a->rows[i].last; k++) {
        const int laps = (i + k >= a->n) - (i + k < 0);
        const double neighbour = u[(k - laps * a->n) * stride];
        sum += a->rows[i].entries[BAND + k] * (neighbour - *u + 2 * PI * (double)(laps * turns));
    }
    return sum;
}

void reference_laplacian(const reference *r, const int64_t *turns, const double *u, double *out)
{
    const int64_t nx = r->axis[0].n;
    for (int64_t j = 0; j < r->axis[1].n; j++)
        for (int64_t i = 0, p = j * nx; i < nx; i++, p++)
            out[p] = second_derivative(&r->axis[0], i, u + p, 1, turns ? turns[0] : 0) +
                     second_derivative(&r->axis[1], j, u + p, nx, turns ? turns[1] : 0);
}

void reference_add_flux(const reference *r, double t, double *out)
{
    for (int side = 0; side < 4; side++) {
        const sgnb_axis normal = side < 2 ? r->s.x : r->s.y;
        double g = r->e->side[side].g;
        for (int64_t p = 0; g != 0 && p < r->size; p++) {
            if (lift(r, side, p) == 0)
                continue;
            double x[] = {r->axis[0].x[p % r->axis[0].n], r->axis[1].x[p / r->axis[0].n]};
            x[side / 2] = side % 2 ? normal.upper : normal.lower;
            out[p] += lift(r, side, p) * (r->e->side[side].ripples ? ripple(x, t, &g) : g);
        }
    }
}

double reference_potential(const reference *r, const double *u)
{
    long double sum = 0;
    for (int64_t p = 0; p < r->size; p++)
        sum += r->weights[p] * r->e->phi[p] * 2 * sin(u[p] / 2) * sin(u[p] / 2);
    return (double)sum;
}
