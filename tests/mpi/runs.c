/* A run on slabs is the serial Chebyshev run, bit for bit. */
#include "pair.h"
#include "stepper/companion.h"
#include "support/extras.h"
#include "support/random.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SPREAD_VARIANTS = 14 /* the variants that use Chebyshev */
};

static void check_run(setup s, terms chosen, int64_t steps)
{
    pair p = pair_open(s, chosen);
    pair_step(&p, steps);
    CHECK_PAIR(&p);
    pair_close(&p);
}

/* Each scheme meets each method and order, and each of the two meets every kind of axes, with and
 * without the other terms. */
TEST(every_scheme_and_method)
{
    for (int scheme = SGNB_CC; scheme <= SGNB_SBP8; scheme++) {
        for (int i = 0; i < 2 * SPREAD_VARIANTS; i++) {
            setup s = with_variant(usual_setup(), i / 2);
            const int axes = (scheme + i / 2) % 4;
            s.scheme = (sgnb_scheme)scheme;
            s.x = (sgnb_axis){-3, 4, 15, axes & 1};
            s.y.periodic = axes & 2;
            s.y.cells -= s.scheme != SGNB_CC && !s.y.periodic;
            check_run(s, i % 2 ? EVERYTHING : PLAIN, s.order > 2 ? 1 : 3);
        }
    }
}

TEST(each_term_alone_on_every_kind_of_axes)
{
    for (int term = FLUX; term <= DAMPING; term *= 2) {
        for (int i = 0; i < 8; i++) {
            setup s = usual_setup();
            s.scheme = SGNB_SBP4;
            s.method = i & 4 ? SGNB_EXPLICIT : SGNB_SAV;
            s.x.periodic = i & 1;
            s.y.periodic = i & 2;
            check_run(s, (terms)term, 3);
        }
    }
}

/* With as few rows as the scheme and the ranks allow, the halo spans several slabs, and goes round
 * a periodic axis more than once. */
TEST(slabs_thinner_than_the_halo)
{
    static const int fewest_cells[][2] = {{2, 3}, {2, 3}, {7, 5}, {11, 7}, {15, 9}};
    for (int i = 0; i < 2 * COUNT(fewest_cells); i++) {
        for (int method = SGNB_SAV; method < METHODS; method++) {
            const int cells = fewest_cells[i / 2][i % 2];
            setup s = usual_setup();
            s.scheme = (sgnb_scheme)(i / 2);
            s.method = (sgnb_method)method;
            s.x = walls(-3, 4, 15);
            s.y = (sgnb_axis){0, 6, cells > ranks ? cells : ranks, i % 2};
            s.tau = method <= SGNB_SAV_SYMMETRIC ? 0.3 : 0.03;
            check_run(s, EVERYTHING, method <= SGNB_SAV_SYMMETRIC ? 2 : 1);
        }
    }
}

TEST(changes_during_a_run)
{
    for (int method = SGNB_SAV; method < METHODS; method++) {
        setup s = usual_setup();
        s.method = (sgnb_method)method;
        s.y.periodic = true;
        pair p = pair_open(s, PLAIN);
        double limits[2];
        for (int i = 0; i < 2; i++) {
            fixture *f = i ? &p.slab : &p.whole;
            fixture_step(f, 1);
            CHECK_OK(sgnb_model_set_phi(f->model, noise(f, 8, 0, 9)));
            CHECK_OK(sgnb_model_set_bias(f->model, 0.1));
            CHECK_OK(sgnb_boundary_set_winding(f->boundary, 1, 1));
            fixture_step(f, 1);
            CHECK_OK(sgnb_model_set_damping(f->model, 0.1, 0));
            CHECK_OK(sgnb_stepper_set_velocity(f->stepper, noise(f, 9, -1, 1)));
            CHECK_OK(sgnb_stepper_set_tau(f->stepper, 0.03));
            CHECK_OK(sgnb_stepper_advance_to(f->stepper, 0.6));
            CHECK_OK(sgnb_stepper_stability_limit(f->stepper, &limits[i]));
        }
        CHECK_PAIR(&p);
        CHECK_SAME_BITS(&limits[1], &limits[0], 1);
        pair_close(&p);
    }
}

