/* A run that goes through a checkpoint is the same run. */
#include "support/equation.h"
#include "support/geometry.h"

#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#ifndef _WIN32
#include <sys/resource.h>
#endif

static const setup plane = {SGNB_SBP4, {0, 6, 11, true}, {0, 4, 7, false}, .tau = 0.05};

/* The same model, and a stepper that knows only its method and solver. */
static fixture rebuild(setup s, unsigned terms, uint64_t seed)
{
    setup blank = s;
    blank.tau = 1;
    blank.order = 0;
    fixture f = fixture_open(blank);
    set_equation(&f, s, terms, seed);
    return f;
}

/* The buffer is larger than it need be, and starts at an odd address. */
static void transfer(const fixture *from, const fixture *to, bool through_file)
{
    if (through_file) {
        CHECK_OK(sgnb_stepper_save(from->stepper, scratch_path("run")));
        REQUIRE_OK(sgnb_stepper_load(to->stepper, scratch_path("run")));
        return;
    }
    const int64_t size = sgnb_stepper_checkpoint_size(to->stepper);
    unsigned char *buffer = (unsigned char *)scratch_bytes((size_t)size + 2) + 1;
    buffer[size] = 0xa5;
    CHECK_OK(sgnb_stepper_save_buffer(from->stepper, buffer, size + 1));
    CHECK_EQUAL(buffer[size], 0xa5);
    REQUIRE_OK(sgnb_stepper_load_buffer(to->stepper, buffer, size + 1));
}

TEST(a_hundred_steps_equal_fifty_and_fifty)
{
    for (int i = 0; i < 4 * VARIANTS; i++) {
        setup s = with_variant(plane, i / 4);
        if (i / 4 % 3 == 1)
            s.y.cells = 0;
        const unsigned terms = i % 2 ? ALL_TERMS & ~WITH_CALLBACK : 0;
        fixture whole = open_random(s, terms, 24), first = open_random(s, terms, 24);
        fixture second = rebuild(s, terms, 24);
        fixture_step(&whole, 100);
        fixture_step(&first, 50);
        transfer(&first, &second, i / 2 % 2);
        CHECK_SAME_RUN(&second, &first);
        CHECK_NEAR(sgnb_stepper_tau(second.stepper), s.tau, 0);
        fixture_step(&second, 50);
        CHECK_SAME_RUN(&second, &whole);
        for (int counter = SGNB_COUNT_SOLVES; counter <= SGNB_COUNT_ITERATIONS; counter++)
            CHECK_EQUAL(sgnb_stepper_count(second.stepper, (sgnb_counter)counter),
                        sgnb_stepper_count(whole.stepper, (sgnb_counter)counter));
        fixture_close(&whole);
        fixture_close(&first);
        fixture_close(&second);
    }
}

enum {
    AT_THE_START,
    AFTER_A_NEW_STEP,
    AFTER_A_NEW_VELOCITY,
    AFTER_A_NEW_SHIFT,
    AFTER_A_NEW_MODEL,
    MOMENTS
};

/* The reader has a history of its own, which must leave no trace. */
TEST(a_checkpoint_may_follow_any_change)
{
    for (int i = 0; i < METHODS * MOMENTS; i++) {
        setup s = plane;
        s.method = (sgnb_method)(i % METHODS);
        const int moment = i / METHODS;
        fixture f = open_random(s, ALL_TERMS, 25);
        fixture_step(&f, moment == AT_THE_START ? 0 : 3);
        if (moment == AFTER_A_NEW_STEP)
            CHECK_OK(sgnb_stepper_set_tau(f.stepper, 0.03));
        if (moment == AFTER_A_NEW_VELOCITY)
            CHECK_OK(sgnb_stepper_set_velocity(f.stepper, f.u));
        if (moment == AFTER_A_NEW_SHIFT)
            CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, 77));
        if (moment == AFTER_A_NEW_MODEL)
            set_equation(&f, s, ALL_TERMS, 26);
        fixture reader = open_random(s, ALL_TERMS, moment == AFTER_A_NEW_MODEL ? 26 : 25);
        context("method %d, moment %d", i % METHODS, moment);
        CHECK_OK(sgnb_stepper_set_sav_shift(reader.stepper, 1000));
        fixture_step(&reader, 5);
        transfer(&f, &reader, false);
        fixture_step(&f, 3);
        fixture_step(&reader, 3);
        CHECK_SAME_RUN(&reader, &f);
        fixture_close(&f);
        fixture_close(&reader);
    }
}

/* The instruction sets round differently, which must not pass for a change of model. */
TEST(a_checkpoint_moves_between_instruction_sets_and_solvers)
{
    for (int i = 0; i < 2 * VARIANTS; i++) {
        setup s = with_variant(plane, i / 2);
        const unsigned terms = i % 2 ? ALL_TERMS : WITH_PHI | WITH_KAPPA;
        use_instruction_set(i % INSTRUCTION_SETS);
        fixture f = open_random(s, terms, (uint64_t)i);
        fixture_step(&f, 10);
        use_instruction_set((i + 1) % INSTRUCTION_SETS);
        s.solver = either_solver(s.solver == SGNB_SOLVER_CHOLMOD);
        fixture moved = rebuild(s, terms, (uint64_t)i);
        transfer(&f, &moved, false);
        fixture_step(&f, 5);
        fixture_step(&moved, 5);
        CHECK_SAME_MOTION(&moved, &f, 1e-12);
        CHECK_NEAR(measure(&moved, SGNB_WORK), measure(&f, SGNB_WORK), 1e-11);
        fixture_close(&f);
        fixture_close(&moved);
    }
    restore_instruction_set();
}

