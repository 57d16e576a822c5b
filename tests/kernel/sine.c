/* The inline sine on each instruction set, against the C library's in long double. */
#include "kernel/kernel.h"
#include "support/random.h"

#include <float.h>
#include <string.h>

#ifdef __MINGW32__ /* whose sinl knows only 66 bits of π */
#include <quadmath.h>
#define sinl(x) ((long double)sinq(x))
#endif

enum {
    POINTS = 1 << 14,
    BUILDS = 3
};

static struct {
    _Alignas(64) double u[POINTS], versine[POINTS], sine[POINTS], sine_alone[POINTS];
} row;

/* Fills the versines and sines. Returns false if the processor or SGNB_ISA rules out the build. */
static bool evaluate(int build)
{
    int fastest = 0;
    REQUIRE_OK(sgnb_kernels_choose(&fastest));
    if (build < fastest)
        return false;
    const sgnb_patch patch = {.x1 = POINTS, .y1 = 1, .last = POINTS};
    const sgnb_nonlinearity term = {.phi = {.value = 1}};
    const sgnb_rows u = {.base = row.u}, value = {.base = row.versine}, slope = {.base = row.sine};
    context("%s", sgnb_kernels_at(build)->name);
    sgnb_kernels_at(build)->potential(&patch, &term, &u, &value, &slope);

    /* The other kernels have a sine of their own. This force is -(0 - sin u). */
    const sgnb_rows alone = {.base = memset(row.sine_alone, 0, sizeof row.sine_alone)};
    const sgnb_implicit_force force = {.out = &alone, .force = &alone, .z = &u, .scale = -1};
    sgnb_kernels_at(build)->implicit_force(&patch, &term, &force);
    return true;
}

static double ulps(double found, long double exact)
{
    return (double)(fabsl(found - exact) / ldexp(DBL_EPSILON, ilogbl(exact)));
}

/* The versine is 2 sin^2(u/2), and a square doubles a relative error. */
static void check_row(void)
{
    double *sine_error = scratch(POINTS), *versine_error = scratch(POINTS);
    double *alone_error = scratch(POINTS);
    for (int build = 0; build < BUILDS; build++) {
        if (!evaluate(build))
            continue;
        for (int i = 0; i < POINTS; i++) {
            const long double half = sinl((long double)row.u[i] / 2);
            const long double sine = sinl(row.u[i]);
            sine_error[i] = ulps(row.sine[i], sine);
            alone_error[i] = ulps(row.sine_alone[i], sine);
            versine_error[i] = ulps(row.versine[i], 2 * half * half);
        }
        CHECK_FIELD(sine_error, NULL, POINTS, 2);
        CHECK_FIELD(alone_error, NULL, POINTS, 2);
        CHECK_FIELD(versine_error, NULL, POINTS, 4);
    }
}

TEST(within_two_ulp_up_to_1e9)
{
    rng random = {30};
    for (int decade = 0; decade <= 9; decade++) {
        for (int i = 0; i < POINTS; i++)
            row.u[i] = random_real(&random, -1, 1) * pow(10, decade);
        check_row();
    }
}

TEST(tiny_arguments_keep_their_digits)
{
    rng random = {31};
    for (int i = 0; i < POINTS; i++)
        row.u[i] = (i % 2 ? -1 : 1) * pow(10, random_real(&random, -150, 0));
    check_row();
}

/* The reduction cancels at even multiples of pi/4, and changes quadrant at odd ones. Among whole
 * numbers, the numerators of pi's convergents come closest. */
TEST(next_to_multiples_of_a_quarter_pi)
{
    static const double closest[] = {22,       355,       103993,    104348,   208341,
                                     312689,   833719,    1146408,   4272943,  5419351,
                                     80143857, 165707065, 245850922, 411557987};
    rng random = {32};
    for (int i = 0; i < POINTS; i++) {
        const double multiple = floor(pow(1e9 / (PI / 4), random_real(&random, 0, 1)));
        const double nearest = (double)(multiple * atanl(1)) * (i % 2 ? -1 : 1);
        row.u[i] = i % 3 ? nextafter(nearest, i % 3 == 1 ? 0 : 2 * nearest) : nearest;
    }
    for (int i = 0; i < 3 * COUNT(closest); i++)
        row.u[i] = ldexp(closest[i / 3], i % 3 - 1);
    check_row();
}

TEST(beyond_1e9_the_error_is_that_of_rounding_u)
{
    rng random = {33};
    double *error = scratch(POINTS);
    for (int i = 0; i < POINTS; i++)
        row.u[i] = (i % 2 ? -1 : 1) * pow(10, random_real(&random, 9, 15));
    for (int build = 0; build < BUILDS; build++) {
        if (!evaluate(build))
            continue;
        for (int alone = 0; alone < 2; alone++) {
            const double *sine = alone ? row.sine_alone : row.sine;
            for (int i = 0; i < POINTS; i++)
                error[i] = (sine[i] - sin(row.u[i])) / (DBL_EPSILON * row.u[i]);
            CHECK_FIELD(error, NULL, POINTS, 1);
        }
    }
}
