#include "junction.h"

junction random_junction(rng *r)
{
    junction j = {.length = random_real(r, 0.5, 8), .sines = {1}};
    j.cells = 2 * (int)(8 + 4 * j.length);
    j.field = random_int(r, 0, 5) ? random_real(r, -4, 4) : 0;
    const int kind = random_int(r, 0, 3), feed = random_int(r, 0, 4);
    const double ramp = random_int(r, 0, 1) * random_real(r, -1, 1);
    double level = 1;
    for (int i = 0; i < j.cells; i++) {
        const double x = (i + 0.5) / j.cells;
        if (kind > 0 && random_int(r, 1, j.cells) <= kind)
            level = random_int(r, 0, 3) ? random_real(r, -1.5, 2) : 0;
        j.phi[i] = level * (1 + ramp * (x - 0.5));
        j.feed[i] = (feed == 0 ? 1 : feed == 1 ? 3 * x * x : 0) / j.length;
    }
    j.left = feed == 2 ? 0.5 : feed == 3;
    j.right = feed == 2 ? 0.5 : feed == 4;
    for (int k = random_int(r, 0, 1) * HARMONICS - 1; k > 0; k--) {
        j.sines[k] = random_real(r, -1, 1) / k;
        j.cosines[k] = random_int(r, 0, 1) * random_real(r, -0.5, 0.5);
    }
    return j;
}

junction mirrored_junction(junction j)
{
    junction image = j;
    image.field = -j.field;
    image.left = j.right;
    image.right = j.left;
    for (int i = 0; i < j.cells; i++) {
        image.phi[i] = j.phi[j.cells - 1 - i];
        image.feed[i] = j.feed[j.cells - 1 - i];
    }
    return image;
}

static double slope_of(const junction *j, double u, double *value)
{
    const double sine = sin(u), cosine = cos(u);
    double slope = 0, s = sine, c = cosine;
    *value = 0;
    for (int k = 0; k < HARMONICS; k++) {
        const double next = s * cosine + c * sine;
        slope += j->sines[k] * s + j->cosines[k] * c;
        *value += (j->sines[k] * (1 - c) + j->cosines[k] * s) / (k + 1);
        c = c * cosine - s * sine;
        s = next;
    }
    return slope;
}

/* From a phase in the first cell: u at the right, and by how much u_x misses its value there. */
typedef struct {
    double phase, u, miss;
} shot;

static shot shoot(const junction *j, double current, double phase)
{
    const double h = j->length / j->cells;
    double u = phase, gradient = j->field - current * j->left, value = 0;
    for (int i = 0; i < j->cells; i++) {
        gradient += h * (j->phi[i] * slope_of(j, u, &value) - current * j->feed[i]);
        u += h * gradient;
    }
    return (shot){phase, u, gradient - (j->field + current * j->right)};
}

/* The least of sign times the miss between two phases. */
static double least_miss(const junction *j, double current, double sign, double low, double high)
{
    for (int k = 0; k < 40; k++) {
        const double a = low + 0.382 * (high - low), b = low + 0.618 * (high - low);
        if (sign * shoot(j, current, a).miss < sign * shoot(j, current, b).miss)
            high = b;
        else
            low = a;
    }
    return sign * shoot(j, current, low).miss;
}

/* The far end depends exponentially on the phase, so the steps adapt to it. */
bool has_static_state(const junction *j, double current)
{
    const double longest = 0.005;
    shot before = shoot(j, current, -longest), here = shoot(j, current, 0);
    const double sign = copysign(1, here.miss);
    double step = longest;
    while (here.phase < 2 * PI + longest) {
        const shot after = shoot(j, current, here.phase + step);
        if (fabs(after.u - here.u) + fabs(after.miss - here.miss) > 0.1 && step > 1e-14) {
            step /= 2;
            continue;
        }
        if (sign * after.miss <= 0 ||
            (sign * here.miss <= fmin(sign * before.miss, sign * after.miss) &&
             least_miss(j, current, sign, before.phase, after.phase) <= 0))
            return true;
        before = here;
        here = after;
        step = fmin(1.5 * step, longest);
    }
    return false;
}

static void scaled_well(int64_t count, const double *u, double *value, double *slope, void *user)
{
    const device *d = user;
    for (int64_t i = 0; i < count; i++) {
        slope[i] = d->unit.u * slope_of(&d->j, u[i] / d->unit.u, &value[i]);
        value[i] *= d->unit.u * d->unit.u;
    }
}

/* The energy is scaled by a medium, and by moving a factor from phi to V. */
void open_device(device *d, const junction *j, units unit)
{
    const setup s = {SGNB_CC, walls(0, j->length * unit.length, j->cells), .method = SGNB_EXPLICIT,
                     .tau = j->length / j->cells * unit.length / 2};
    *d = (device){open_medium(s, uniform, uniform, &unit.energy), *j, unit};
    const double factor = unit.u == 1 ? unit.energy : 1;
    double sines[HARMONICS], cosines[HARMONICS];
    for (int k = 0; k < HARMONICS; k++) {
        sines[k] = factor * j->sines[k];
        cosines[k] = factor * j->cosines[k];
    }
    for (int i = 0; i < j->cells; i++)
        d->f.v[i] = j->phi[i] / (factor * unit.length * unit.length);
    REQUIRE_OK(sgnb_model_set_phi(d->f.model, d->f.v));
    REQUIRE_OK(unit.u == 1
                   ? sgnb_model_set_harmonics(d->f.model, HARMONICS, sines, cosines)
                   : sgnb_model_set_potential(d->f.model, scaled_well, 6 * unit.curvature, d));
    REQUIRE_OK(sgnb_boundary_set_field(d->f.boundary, &(double){j->field * unit.u / unit.length}));
}

sgnb_status feed_device(double current, void *user)
{
    const device *d = user;
    double bias[MOST_CELLS];
    for (int i = 0; i < d->j.cells; i++)
        bias[i] = current * d->j.feed[i] / (d->unit.energy * d->unit.length);
    REQUIRE_OK(sgnb_boundary_set_flux(d->f.boundary, SGNB_X_LOWER, current * d->j.left));
    REQUIRE_OK(sgnb_boundary_set_flux(d->f.boundary, SGNB_X_UPPER, current * d->j.right));
    return sgnb_model_set_bias_field(d->f.model, bias);
}

double critical_current(device *d, double end)
{
    const double unit = d->unit.energy * d->unit.u / d->unit.length;
    return search_static(&d->f, feed_device, d, 0, end * unit) / unit;
}