#ifndef _WIN32
TEST(a_link_stays_a_link_even_before_its_file_exists)
{
    fixture f = open_random(plane, 0, 27);
    const char *link = scratch_path("link"), *file = scratch_path("file");
    REQUIRE(symlink("next", link) == 0 && symlink(file, scratch_path("next")) == 0);
    for (int saves = 0; saves < 2; saves++) {
        struct stat status;
        CHECK_OK(sgnb_stepper_save(f.stepper, link));
        CHECK(lstat(link, &status) == 0 && S_ISLNK(status.st_mode));
        CHECK_OK(sgnb_stepper_load(f.stepper, file));
    }
    fixture_close(&f);
}
#endif

TEST(auto_chooses_its_solver_after_a_restart_as_it_would_have_without)
{
    const setup s = {SGNB_CC, walls(0, 4, 40), walls(0, 0.4, 4), SGNB_SAV_SYMMETRIC, .tau = 0.3};
    static const int steps[] = {300, 1, 1, 1, 2, 150, 1, 300, 1, 1};
    for (int cut = 1; cut < COUNT(steps); cut++) {
        fixture whole = open_random(s, 0, 3), second = rebuild(s, 0, 3);
        for (int i = 0; i < COUNT(steps); i++) {
            if (i == cut)
                transfer(&whole, &second, false);
            CHECK_OK(sgnb_model_set_damping(whole.model, 0.001 * (i + 1), 0));
            CHECK_OK(sgnb_model_set_damping(second.model, 0.001 * (i + 1), 0));
            fixture_step(&whole, steps[i]);
            if (i < cut)
                continue;
            fixture_step(&second, steps[i]);
            CHECK_EQUAL(sgnb_stepper_solver(second.stepper), sgnb_stepper_solver(whole.stepper));
        }
        CHECK_SAME_RUN(&second, &whole);
        fixture_close(&whole);
        fixture_close(&second);
    }
}

static double held_at(const double *x, double t, void *value)
{
    (void)x, (void)t;
    return *(const double *)value;
}

/* The half cell at the wall stores (u - g)² / h. */
TEST(a_new_function_on_a_fixed_wall_does_its_work_after_a_restart)
{
    const setup s = {SGNB_CC, walls(0, 4, 40), .method = SGNB_AVF, .tau = 0.01};
    fixture first = fixture_open(s), second = fixture_open(s);
    CHECK_OK(sgnb_boundary_set_dirichlet(first.boundary, SGNB_X_LOWER, held_at, &(double){0}));
    CHECK_OK(sgnb_stepper_set_state(first.stepper, 0, first.u, NULL));
    fixture_step(&first, 3);
    transfer(&first, &second, false);
    CHECK_OK(sgnb_boundary_set_dirichlet(second.boundary, SGNB_X_LOWER, held_at, &(double){2}));
    fixture_step(&second, 1);
    CHECK_RELATIVE(measure(&second, SGNB_WORK), 2 * 2 / 0.1, 1e-14);
    fixture_close(&first);
    fixture_close(&second);
}

TEST(a_folder_or_a_read_only_file_is_left_as_it_is)
{
    fixture f = open_random(plane, 0, 27);
    const char *const path = scratch_path("run");
    CHECK_FAILS(sgnb_stepper_save(f.stepper, scratch_path(".")), SGNB_ERR_IO, "not a regular file");
    CHECK_FAILS(sgnb_stepper_load(f.stepper, scratch_path(".")), SGNB_ERR_IO, "not a regular file");
    CHECK_FAILS(sgnb_stepper_load(f.stepper, path), SGNB_ERR_IO, "No such file");
    for (int saves = 0; saves < 2; saves++)
        CHECK_OK(sgnb_stepper_save(f.stepper, path));
    REQUIRE(chmod(path, 0444) == 0);
    CHECK_FAILS(sgnb_stepper_save(f.stepper, path), SGNB_ERR_IO, "read-only");
    CHECK_OK(sgnb_stepper_load(f.stepper, path));
    CHECK(chmod(path, 0644) == 0 && files_in_scratch() == 1);
    fixture_close(&f);
}

#ifndef _WIN32
/* The kernel's limit on file size stands in for a disk that fills half way through. */
TEST(a_save_that_runs_out_of_room_leaves_the_previous_file)
{
    fixture earlier = open_random(plane, 0, 27), later = open_random(plane, 0, 27);
    const char *path = scratch_path("run");
    fixture_step(&later, 3);
    REQUIRE_OK(sgnb_stepper_save(earlier.stepper, path));

    struct rlimit roomy;
    REQUIRE(getrlimit(RLIMIT_FSIZE, &roomy) == 0);
    const struct rlimit tight = {(rlim_t)sgnb_stepper_checkpoint_size(later.stepper) / 2,
                                 roomy.rlim_max};
    void (*const handler)(int) = signal(SIGXFSZ, SIG_IGN);
    REQUIRE(setrlimit(RLIMIT_FSIZE, &tight) == 0);
    const sgnb_status status = sgnb_stepper_save(later.stepper, path);
    REQUIRE(setrlimit(RLIMIT_FSIZE, &roomy) == 0 && signal(SIGXFSZ, handler) != SIG_ERR);

    CHECK_FAILS(status, SGNB_ERR_IO, path);
    CHECK_EQUAL(files_in_scratch(), 1);
    CHECK_OK(sgnb_stepper_load(later.stepper, path));
    CHECK_SAME_RUN(&later, &earlier);
    fixture_close(&earlier);
    fixture_close(&later);
}
#endif
