/* The fused, tiled and threaded sweep against the plain reference. */
#include "support/reference.h"
#include "support/geometry.h"

static const double shift = 5000;

static void check_against(fixture *f, const reference *r, double work, double dissipation)
{
    const double scale = fmax(1, max_difference(r->v, NULL, r->size));
    CHECK_FIELD(f->u, r->u, r->size, 1e-12 * scale);
    CHECK_FIELD(f->v, r->v, r->size, 1e-11 * scale);
    if (r->s.method == SGNB_EXPLICIT)
        return;
    const double tolerance = 1e-12 * measure(f, SGNB_TRUE_ENERGY);
    CHECK_NEAR(measure(f, SGNB_WORK) - work, r->work, tolerance);
    CHECK_NEAR(measure(f, SGNB_DISSIPATION) - dissipation, r->dissipation, tolerance);
    if (r->s.method <= SGNB_SAV_SYMMETRIC)
        CHECK_NEAR(measure(f, SGNB_SAV_DRIFT),
                   r->r / sqrt(reference_potential(r, r->u) + shift) - 1, 1e-12);
}

/* Two steps of the reference from the present state of `f`. */
static reference follow(const fixture *f, setup s, const equation *e)
{
    reference r = reference_open(s, e);
    reference_start(&r, sgnb_stepper_time(f->stepper), f->u, f->v, shift);
    reference_step(&r);
    reference_step(&r);
    return r;
}

static unsigned admitted(setup s, unsigned terms)
{
    return s.method == SGNB_EXPLICIT ? terms & ~(unsigned)LOSSES : terms;
}

/* Chebyshev on each instruction set, then CHOLMOD. */
static void check_every_path(setup s, unsigned terms, uint64_t seed)
{
    reference r = {.size = 0};
    for (int path = 0; path <= INSTRUCTION_SETS; path++) {
        use_instruction_set((path + (int)(seed % 3)) % INSTRUCTION_SETS);
        s.solver = path < INSTRUCTION_SETS ? SGNB_SOLVER_CHEBYSHEV : SGNB_SOLVER_CHOLMOD;
        fixture f = fixture_open(s);
        const equation *e = set_equation(&f, s, admitted(s, terms), seed);
        CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, shift));
        start_from_noise(&f, seed);
        if (path == 0)
            r = follow(&f, s, e);
        fixture_step(&f, 2);
        check_against(&f, &r, 0, 0);
        fixture_close(&f);
    }
    restore_instruction_set();
    release_scratch();
}

/* The plain equation and those with one term take the fast paths, so they come often. */
static unsigned random_terms(rng *r)
{
    const unsigned any = (unsigned)random_int(r, 0, ALL_TERMS);
    const unsigned choices[] = {0, 1U << random_int(r, 0, 9), any, any, ALL_TERMS};
    return choices[random_int(r, 0, COUNT(choices) - 1)];
}

TEST(every_geometry)
{
    rng random = {11};
    for (int i = 0; i < geometries; i++) {
        setup s = with_geometry((setup){.tau = 0.1}, i, 0.7);
        const int64_t size = s.x.cells * (s.y.cells + 1);
        for (int round = 0; round < (size < 300 ? 3 : 1); round++) {
            s = with_variant(s, random_int(&random, 0, VARIANTS - 1));
            if (size > 300 && !is_explicit(s.method))
                s.order = 2;
            check_every_path(s, random_terms(&random), random_bits(&random));
        }
    }
}

TEST(large_grids_on_several_threads)
{
    rng random = {15};
    for (int i = 0; i < large_geometries; i += 2) {
        const setup s = with_large_geometry(
            (setup){.method = i % 3 ? SGNB_SAV : SGNB_EXPLICIT, 2, SGNB_SOLVER_CHEBYSHEV, 0.05}, i,
            0.7);
        fixture f = fixture_open(s);
        const equation *e = set_equation(&f, s, admitted(s, random_terms(&random)), (uint64_t)i);
        CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, shift));
        CHECK_OK(sgnb_stepper_set_threads(f.stepper, 3 + i % 3));
        start_from_noise(&f, (uint64_t)i);
        const reference r = follow(&f, s, e);
        fixture_step(&f, 2);
        check_against(&f, &r, 0, 0);
        fixture_close(&f);
        release_scratch();
    }
}

TEST(every_term_alone_under_every_method)
{
    for (int i = 0; i < METHODS * 2 * 10; i++) {
        const setup s = {SGNB_SBP4, periodic(0, 13, 19), walls(0, 6, 8), (sgnb_method)(i % METHODS),
                         .tau = 0.1};
        check_every_path(s, 1U << (i / METHODS / 2) | (i / METHODS % 2 ? WITH_FIELDS : 0),
                         (uint64_t)i);
    }
}

/* At tau = 2h or more, the polynomial reaches across the whole grid, many times over on some. */
TEST(long_steps)
{
    rng random = {12};
    for (int i = 0; i < geometries; i += 7) {
        const setup s = with_geometry((setup){.method = (sgnb_method)(i % 4), .tau = 0.1}, i,
                                      0.1 / random_int(&random, 2, 5));
        if (s.x.cells * (s.y.cells + 1) < 7000)
            check_every_path(s, random_terms(&random), random_bits(&random));
    }
}

/* Each new equation has a new phi, so the next step is a first step. */
TEST(the_equation_changes_between_steps)
{
    rng random = {13};
    for (int i = 0; i < 2 * VARIANTS; i++) {
        const setup plane = {SGNB_SBP4, walls(0, 8, 11), periodic(0, 5, 7), .tau = 0.1};
        const setup line = {SGNB_SBP6, {0, 30, 41, i / 2 % 2}, .tau = 0.1};
        const setup s = with_variant(i % 2 ? plane : line, i / 2);
        fixture f = open_random(s, 0, (uint64_t)i);
        CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, shift));
        for (int round = 0; round < 4; round++) {
            const unsigned terms = admitted(s, random_terms(&random) | WITH_PHI);
            const reference r = follow(&f, s, set_equation(&f, s, terms, random_bits(&random)));
            const double work = measure(&f, SGNB_WORK), lost = measure(&f, SGNB_DISSIPATION);
            fixture_step(&f, 2);
            check_against(&f, &r, work, lost);
        }
        fixture_close(&f);
        release_scratch();
    }
}
