/* Running out of memory at any point is survivable, and a prepared stepper never can. */
#include "allocator.h"
#include "problem.h"
#include "support/extras.h"

#include <string.h>

typedef struct {
    const problem *problem;
    const char *path;
    fixture f;
    sgnb_solver *solver;
    sgnb_energy *energy;
    sgnb_equilibrium *equilibrium;
    double *work;
    double total;
} cycle;

enum {
    CREATIONS = 8,
    USES = 20,
    CALLS = CREATIONS + SETTERS + USES + 12
};

static sgnb_status create(cycle *c, int handle)
{
    const setup s = c->problem->setup;
    const sgnb_axis axes[] = {s.x, s.y};
    fixture *f = &c->f;
    switch (handle) {
    case 0:
        return sgnb_grid_create(s.scheme, s.y.cells ? 2 : 1, axes, &f->grid);
    case 1:
        return derive_grid(s, &f->grid);
    case 2:
        return sgnb_boundary_create(f->grid, &f->boundary);
    case 3:
        return sgnb_model_create(f->grid, &f->model);
    case 4:
        return sgnb_stepper_create(f->model, s.method, 2 * s.tau, &f->stepper);
    case 5:
        return sgnb_solver_create(f->grid, s.solver, 0.01, &c->solver);
    case 6:
        return sgnb_equilibrium_create(f->model, &c->equilibrium);
    default:
        return sgnb_energy_create(f->model, &c->energy);
    }
}

/* A run with changes that refactor, a restart, and then the operators on its result. */
static sgnb_status use(cycle *c, int call)
{
    const problem *p = c->problem;
    const fixture *f = &c->f;
    const double middle[] = {(p->setup.x.lower + p->setup.x.upper) / 2,
                             (p->setup.y.lower + p->setup.y.upper) / 2};
    double value = 0;
    switch (call) {
    case 1:
        return sgnb_stepper_save(f->stepper, c->path);
    case 2:
        return sgnb_stepper_set_tau(f->stepper, p->setup.tau / 2);
    case 4:
        return sgnb_stepper_load(f->stepper, c->path);
    case 5:
        return sgnb_model_set_phi(f->model, p->alpha);
    case 6:
        return sgnb_model_set_damping(f->model, p->setup.extras & EXTRA_NOISE ? 0.1 : 0, 0);
    case 7:
        return sgnb_stepper_measure(f->stepper, SGNB_WORK, &value);
    case 9:
        return sgnb_stepper_set_velocity(f->stepper, p->gamma);
    case 10:
        return sgnb_stepper_stability_limit(f->stepper, &value);
    case 0:
    case 3:
    case 8:
    case 11:
        return sgnb_stepper_step(f->stepper, 2);
    case 12:
        return sgnb_grid_laplacian(f->grid, p->u, c->work);
    case 13:
        return sgnb_boundary_add_terms(f->boundary, 0, p->u, p->v, c->work);
    case 14:
        return sgnb_solver_solve(c->solver, c->work, c->work);
    case 15:
        return sgnb_energy_evaluate(c->energy, SGNB_ENERGY_TOTAL, c->work, p->v, &c->total);
    case 16:
        return sgnb_energy_density(c->energy, p->u, p->v, c->work);
    case 17:
        return sgnb_grid_gradient(f->grid, NULL, p->u, 0, c->work);
    case 18:
        return sgnb_grid_inner(f->grid, p->u, p->v, &value);
    default:
        return sgnb_grid_interpolate(f->grid, NULL, p->u, middle, &value);
    }
}

static sgnb_status set_bias(double bias, void *model)
{
    return sgnb_model_set_bias(model, bias);
}

