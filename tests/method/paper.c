/* Cai, Jiang and Wang's accuracy tables, and their six experiments. */
#include "support/problems.h"

static const struct {
    sgnb_scheme scheme;
    sgnb_method method;
    int64_t cells, steps;
    errors error;
} tables[] = {
    {SGNB_CC, SGNB_SAV, 56, 100, {1.0728e-02, 2.2309e-03}},
    {SGNB_CC, SGNB_SAV, 112, 200, {2.8264e-03, 5.5632e-04}},
    {SGNB_CC, SGNB_SAV, 224, 400, {7.2008e-04, 1.3899e-04}},
    {SGNB_CC, SGNB_MIDPOINT, 56, 100, {1.0720e-02, 2.2300e-03}},
    {SGNB_CC, SGNB_MIDPOINT, 112, 200, {2.8243e-03, 5.5608e-04}},
    {SGNB_CC, SGNB_MIDPOINT, 224, 400, {7.1955e-04, 1.3893e-04}},
    {SGNB_SBP2, SGNB_SAV, 56, 100, {1.6972e-02, 2.2915e-03}},
    {SGNB_SBP2, SGNB_SAV, 112, 200, {4.3501e-03, 5.6636e-04}},
    {SGNB_SBP2, SGNB_SAV, 224, 400, {1.0952e-03, 1.4089e-04}},
    {SGNB_SBP2, SGNB_MIDPOINT, 56, 100, {1.6967e-02, 2.2905e-03}},
    {SGNB_SBP2, SGNB_MIDPOINT, 112, 200, {4.3484e-03, 5.6612e-04}},
    {SGNB_SBP2, SGNB_MIDPOINT, 224, 400, {1.0948e-03, 1.4083e-04}},
    {SGNB_SBP4, SGNB_SAV, 56, 100, {7.5504e-04, 8.7254e-05}},
    {SGNB_SBP4, SGNB_SAV, 112, 400, {5.7723e-05, 5.3786e-06}},
    {SGNB_SBP4, SGNB_MIDPOINT, 56, 100, {7.4948e-04, 8.5909e-05}},
    {SGNB_SBP4, SGNB_MIDPOINT, 112, 400, {5.7329e-05, 5.2929e-06}},
};

static void check_tables(sgnb_solver_kind solver, int64_t most_steps)
{
    for (int i = 0; i < COUNT(tables); i++) {
        if (tables[i].steps > most_steps)
            continue;
        const setup s = {tables[i].scheme, .method = tables[i].method, .solver = solver};
        const errors error = line_soliton_error(s, tables[i].cells, tables[i].steps);
        CHECK_RELATIVE(error.max, tables[i].error.max, 2e-4);
        CHECK_RELATIVE(error.rms, tables[i].error.rms, 2e-4);
    }
}

TEST(tables_on_cholmod)
{
    check_tables(SGNB_SOLVER_CHOLMOD, 200);
}

TEST(tables_on_chebyshev)
{
    check_tables(SGNB_SOLVER_CHEBYSHEV, 400);
}

FUNCTION(two_lines, kink(x) + kink(y))
FUNCTION(perturbed_line, kink(x + 1 - 2 / cosh(y + 7) - 2 / cosh(y - 7)))
FUNCTION(moving_line, kink((x - 3.5) / 0.954))
FUNCTION(moving_line_v, 0.629 / cosh((x - 3.5) / 0.954))
FUNCTION(bump, 1 + pow(cosh(hypot(x, y)), -2))

/* The paper gives one ring, and means its mirror images too. */
static double inside_ring(double x, double dy)
{
    return (4 - hypot(fabs(x + 10) - 7, dy)) / 0.436;
}

FUNCTION(two_rings, kink(inside_ring(x, y + 7)))
FUNCTION(two_rings_v, 4.13 / cosh(inside_ring(x, y + 7)))
FUNCTION(four_rings, kink(inside_ring(x, fabs(y + 10) - 7)))
FUNCTION(four_rings_v, 4.13 / cosh(inside_ring(x, fabs(y + 10) - 7)))

