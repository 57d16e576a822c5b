/* What goes wrong on one rank fails on all of them, changes nothing, and leaves no one waiting. */
#include "pair.h"
#include "safety/allocator.h"

/* Each of these tests runs with the first, a middle and the last rank at fault. */
static int next_culprit(int culprit)
{
    return culprit + (ranks > 3 ? (ranks - 1) / 2 : 1);
}

static void give_bad_values(const fixture *f, bool guilty)
{
    const double nan = guilty ? NAN : 1;
    const sgnb_status bad = SGNB_ERR_ARGUMENT;
    sgnb_stepper *stepper = NULL;
    sgnb_solver *solver = NULL;
    sgnb_grid *grid = NULL;
    const sgnb_axis axes[] = {walls(0, nan, 8), walls(0, 1, 8)};
    CHECK_ALL_FAIL(sgnb_grid_create_mpi(MPI_COMM_WORLD, SGNB_CC, 2, axes, &grid), bad, "upper");
    CHECK_ALL_FAIL(sgnb_solver_create(f->grid, SGNB_SOLVER_AUTO, nan, &solver), bad, "sigma");
    CHECK_ALL_FAIL(sgnb_stepper_create(f->model, SGNB_SAV, nan, &stepper), bad, "tau");
    CHECK(!grid && !solver && !stepper);
    CHECK_ALL_FAIL(sgnb_boundary_set_neumann_value(f->boundary, SGNB_Y_LOWER, nan), bad, "g");
    CHECK_ALL_FAIL(sgnb_boundary_set_robin(f->boundary, SGNB_X_UPPER, nan, 0, NULL, NULL), bad,
                   "kappa");
    CHECK_ALL_FAIL(sgnb_model_set_damping(f->model, nan, 0), bad, "alpha");
    CHECK_ALL_FAIL(sgnb_model_set_bias(f->model, nan), bad, "gamma");
    CHECK_ALL_FAIL(sgnb_stepper_set_tau(f->stepper, nan), bad, "tau");
    CHECK_ALL_FAIL(sgnb_stepper_set_sav_shift(f->stepper, nan), bad, "shift");
    CHECK_ALL_FAIL(sgnb_stepper_set_order(f->stepper, guilty ? 3 : 4), bad, "order");
    CHECK_ALL_FAIL(sgnb_stepper_set_threads(f->stepper, guilty ? -1 : 1), bad, "threads");
    CHECK_ALL_FAIL(sgnb_stepper_step(f->stepper, guilty ? -1 : 1), bad, "steps");
    CHECK_ALL_FAIL(sgnb_stepper_advance_to(f->stepper, nan), bad, "t");
}

static void give_null(const fixture *f, bool guilty)
{
    double *field = guilty ? NULL : scratch(f->size);
    const sgnb_status bad = SGNB_ERR_ARGUMENT;
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_boundary *boundary = NULL;
    sgnb_energy *energy = NULL;
    const sgnb_axis axes[] = {walls(0, 1, 8), walls(0, 1, 8)};
    CHECK_ALL_FAIL(sgnb_grid_create_mpi(MPI_COMM_WORLD, SGNB_CC, 2, guilty ? NULL : axes, &grid),
                   bad, "NULL");
    CHECK_ALL_FAIL(sgnb_grid_create_mpi(MPI_COMM_WORLD, SGNB_CC, 2, axes, guilty ? NULL : &grid),
                   bad, "NULL");
    CHECK_ALL_FAIL(sgnb_model_create(f->grid, guilty ? NULL : &model), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_boundary_create(f->grid, guilty ? NULL : &boundary), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_energy_create(f->model, guilty ? NULL : &energy), bad, "NULL");
    CHECK(!grid && !model && !boundary && !energy);
    CHECK_ALL_FAIL(sgnb_grid_laplacian(f->grid, f->u, field), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_grid_inner(f->grid, f->u, f->u, field), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_boundary_add_terms(f->boundary, 0, f->u, f->v, field), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_model_set_phi(f->model, field), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_stepper_set_state(f->stepper, 0, field, NULL), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_stepper_measure(f->stepper, SGNB_WORK, field), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_stepper_stability_limit(f->stepper, field), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_stepper_save(f->stepper, guilty ? NULL : scratch_path("run")), bad, "NULL");
    CHECK_ALL_FAIL(sgnb_stepper_load(f->stepper, guilty ? NULL : scratch_path("run")), bad, "NULL");
}