/* Whatever allocates comes before the steps, so that a second try repeats none. */
static sgnb_status choose_and_settle(const cycle *c)
{
    sgnb_stepper *chosen = NULL;
    double voltage = 0;
    sgnb_status status = sgnb_stepper_create_auto(c->f.model, 0, c->problem->u, NULL, 1, &chosen);
    sgnb_stepper_destroy(chosen);
    if (status == SGNB_OK)
        status = sgnb_stepper_steady_voltage(c->f.stepper, 1, 1, &voltage, NULL);
    return status ? status : sgnb_stepper_mean_voltage(c->f.stepper, 2, &voltage, NULL);
}

/* Each table is made, and then given up. */
static sgnb_status make_static(const fixture *f)
{
    const double one = 1;
    sgnb_status status = sgnb_boundary_set_table(f->boundary, SGNB_X_UPPER, 1, &one, &one);
    if (status == SGNB_OK)
        status = sgnb_model_set_drive_table(f->model, NULL, 1, &one, &one);
    for (int term = 0; status == SGNB_OK && term <= SGNB_TERM_TEMPERATURE; term++)
        status = sgnb_model_modulate(f->model, (sgnb_term)term, NULL, NULL);
    return status ? status : sgnb_model_set_drive(f->model, NULL, NULL, NULL);
}

/* The questions about a state, and then static states. */
static sgnb_status ask(cycle *c, int call)
{
    const problem *p = c->problem;
    const fixture *f = &c->f;
    double values[2] = {0};
    switch (call) {
    case 0:
        return choose_and_settle(c);
    case 1:
        return sgnb_stepper_record(f->stepper, 2, 1, 1, (const double[]){1, 1}, values, NULL);
    case 2:
        return sgnb_grid_transfer(f->grid, NULL, p->u, f->grid, c->work);
    case 3:
        return sgnb_model_set_noise(f->model, 0, 0);
    case 4:
        return make_static(f);
    case 5:
        return sgnb_model_set_polynomial(f->model, 4, (const double[]){0, 0, -200, 0, 100}, 2);
    case 6:
        return sgnb_model_set_phi(f->model, p->alpha);
    default:
        break;
    }
    if (p->setup.method != SGNB_EXPLICIT) /* they would only repeat themselves */
        return SGNB_OK;
    if (call == 7) /* at the top of the barrier, where the Jacobian is not definite */
        return sgnb_equilibrium_solve(c->equilibrium,
                                      memset(c->work, 0, (size_t)p->size * sizeof(double)));
    if (call == 8)
        return sgnb_equilibrium_relax(c->equilibrium, c->work);
    if (call == 9)
        return sgnb_equilibrium_modes(c->equilibrium, c->work, 2, values, NULL);
    if (call == 10)
        return sgnb_equilibrium_follow(c->equilibrium, set_bias, f->model, 0, 0, c->work, values);
    return sgnb_equilibrium_search(c->equilibrium, set_bias, f->model, 0, 0, c->work, values);
}

static sgnb_status make_call(cycle *c, int call)
{
    if (call < CREATIONS)
        return create(c, call);
    if (call < CREATIONS + SETTERS)
        return problem_apply(c->problem, &c->f, (setter)(call - CREATIONS));
    call -= CREATIONS + SETTERS;
    return call < USES ? use(c, call) : ask(c, call - USES);
}

/* Runs the cycle under the armed fault. A call that meets it is made again with memory to spare.
 * Leaves the final checkpoint in `end`, and returns an energy found through the other handles. */
static double run_cycle(cycle c, unsigned char *end)
{
    const int64_t live = live_blocks();
    for (int call = 0; call < CALLS; call++) {
        const sgnb_status status = make_call(&c, call);
        if (status != SGNB_OK) {
            fail_allocations(0, 0);
            CHECK_FAILS(status, SGNB_ERR_MEMORY, "memory");
            REQUIRE_OK(make_call(&c, call));
        }
    }
    fail_allocations(0, 0);
    CHECK_OK(sgnb_stepper_save_buffer(c.f.stepper, end, sgnb_stepper_checkpoint_size(c.f.stepper)));
    sgnb_solver_destroy(c.solver);
    sgnb_energy_destroy(c.energy);
    sgnb_equilibrium_destroy(c.equilibrium);
    fixture_close(&c.f);
    CHECK_EQUAL(live_blocks(), live);
    return c.total;
}

