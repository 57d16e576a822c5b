#include "reference.h"

#include <string.h>

/* Names for the work space. */
enum {
    RESIDUAL,
    DIRECTION,
    IMAGE,
    DRIVE,
    FORCE,
    DRIFTED,
    RHS,
    ACCELERATION,
    RESPONSE,
    SPARE
};

void reference_start(reference *r, double t, const double *u, const double *v, double shift)
{
    for (int i = 0; i < COUNT(r->fields); i++)
        r->fields[i] = scratch(r->size);
    r->t = t;
    r->u = scratch_copy(u, r->size);
    r->v = scratch_copy(v, r->size);
    r->previous = scratch(r->size);
    r->shift = shift;
    r->r = sqrt(reference_potential(r, u) + shift);
}

/* out = (alpha + c-term - beta Laplacian) v */
static void apply_losses(const reference *r, const double *v, double *out)
{
    reference_laplacian(r, NULL, v, out);
    for (int64_t i = 0; i < r->size; i++)
        out[i] = r->loss[i] * v[i] - r->e->beta * out[i];
}

static void apply_matrix(const reference *r, double tau, const double *x, double *out)
{
    const double sigma = tau * tau / 4 + tau / 2 * r->e->beta;
    reference_laplacian(r, NULL, x, out);
    for (int64_t i = 0; i < r->size; i++)
        out[i] = (1 + tau / 2 * r->loss[i] + tau * tau / 4 * r->kappa[i]) * x[i] - sigma * out[i];
}

/* Conjugate gradients in the weighted inner product, from the guess in `x`. */
static void solve(const reference *r, double tau, const double *rhs, double *x)
{
    double *residual = r->fields[RESIDUAL], *direction = r->fields[DIRECTION];
    double *image = r->fields[IMAGE];
    apply_matrix(r, tau, x, image);
    for (int64_t i = 0; i < r->size; i++)
        direction[i] = residual[i] = rhs[i] - image[i];
    const double goal = 1e-33 * reference_inner(r, rhs, rhs);
    double norm = reference_inner(r, residual, residual);
    while (norm > goal) {
        apply_matrix(r, tau, direction, image);
        const double length = norm / reference_inner(r, direction, image), old_norm = norm;
        for (int64_t i = 0; i < r->size; i++)
            x[i] += length * direction[i];
        for (int64_t i = 0; i < r->size; i++)
            residual[i] -= length * image[i];
        norm = reference_inner(r, residual, residual);
        for (int64_t i = 0; i < r->size; i++)
            direction[i] = residual[i] + norm / old_norm * direction[i];
    }
}

/* Fills DRIVE with the bias, source and flux, and FORCE with all that is linear but the losses. */
static void linear_force(const reference *r, double t, const double *u)
{
    double *drive = r->fields[DRIVE], *force = r->fields[FORCE], amplitude = r->e->source;
    for (int64_t i = 0; i < r->size; i++) {
        const double x[] = {r->axis[0].x[i % r->axis[0].n], r->axis[1].x[i / r->axis[0].n]};
        drive[i] = r->e->gamma[i] + ripple(x, t, &amplitude);
    }
    reference_add_flux(r, t, drive);
    reference_laplacian(r, r->e->turns, u, force);
    for (int64_t i = 0; i < r->size; i++)
        force[i] += drive[i] - r->kappa[i] * u[i];
}

static void sav_kick(reference *r, double tau)
{
    double *z = r->fields[DRIFTED], *b = r->fields[RHS];
    double *p = r->fields[ACCELERATION], *q = r->fields[RESPONSE];
    if (r->s.method == SGNB_SAV && r->steps > 0)
        for (int64_t i = 0; i < r->size; i++)
            z[i] = (3 * r->u[i] - r->previous[i]) / 2;
    const double root = sqrt(reference_potential(r, z) + r->shift);
    for (int64_t i = 0; i < r->size; i++)
        b[i] = r->e->phi[i] * sin(z[i]) / root;
    solve(r, tau, r->fields[FORCE], p);
    solve(r, tau, b, q);
    const double bv = reference_inner(r, b, r->v), bp = reference_inner(r, b, p);
    const double bq = reference_inner(r, b, q);
    const double delta =
        (tau / 4 * bv + tau * tau / 8 * (bp - r->r * bq)) / (1 + tau * tau / 8 * bq);
    for (int64_t i = 0; i < r->size; i++)
        p[i] -= (r->r + delta) * q[i];
    r->r += 2 * delta;
}

/* Each iteration gains a factor of tau^2 max|phi| / 4. */
static void iterated_kick(const reference *r, double tau)
{
    double *rhs = r->fields[RHS], *a = r->fields[ACCELERATION];
    const int iterations = 1 + (int)ceil(log(1e-17) / log(tau * tau * 1.5 / 4));
    for (int k = 0; k < iterations; k++) {
        for (int64_t i = 0; i < r->size; i++) {
            const double d = tau / 2 * r->v[i] + tau * tau / 4 * a[i];
            const double mean = r->s.method == SGNB_AVF && d != 0 ? sin(d) / d : 1;
            rhs[i] = r->fields[FORCE][i] - r->e->phi[i] * sin(r->u[i] + d) * mean;
        }
        solve(r, tau, rhs, a);
    }
}