static double constant(const double *x, double t, void *user)
{
    (void)x, (void)t;
    return *(const double *)user;
}

static void give_bad_fields(const fixture *f, bool guilty)
{
    double *field = noise(f, 6, 0, 1), *out = scratch(f->size), *last = &field[f->size - 1];
    const sgnb_status bad = SGNB_ERR_NOT_FINITE;
    sgnb_solver *solver = NULL;
    sgnb_energy *energy = NULL;
    *last = guilty ? NAN : 0;
    CHECK_OK(sgnb_solver_create(f->grid, SGNB_SOLVER_CHEBYSHEV, 1e-3, &solver));
    CHECK_OK(sgnb_energy_create(f->model, &energy));
    CHECK_ALL_FAIL(sgnb_grid_sample(f->grid, constant, 0, last, out), bad, "");
    CHECK_ALL_FAIL(sgnb_grid_laplacian(f->grid, field, out), bad, "u");
    CHECK_ALL_FAIL(sgnb_grid_gradient(f->grid, NULL, field, 1, out), bad, "u");
    CHECK_ALL_FAIL(sgnb_grid_inner(f->grid, f->u, field, out), bad, "b");
    CHECK_ALL_FAIL(sgnb_solver_solve(solver, field, out), bad, "rhs");
    CHECK_ALL_FAIL(sgnb_energy_evaluate(energy, SGNB_ENERGY_TOTAL, field, NULL, out), bad, "u");
    CHECK_ALL_FAIL(sgnb_energy_density(energy, f->u, field, out), bad, "v");
    CHECK_FIELD(out, NULL, f->size, 0);
    CHECK_ALL_FAIL(sgnb_model_set_phi(f->model, field), bad, "phi");
    CHECK_ALL_FAIL(sgnb_model_set_bias_field(f->model, field), bad, "gamma");
    CHECK_ALL_FAIL(sgnb_stepper_set_state(f->stepper, 0, field, NULL), bad, "u");
    CHECK_ALL_FAIL(sgnb_stepper_set_velocity(f->stepper, field), bad, "v");
    *last = guilty ? -1 : 0;
    CHECK_ALL_FAIL(sgnb_model_set_damping_field(f->model, field, 0), SGNB_ERR_ARGUMENT, "alpha");
    sgnb_solver_destroy(solver);
    sgnb_energy_destroy(energy);
}

