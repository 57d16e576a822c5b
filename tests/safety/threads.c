/* The host's threads and ours. `make sanitize` runs this file under ThreadSanitizer. */
#include "problem.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum {
    WORKERS = 4,
    STEPS = 4
};

typedef struct {
    const problem *problem;
    fixture f; /* shared, except for its stepper and u */
    const char *path;
    pthread_barrier_t *barrier;
    int number;
    sgnb_status status;
    char message[128];
} worker;

static sgnb_status run_stepper(worker *w)
{
    const problem *p = w->problem;
    fixture *f = &w->f;
    double energy = 0;
    sgnb_status status = sgnb_stepper_create(f->model, p->setup.method, 1, &f->stepper);
    for (int which = SET_SOLVER; which < SETTERS && !status; which++)
        status = problem_apply(p, f, (setter)which);
    if (status || (status = sgnb_stepper_step(f->stepper, STEPS / 2)) ||
        (status = sgnb_stepper_save(f->stepper, w->path)) ||
        (status = sgnb_stepper_load(f->stepper, w->path)) ||
        (status = sgnb_stepper_measure(f->stepper, SGNB_TRUE_ENERGY, &energy)) ||
        (status = sgnb_grid_laplacian(f->grid, p->u, f->u)) ||
        (status = sgnb_stepper_step(f->stepper, STEPS / 2)))
        return status;
    return sgnb_stepper_get_state(f->stepper, f->u, NULL);
}

static void *work(void *argument)
{
    worker *w = argument;
    w->status = run_stepper(w);
    sgnb_stepper_step(w->f.stepper, -1000 - w->number);
    pthread_barrier_wait(w->barrier); /* every thread has now failed */
    (void)snprintf(w->message, sizeof w->message, "%s", sgnb_last_error());
    sgnb_stepper_destroy(w->f.stepper);
    return NULL;
}

TEST(steppers_share_a_model_and_keep_their_own_errors)
{
    for (int variant = 0; variant < VARIANTS; variant++) {
        rng r = {(uint64_t)variant};
        const problem p = random_problem(&r, random_setup(&r, variant), WITH_EVERYTHING);
        fixture shared = problem_open(&p), alone = problem_open(&p);
        fixture_step(&alone, STEPS);

        worker workers[WORKERS];
        pthread_t threads[WORKERS];
        pthread_barrier_t barrier;
        REQUIRE(pthread_barrier_init(&barrier, NULL, WORKERS) == 0);
        const char *path = scratch_path("run"); /* they all write the same bytes there, at once */
        for (int i = 0; i < WORKERS; i++) {
            workers[i] = (worker){
                .problem = &p, .f = shared, .path = path, .barrier = &barrier, .number = i};
            workers[i].f.u = scratch(p.size);
            REQUIRE(pthread_create(&threads[i], NULL, work, &workers[i]) == 0);
        }
        for (int i = 0; i < WORKERS; i++) {
            char own[16];
            (void)snprintf(own, sizeof own, "%d", -1000 - i);
            REQUIRE(pthread_join(threads[i], NULL) == 0);
            CHECK_EQUAL(workers[i].status, SGNB_OK);
            CHECK_SAME_BITS(workers[i].f.u, alone.u, p.size);
            CHECK(strstr(workers[i].message, own) != NULL);
        }
        pthread_barrier_destroy(&barrier);
        fixture_close(&shared);
        fixture_close(&alone);
    }
}

typedef struct {
    pthread_t caller;
    atomic_bool potential_elsewhere, source_elsewhere;
} witness;

static void watched_potential(int64_t count, const double *u, double *value, double *slope,
                              void *user)
{
    witness *w = user;
    if (!pthread_equal(pthread_self(), w->caller))
        atomic_store_explicit(&w->potential_elsewhere, true, memory_order_relaxed);
    double_sine(count, u, value, slope, NULL);
}

static double watched_source(const double *x, double t, void *user)
{
    witness *w = user;
    if (!pthread_equal(pthread_self(), w->caller))
        atomic_store_explicit(&w->source_elsewhere, true, memory_order_relaxed);
    return travelling_wave(x, t, NULL);
}

static void compare_thread_counts(setup s, int terms)
{
    rng r = {5};
    s.tau = 0.01;
    const problem p = random_problem(&r, s, terms);
    fixture one = problem_open(&p), three = problem_open(&p);
    witness w = {.caller = pthread_self()};
    CHECK_OK(sgnb_stepper_set_threads(three.stepper, 3));
    if (terms) {
        CHECK_OK(sgnb_model_set_potential(three.model, watched_potential, 2, &w));
        CHECK_OK(sgnb_model_set_source(three.model, watched_source, &w));
    }
    fixture_step(&one, 2);
    fixture_step(&three, 2);
    CHECK_SAME_RUN(&three, &one);
    CHECK(!w.source_elsewhere);
#ifdef _OPENMP
    CHECK(!terms || w.potential_elsewhere); /* or this test would show nothing */
#endif
    fixture_close(&one);
    fixture_close(&three);
}

TEST(our_own_threads_do_not_race)
{
    const setup plane = {.scheme = SGNB_SBP4, .x = walls(0, 20, 150), .y = periodic(0, 40, 300)};
    const setup line = {.scheme = SGNB_SBP2, .x = walls(0, 8000, 60000)};
    for (int variant = 0; variant < VARIANTS; variant++) {
        const setup s = with_variant(line, variant);
        if (s.order > (s.method == SGNB_EXPLICIT ? 4 : 2))
            continue;
        compare_thread_counts(s, WITH_EVERYTHING);
        if (s.solver == SGNB_SOLVER_CHOLMOD)
            continue;
        compare_thread_counts(with_variant(plane, variant), 0);
        compare_thread_counts(with_variant(plane, variant), WITH_EVERYTHING);
    }
}