/* Ranks that drew conclusions from their own rows would choose different code or degrees. */
TEST(coefficients_that_only_the_last_row_has)
{
    for (int method = SGNB_SAV; method < METHODS; method++) {
        setup s = usual_setup();
        s.method = (sgnb_method)method;
        pair p = pair_open(s, PLAIN);
        double *spike = scratch(p.whole.size);
        spike[p.whole.size - 1] = 40;
        for (int i = 0; i < 2; i++) {
            const fixture *f = i ? &p.slab : &p.whole;
            CHECK_OK(sgnb_model_set_phi(f->model, rows_of(f, spike)));
            CHECK_OK(sgnb_model_set_bias_field(f->model, rows_of(f, spike)));
            CHECK_OK(sgnb_model_set_damping_field(f->model, rows_of(f, spike), 0));
        }
        pair_step(&p, 2);
        CHECK_PAIR(&p);
        pair_close(&p);
    }
}

static _Thread_local bool is_main_thread;

static void watched_spring(int64_t count, const double *u, double *value, double *slope, void *user)
{
    if (!is_main_thread)
        *(atomic_bool *)user = true;
    for (int64_t i = 0; i < count; i++) {
        value[i] = u[i] * u[i] / 2;
        slope[i] = u[i];
    }
}

TEST(threads_inside_a_rank)
{
    is_main_thread = true;
    for (int method = SGNB_SAV_SYMMETRIC; method < METHODS; method++) {
        setup s = usual_setup();
        s.method = (sgnb_method)method;
        s.x = walls(0, 128, 256);
        s.y = (sgnb_axis){0, 100 * ranks, 200 * ranks + 1, method % 2};
        pair p = pair_open(s, WINDING | FLUX | PHI);
        atomic_bool threaded[2] = {false, false};
        for (int i = 0; i < 2; i++) {
            const fixture *f = i ? &p.slab : &p.whole;
            CHECK_OK(sgnb_model_set_potential(f->model, watched_spring, 1, &threaded[i]));
            CHECK_OK(sgnb_stepper_set_threads(f->stepper, i ? 2 + my_rank % 2 : 1));
        }
        pair_step(&p, 1);
        CHECK_PAIR(&p);
#ifdef _OPENMP
        CHECK(threaded[1] && !threaded[0]);
#endif
        pair_close(&p);
    }
}

static sgnb_team original;
static int exchanges, gathers, others;

static void count_exchange(sgnb_team *team, double *const *slabs, int count, int64_t stride,
                           int64_t depth)
{
    exchanges++;
    original.exchange(team, slabs, count, stride, depth);
}

static void count_gather(sgnb_team *team, double *table, int width)
{
    gathers++;
    original.gather(team, table, width);
}

static void count_maximum(sgnb_team *team, double *values, int count)
{
    others++;
    original.maximum(team, values, count);
}

/* Two calls that differ by ten steps differ by ten exchanges and ten gathers. */
TEST(a_sav_step_is_one_exchange_and_one_gather)
{
    for (int method = SGNB_SAV; method <= SGNB_SAV_SYMMETRIC && ranks > 1; method++) {
        setup s = usual_setup();
        s.method = (sgnb_method)method;
        pair p = pair_open(s, PLAIN);
        pair_step(&p, 2);
        sgnb_grid_facts facts;
        sgnb_grid_describe(p.slab.grid, &facts);
        original = *facts.team;
        facts.team->exchange = count_exchange;
        facts.team->gather = count_gather;
        facts.team->maximum = count_maximum;
        exchanges = gathers = others = 0;
        CHECK_OK(sgnb_stepper_step(p.slab.stepper, 2));
        exchanges = -exchanges;
        gathers = -gathers;
        others = -others;
        CHECK_OK(sgnb_stepper_step(p.slab.stepper, 12));
        CHECK_EQUAL(exchanges, 10);
        CHECK_EQUAL(gathers, 10);
        CHECK_EQUAL(others, 0);
        pair_close(&p);
    }
}