/* Each value is valid, but ranks that went on with different ones would wait for ever. */
static void disagree(const fixture *f, bool guilty)
{
    const double x = guilty ? 0.25 : 0.5;
    const sgnb_status bad = SGNB_ERR_ARGUMENT;
    const sgnb_axis axes[] = {walls(0, 1, 8), walls(0, 1, 8 + guilty)};
    sgnb_grid *grid = NULL;
    sgnb_solver *solver = NULL;
    sgnb_stepper *stepper = NULL;
    CHECK_ALL_FAIL(sgnb_grid_create_mpi(MPI_COMM_WORLD, SGNB_CC, 2, axes, &grid), bad, "rank");
    CHECK_ALL_FAIL(sgnb_solver_create(f->grid, SGNB_SOLVER_AUTO, x, &solver), bad, "rank");
    CHECK_ALL_FAIL(sgnb_stepper_create(f->model, guilty ? SGNB_AVF : SGNB_SAV, 0.1, &stepper), bad,
                   "rank");
    CHECK_ALL_FAIL(sgnb_grid_gradient(f->grid, NULL, f->u, guilty, f->v), bad, "rank");
    CHECK_ALL_FAIL(sgnb_boundary_set_robin(f->boundary, SGNB_X_UPPER, x, 0, NULL, NULL), bad,
                   "rank");
    CHECK_ALL_FAIL(sgnb_model_set_damping(f->model, 0, x), bad, "rank");
    CHECK_ALL_FAIL(sgnb_model_set_source(f->model, guilty ? constant : NULL, f->u), bad, "rank");
    CHECK_ALL_FAIL(sgnb_stepper_set_tau(f->stepper, x), bad, "rank");
    CHECK_ALL_FAIL(sgnb_stepper_set_order(f->stepper, guilty ? 4 : 2), bad, "rank");
    CHECK_ALL_FAIL(sgnb_stepper_set_state(f->stepper, x, f->u, NULL), bad, "rank");
    CHECK_ALL_FAIL(sgnb_stepper_step(f->stepper, 1 + guilty), bad, "rank");
    CHECK_ALL_FAIL(sgnb_stepper_advance_to(f->stepper, 1 + guilty), bad, "rank");
    CHECK_ALL_FAIL(sgnb_stepper_measure(f->stepper, guilty ? SGNB_WORK : SGNB_TRUE_ENERGY, f->v),
                   bad, "rank");
}

TEST(bad_input)
{
    void (*const mistakes[])(const fixture *, bool) = {give_bad_values, give_null, give_bad_fields,
                                                       disagree};
    setup s = usual_setup();
    s.scheme = SGNB_SBP2;
    pair p = pair_open(s, PLAIN);
    for (int culprit = 0; culprit < ranks; culprit = next_culprit(culprit)) {
        for (int i = 0; i < COUNT(mistakes) - (ranks == 1); i++) {
            context("rank %d at fault", culprit);
            mistakes[i](&p.slab, my_rank == culprit);
            pair_step(&p, 1);
            CHECK_PAIR(&p);
        }
    }
    pair_close(&p);
}

static double nan_after(const double *x, double t, void *user)
{
    (void)x;
    return t > *(const double *)user ? (double)NAN : 0.1;
}

static void spring_or_nan(int64_t count, const double *u, double *value, double *slope, void *user)
{
    for (int64_t i = 0; i < count; i++) {
        value[i] = u[i] * u[i] / 2;
        slope[i] = *(const bool *)user ? (double)NAN : u[i];
    }
}

TEST(a_nan_stops_all_at_the_last_good_step)
{
    for (int culprit = 0; culprit < ranks; culprit = next_culprit(culprit)) {
        for (int i = 0; i < 2 * METHODS; i++) {
            setup s = usual_setup();
            s.method = (sgnb_method)(i / 2);
            pair p = pair_open(s, PLAIN);
            double times[] = {INFINITY, my_rank == culprit ? 0.541 : HUGE_VAL};
            bool broken[] = {false, false};
            for (int k = 0; k < 2; k++) {
                const fixture *f = k ? &p.slab : &p.whole;
                CHECK_OK(i % 2 ? sgnb_model_set_source(f->model, nan_after, &times[k])
                               : sgnb_boundary_set_neumann(f->boundary, SGNB_X_UPPER, nan_after,
                                                           &times[k]));
                CHECK_OK(sgnb_model_set_potential(f->model, spring_or_nan, 1, &broken[k]));
            }
            CHECK_ALL_FAIL(sgnb_stepper_step(p.slab.stepper, 5), SGNB_ERR_NOT_FINITE, "");
            times[1] = INFINITY;
            broken[1] = my_rank == culprit;
            CHECK_ALL_FAIL(sgnb_stepper_step(p.slab.stepper, 1), SGNB_ERR_NOT_FINITE, "");
            broken[1] = false;
            fixture_step(&p.whole, 2);
            CHECK_PAIR(&p);
            pair_step(&p, 1);
            CHECK_PAIR(&p);
            pair_close(&p);
        }
    }
}