static void fail_each_allocation(const problem *p)
{
    fixture f = problem_open(p);
    const size_t size = (size_t)sgnb_stepper_checkpoint_size(f.stepper);
    fixture_close(&f);
    unsigned char *expected = scratch_bytes(size), *end = scratch_bytes(size);
    const cycle c = {.problem = p, .path = scratch_path("run"), .work = scratch(p->size)};

    const int64_t before = allocations_tried();
    const double total = run_cycle(c, expected);
    const int64_t count = allocations_tried() - before;
    CHECK(count >= CREATIONS);
    for (int64_t n = 0; n < 2 * count; n++) {
        const int64_t failed = allocations_failed();
        fail_allocations(n / 2, n % 2 ? INT64_MAX : 1); /* a passing shortage, then a lasting one */
        CHECK_NEAR(run_cycle(c, end), total, 0);
        CHECK(memcmp(end, expected, size) == 0);
        CHECK(allocations_failed() > failed);
    }
}

TEST(each_allocation_may_fail)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        rng r = {(uint64_t)variant};
        const setup plane = {.scheme = SGNB_SBP2, .x = walls(0, 2, 5), .y = periodic(0, 2, 4)};
        const setup line = {.scheme = SGNB_SBP4, .x = walls(0, 4, 9)};
        setup s = with_variant(variant % 2 ? plane : line, variant);
        s.tau = 0.05;
        if (variant % 3 == 1) {
            s.extras = ALL_EXTRAS;
            s.scheme = variant % 4 == 3 ? SGNB_CC : s.scheme;
        }
        if (s.order == 6) /* it repeats the allocations of order 4 */
            continue;
        const problem p = random_problem(&r, s, variant % 3 == 2 ? 0 : WITH_EVERYTHING);
        fail_each_allocation(&p);
    }
}

TEST(a_prepared_stepper_allocates_nothing)
{
    for (int seed = 0; seed < 4 * VARIANTS; seed++) {
        rng r = {(uint64_t)seed};
        problem p = random_problem(&r, random_setup(&r, seed % VARIANTS),
                                   seed < 2 * VARIANTS ? 0 : WITH_EVERYTHING);
        p.threads = 1 + seed % 2;
        fixture f = problem_open(&p);
        REQUIRE_OK(sgnb_stepper_prepare(f.stepper));
        const int64_t before = allocations_tried();
        fixture_step(&f, 3);
        for (int quantity = 0; quantity <= SGNB_SAV_DRIFT; quantity++)
            measure(&f, (sgnb_quantity)quantity);
        CHECK_OK(sgnb_stepper_prepare(f.stepper));
        CHECK_OK(sgnb_stepper_advance_to(f.stepper, p.t + 5 * p.setup.tau));
        CHECK_EQUAL(allocations_tried(), before);
        fixture_close(&f);
    }
}

TEST(a_solve_allocates_nothing)
{
    for (int kind = SGNB_SOLVER_CHOLMOD; kind <= SGNB_SOLVER_CHEBYSHEV; kind++) {
        rng r = {1};
        fixture f = fixture_open((setup){.x = walls(0, 9, 90), .y = walls(0, 8, 70)});
        double *x = random_field(&r, f.size, -1, 1);
        sgnb_solver *solver = NULL;
        REQUIRE_OK(sgnb_solver_create(f.grid, (sgnb_solver_kind)kind, 0.01, &solver));
        const int64_t before = allocations_tried();
        for (int i = 0; i < 3; i++)
            CHECK_OK(sgnb_solver_solve(solver, x, x));
        CHECK_EQUAL(allocations_tried(), before);
        sgnb_solver_destroy(solver);
        fixture_close(&f);
    }
}