static void implicit_step(reference *r, double tau)
{
    double *drifted = r->fields[DRIFTED], *a = r->fields[ACCELERATION], *lost = r->fields[SPARE];
    for (int64_t i = 0; i < r->size; i++)
        drifted[i] = r->u[i] + tau / 2 * r->v[i];
    linear_force(r, r->t + tau / 2, drifted);
    apply_losses(r, r->v, lost);
    for (int64_t i = 0; i < r->size; i++)
        r->fields[FORCE][i] -= lost[i];
    if (r->s.method == SGNB_SAV || r->s.method == SGNB_SAV_SYMMETRIC)
        sav_kick(r, tau);
    else
        iterated_kick(r, tau);

    memcpy(r->previous, r->u, (size_t)r->size * sizeof(double));
    for (int64_t i = 0; i < r->size; i++)
        r->v[i] += tau / 2 * a[i];
    for (int64_t i = 0; i < r->size; i++)
        r->u[i] += tau * r->v[i];
    apply_losses(r, r->v, lost);
    r->work += tau * reference_inner(r, r->fields[DRIVE], r->v);
    r->dissipation += tau * reference_inner(r, lost, r->v);
    for (int64_t i = 0; i < r->size; i++)
        r->v[i] += tau / 2 * a[i];
    r->t += tau;
}

/* The first half of a palindrome, with its middle. */
typedef struct {
    int length;
    double half[6];
} palindrome;

static double entry(const palindrome *p, int i)
{
    return p->half[i < p->length - 1 - i ? i : p->length - 1 - i];
}

/* Stormer-Verlet, and Blanes and Moan's SRKN6b and SRKN11b. */
static void explicit_step(reference *r, int level)
{
    static const palindrome kicks[] = {
        {2, {0.5}},
        {7, {0.0829844064174052, 0.396309801498368, -0.0390563049223486, 0.1195241940131508}},
        {12,
         {0.0414649985182624, 0.198128671918067, -0.0400061921041533, 0.0752539843015807,
          -0.0115113874206879, 0.2366699247869311}}};
    static const palindrome drifts[] = {
        {1, {1}},
        {6, {0.245298957184271, 0.604872665711080, -0.350171622895351}},
        {11,
         {0.123229775946271, 0.290553797799558, -0.127049212625417, -0.246331761062075,
          0.357208872795928, 0.204777054291470}}};
    for (int k = 0; k < kicks[level].length; k++) {
        const double kick = entry(&kicks[level], k) * r->s.tau;
        const double drift = k < drifts[level].length ? entry(&drifts[level], k) * r->s.tau : 0;
        linear_force(r, r->t, r->u);
        for (int64_t i = 0; i < r->size; i++)
            r->v[i] += kick * (r->fields[FORCE][i] - r->e->phi[i] * sin(r->u[i]));
        for (int64_t i = 0; i < r->size; i++)
            r->u[i] += drift * r->v[i];
        r->t += drift;
    }
}

/* Carpenter and Kennedy's method, for u, v, and the time, the work and the dissipation. */
static void runge_kutta_step(reference *r)
{
    static const double a[] = {0, -0.41789047449985196, -1.1921516946426769, -1.6977846924715278,
                               -1.5141834442571558};
    static const double b[] = {0.14965902199922912, 0.37921031299962728, 0.82295502938698172,
                               0.69945045594912211, 0.15305724796815199};
    double *du = r->fields[DRIFTED], *dv = r->fields[ACCELERATION], *lost = r->fields[SPARE];
    double *const scalars[] = {&r->t, &r->work, &r->dissipation}, d[3] = {0};
    for (int k = 0; k < COUNT(a); k++) {
        linear_force(r, r->t, r->u);
        apply_losses(r, r->v, lost);
        const double rates[] = {1, reference_inner(r, r->fields[DRIVE], r->v),
                                reference_inner(r, lost, r->v)};
        for (int i = 0; i < 3; i++) {
            d[i] = a[k] * d[i] + r->s.tau * rates[i];
            *scalars[i] += b[k] * d[i];
        }
        for (int64_t i = 0; i < r->size; i++) {
            du[i] = a[k] * du[i] + r->s.tau * r->v[i];
            dv[i] = a[k] * dv[i] +
                    r->s.tau * (r->fields[FORCE][i] - lost[i] - r->e->phi[i] * sin(r->u[i]));
            r->u[i] += b[k] * du[i];
            r->v[i] += b[k] * dv[i];
        }
    }
}

void reference_step(reference *r)
{
    /* Suzuki's five stages, and Kahan and Li's nine. */
    static const palindrome stages[] = {
        {1, {1}},
        {5, {0.41449077179437573714, 0.41449077179437573714, -0.65796308717750294857}},
        {9,
         {0.39216144400731413928, 0.33259913678935943860, -0.70624617255763935981,
          0.08221359629355080023, 0.79854399093482996340}}};
    const int level = r->s.order > 2 ? r->s.order / 2 - 1 : 0;
    if (r->s.method == SGNB_EXPLICIT)
        explicit_step(r, level);
    else if (r->s.method == SGNB_RUNGE_KUTTA)
        runge_kutta_step(r);
    else
        for (int k = 0; k < stages[level].length; k++)
            implicit_step(r, entry(&stages[level], k) * r->s.tau);
    r->steps++;
}