/* As on a cluster whose nodes differ. */
TEST(ranks_share_the_lowest_instruction_set)
{
    const char *chosen = getenv("SGNB_ISA");
    char usual[32];
    (void)snprintf(usual, sizeof usual, "%s", chosen ? chosen : "");
    REQUIRE(setenv("SGNB_ISA", "portable", 1) == 0);
    const fixture whole = slab_open(MPI_COMM_SELF, usual_setup(), EVERYTHING);
    if (my_rank != ranks - 1)
        unsetenv("SGNB_ISA");
    pair p = {whole, slab_open(MPI_COMM_WORLD, usual_setup(), EVERYTHING)};
    CHECK((chosen ? setenv("SGNB_ISA", usual, 1) : unsetenv("SGNB_ISA")) == 0);
    CHECK(strcmp(sgnb_grid_instruction_set(p.slab.grid), "portable") == 0);
    pair_step(&p, 2);
    CHECK_PAIR(&p);
    pair_close(&p);
}

/* Rows wide enough to be cut into tiles, long steps, and any mixture of terms. */
TEST(seeded_random_problems)
{
    rng r = {11};
    for (int i = 0; i < 15; i++) {
        setup s = with_variant(usual_setup(), random_int(&r, 0, SPREAD_VARIANTS - 1));
        const int nx = random_int(&r, 15, i % 5 ? 40 : 2500), ny = random_int(&r, 15, 60);
        s.scheme = (sgnb_scheme)random_int(&r, SGNB_CC, SGNB_SBP8);
        s.x = (sgnb_axis){-3, 0.5 * nx, nx, random_int(&r, 0, 1)};
        s.y = (sgnb_axis){1, 0.5 * ny, ny, random_int(&r, 0, 1)};
        s.tau = random_real(&r, 0.001, s.method <= SGNB_SAV_SYMMETRIC && s.order == 2 ? 1 : 0.02);
        check_run(s, (terms)random_int(&r, PLAIN, EVERYTHING), s.order > 2 ? 1 : 2);
    }
}

static void check_questions(const pair *p)
{
    double answers[2][14];
    char verdicts[2][1024];
    for (int i = 0; i < 2; i++) {
        const fixture *f = i ? &p->slab : &p->whole;
        CHECK_OK(sgnb_stepper_probe(f->stepper, (const double[]){1.7, 3.1}, &answers[i][0],
                                    &answers[i][1]));
        CHECK_OK(sgnb_stepper_mean_voltage(f->stepper, 2, &answers[i][2], &answers[i][3]));
        CHECK_OK(sgnb_stepper_stability_limit(f->stepper, &answers[i][4]));
        answers[i][5] = sgnb_stepper_check(f->stepper);
        (void)snprintf(verdicts[i], sizeof verdicts[i], "%s",
                       answers[i][5] != 0 ? sgnb_last_error() : "");
        CHECK_OK(sgnb_stepper_steady_voltage(f->stepper, 1e-3, 2, &answers[i][6], &answers[i][7]));
        CHECK_OK(sgnb_stepper_take_frames(f->stepper, 1, (const int64_t[]){1}, f->u, f->v,
                                          &answers[i][8]));
        sgnb_stepper *chosen = NULL;
        CHECK_OK(sgnb_stepper_create_auto(f->model, 0, f->u, f->v, 1e3, &chosen));
        answers[i][11] = sgnb_stepper_method(chosen);
        answers[i][12] = sgnb_stepper_order(chosen);
        answers[i][13] = sgnb_stepper_tau(chosen);
        sgnb_stepper_destroy(chosen);
        CHECK_OK(sgnb_grid_volumes(f->grid, f->v));
        CHECK_OK(sgnb_grid_gradient(f->grid, NULL, noise(f, 6, 0, 1), 1, f->u));
    }
    CHECK_SAME_BITS(answers[1], answers[0], COUNT(answers[0]));
    CHECK(strcmp(verdicts[0], verdicts[1]) == 0);
    CHECK_SAME_BITS(p->slab.u, rows_of(&p->slab, p->whole.u), p->slab.size);
    CHECK_SAME_BITS(p->slab.v, rows_of(&p->slab, p->whole.v), p->slab.size);
}