typedef struct {
    sgnb_grid *grid;
    sgnb_boundary *boundary;
    sgnb_model *model;
    sgnb_solver *solver;
    sgnb_energy *energy;
    sgnb_stepper *stepper;
} handles;

/* One call of a cycle that uses every handle. `u` is large enough for any slab. */
static sgnb_status cycle_call(int call, handles *h, const char *path, double *u, double *out)
{
    const setup s = usual_setup();
    switch (call) {
    case 0:
        return sgnb_grid_create_mpi(MPI_COMM_WORLD, s.scheme, 2, (sgnb_axis[]){s.x, s.y}, &h->grid);
    case 1:
        return sgnb_boundary_create(h->grid, &h->boundary);
    case 2:
        return sgnb_model_create(h->grid, &h->model);
    case 3:
        return sgnb_model_set_phi(h->model, u);
    case 4:
        return sgnb_grid_laplacian(h->grid, u, out);
    case 5:
        return sgnb_grid_inner(h->grid, u, u, out);
    case 6:
        return sgnb_solver_create(h->grid, s.solver, 1e-4, &h->solver);
    case 7:
        return sgnb_energy_create(h->model, &h->energy);
    case 8:
        return sgnb_energy_evaluate(h->energy, SGNB_ENERGY_TOTAL, u, NULL, out);
    case 9:
        return sgnb_stepper_create(h->model, SGNB_SAV, s.tau, &h->stepper);
    case 10:
        return sgnb_stepper_set_state(h->stepper, 0, u, NULL);
    case 11:
        return sgnb_stepper_step(h->stepper, 1);
    case 12:
        return sgnb_stepper_save(h->stepper, path);
    case 13:
        return sgnb_stepper_load(h->stepper, path);
    case 14:
        return sgnb_stepper_step(h->stepper, 1);
    default:
        return sgnb_stepper_measure(h->stepper, SGNB_TRUE_ENERGY, out);
    }
}

/* Returns the final energy. A call that runs out of memory is made again. */
static double cycle(const char *path, double *u, double *out, int *retries)
{
    handles h = {0};
    for (int call = 0; call <= 15; call++) {
        sgnb_status status = cycle_call(call, &h, path, u, out);
        if (status != SGNB_OK) {
            CHECK_FAILS(status, SGNB_ERR_MEMORY, "memory");
            ++*retries;
            status = cycle_call(call, &h, path, u, out);
        }
        CHECK_OK(status);
    }
    sgnb_stepper_destroy(h.stepper);
    sgnb_energy_destroy(h.energy);
    sgnb_solver_destroy(h.solver);
    sgnb_model_destroy(h.model);
    sgnb_boundary_destroy(h.boundary);
    sgnb_grid_destroy(h.grid);
    return *out;
}

TEST(each_allocation_may_fail)
{
    pair p = pair_open(usual_setup(), PLAIN);
    const char *path = shared_path("run");
    double *u = noise(&p.whole, 6, 0, 1), *out = p.whole.v;
    const double expected = cycle(path, u, out, &(int){0});
    const int64_t live = live_blocks();
    for (int culprit = 0; culprit<ranks; culprit += ranks> 1 ? ranks - 1 : 1) {
        bool struck = true;
        for (int i = 0; struck; i++) {
            const int64_t failed = allocations_failed();
            int retries = 0;
            context("allocation %d on rank %d", i, culprit);
            fail_allocations(i, my_rank == culprit);
            CHECK_SAME_BITS(&(double){cycle(path, u, out, &retries)}, &expected, 1);
            fail_allocations(0, 0);
            struck = on_any_rank(allocations_failed() > failed);
            CHECK(struck || i > 0);
            CHECK_EQUAL(retries, struck);
            CHECK_EQUAL(live_blocks(), live);
        }
    }
    pair_close(&p);
}