typedef struct {
    double x[2], y[2], end;
    sgnb_function u, v, phi;
    /* For SAV on CC and MIDPOINT on SBP2, from reference/experiments.py: the first and last
     * energies, and the last plain mean and maximum of u. */
    double values[2][4];
} experiment;

static const experiment experiments[] = {
    {{-6, 6},
     {-6, 6},
     7,
     two_lines,
     .values = {{175.338334396, 175.333630625, 6.283185307, 12.229938503},
                {175.339004917, 175.340276434, 6.283185307, 12.252915152}}},
    {{-7, 7},
     {-7, 7},
     11,
     perturbed_line,
     .values = {{121.929981838, 121.929774676, 3.384252845, 6.601952392},
                {121.930374825, 121.930416778, 3.379255308, 6.607208849}}},
    {{-7, 7},
     {-7, 7},
     18,
     moving_line,
     moving_line_v,
     bump,
     .values = {{117.036276721, 117.036366428, 3.054533362, 6.288028278},
                {117.056887987, 117.056886947, 3.057428298, 6.288779152}}},
    {{-7, 7},
     {-7, 7},
     12.6,
     ring,
     .values = {{150.249969575, 150.244892219, 0.583062270, 3.855556518},
                {150.274728251, 150.275838637, 0.548550537, 3.934324679}}},
    {{-30, 10},
     {-21, 7},
     8,
     two_rings,
     two_rings_v,
     .values = {{909.798930294, 909.815962456, 2.642903563, 7.425010465},
                {910.534605859, 910.533110447, 2.566445738, 7.487527772}}},
    {{-30, 10},
     {-30, 10},
     10,
     four_rings,
     four_rings_v,
     .values = {{1819.597422445, 1819.605149035, 3.504594852, 14.743062690},
                {1821.068926735, 1821.070183037, 3.423498295, 14.830719089}}},
};

static fixture open_experiment(const experiment *e, bool midpoint, sgnb_solver_kind solver)
{
    fixture f = fixture_open((setup){midpoint ? SGNB_SBP2 : SGNB_CC,
                                     walls(e->x[0], e->x[1], lround(2 * (e->x[1] - e->x[0]))),
                                     walls(e->y[0], e->y[1], lround(2 * (e->y[1] - e->y[0]))),
                                     midpoint ? SGNB_MIDPOINT : SGNB_SAV, 2, solver, .tau = 0.01});
    if (e->phi)
        CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, e->phi, 0, NULL)));
    CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, 0));
    fixture_start(&f, 0, e->u, e->v, NULL);
    return f;
}

TEST(experiments_end_at_the_independent_values)
{
    for (int i = 0; i < 2 * COUNT(experiments); i++) {
        const experiment *e = &experiments[i / 2];
        const double *expected = e->values[i % 2];
        fixture f = open_experiment(e, i % 2, SGNB_SOLVER_AUTO);
        CHECK_NEAR(measure(&f, SGNB_TRUE_ENERGY), expected[0], 1e-7);
        fixture_advance(&f, e->end);
        double mean = 0, largest = -HUGE_VAL;
        for (int64_t p = 0; p < f.size; p++) {
            mean += f.u[p] / (double)f.size;
            largest = fmax(largest, f.u[p]);
        }
        CHECK_NEAR(measure(&f, SGNB_TRUE_ENERGY), expected[1], 1e-7);
        CHECK_NEAR(mean, expected[2], 1e-7);
        CHECK_NEAR(largest, expected[3], 1e-7);
        fixture_close(&f);
    }
}

TEST(the_solvers_agree_on_every_experiment)
{
    for (int i = 0; i < 2 * COUNT(experiments); i++) {
        fixture direct = open_experiment(&experiments[i / 2], i % 2, SGNB_SOLVER_CHOLMOD);
        fixture polynomial = open_experiment(&experiments[i / 2], i % 2, SGNB_SOLVER_CHEBYSHEV);
        fixture_step(&direct, 50);
        fixture_step(&polynomial, 50);
        CHECK_SAME_MOTION(&polynomial, &direct, 1e-11);
        fixture_close(&direct);
        fixture_close(&polynomial);
    }
}