TEST(derived_grids_fixed_walls_drives_and_noise)
{
    rng r = {12};
    for (int i = 0; i < 3 * SPREAD_VARIANTS; i++) {
        setup s = with_variant(
            usual_setup(), i < SPREAD_VARIANTS ? i : (const int[]){0, 1, 7, 10, 11, 13, 13}[i % 7]);
        const int nx = i % 9 ? 16 + i % 5 : 530, ny = i % 4 ? 23 : 15;
        s.scheme = (sgnb_scheme)(i % 2 ? SGNB_CC : random_int(&r, SGNB_SBP2, SGNB_SBP8_OPT));
        s.x = (sgnb_axis){0, 0.5 * nx, nx, random_int(&r, 0, 2) == 0};
        s.y = (sgnb_axis){1, 0.5 * ny, ny, random_int(&r, 0, 2) == 0};
        s.extras = (unsigned)random_int(&r, 0, ALL_EXTRAS);
        pair p = pair_open(s, (terms)random_int(&r, PLAIN, EVERYTHING));
        pair_step(&p, s.order > 2 ? 1 : 3);
        CHECK_PAIR(&p);
        if (s.order == 2)
            check_questions(&p);
        pair_close(&p);
    }
}

TEST(factors_probes_and_stops)
{
    const double points[] = {0.1, 1, 3.3, 5.2, 8, 11.5};
    for (int i = 0; i < 2 * SPREAD_VARIANTS; i++) {
        setup s = with_variant(usual_setup(), i / 2);
        s.scheme = i % 2 ? SGNB_CC : SGNB_SBP4;
        s.x = walls(0, 8, 16 + i % 5);
        s.y = (sgnb_axis){1, 11.5, 23, i % 3 == 0};
        s.extras = EXTRA_FACTORS | EXTRA_FIELD | EXTRA_NOISE | EXTRA_SHAPE;
        pair p = pair_open(s, WINDING | PHI | ROBIN | DAMPING);
        double found[2][2][12 * 3];
        bool crossed[2] = {false, true};
        for (int k = 0; k < 2; k++) {
            const fixture *f = k ? &p.slab : &p.whole;
            CHECK_OK(sgnb_stepper_record(f->stepper, 12, 1, 3, points, found[k][0], found[k][1]));
            CHECK_OK(sgnb_stepper_step_until(f->stepper, SGNB_DISSIPATION,
                                             1.2 * measure(f, SGNB_DISSIPATION), 5, &crossed[k]));
        }
        for (int k = 0; k < 2; k++)
            CHECK_SAME_BITS(found[1][k], found[0][k], COUNT(found[0][0]));
        CHECK(crossed[0] == crossed[1]);
        CHECK_PAIR(&p);
        if (ranks > 1) {
            CHECK_ALL_FAIL(sgnb_stepper_record(p.slab.stepper, 1, 1, 1, points + 2 * (my_rank == 0),
                                               NULL, NULL),
                           SGNB_ERR_ARGUMENT, "points");
            CHECK_ALL_FAIL(sgnb_model_modulate_by_table(p.slab.model, SGNB_TERM_PHI, 1, points,
                                                        points + (my_rank == 0)),
                           SGNB_ERR_ARGUMENT, "values");
        }
        pair_close(&p);
    }
}
