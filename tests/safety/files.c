/* Whatever the disk does, a checkpoint on it is whole and the stepper is as it was. */
#include "disk.h"
#include "problem.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* One run at two times, and a third stepper to read files with. */
typedef struct {
    fixture earlier, later, reader;
    const char *path;
} scene;

static scene scene_open(void)
{
    rng r = {7};
    const setup s = {.x = walls(0, 9, 45), .y = walls(0, 8, 31), .order = 2, .tau = 0.05};
    const problem p = random_problem(&r, s, WITH_EVERYTHING);
    scene c = {problem_open(&p), problem_open(&p), problem_open(&p), scratch_path("run")};
    fixture_step(&c.earlier, 2);
    fixture_step(&c.later, 5);
    return c;
}

static void scene_close(scene *c)
{
    fixture_close(&c->earlier);
    fixture_close(&c->later);
    fixture_close(&c->reader);
}

static void check_file_holds(scene *c, fixture *expected)
{
    CHECK_OK(sgnb_stepper_load(c->reader.stepper, c->path));
    CHECK_SAME_RUN(&c->reader, expected);
}

/* Saves the earlier state, and returns the number of calls on files that a save makes. */
static int save_earlier(const scene *c)
{
    disk_begin(DISK_SOUND, 0);
    REQUIRE_OK(sgnb_stepper_save(c->earlier.stepper, c->path));
    const disk_log seen = disk_end();
    REQUIRE(seen.renamed && !seen.unsynced);
    return seen.calls;
}

TEST(each_call_of_a_save_may_fail)
{
    scene c = scene_open();
    for (int call = 0; call < save_earlier(&c); call++) {
        disk_begin(DISK_FAILS, call);
        const sgnb_status status = sgnb_stepper_save(c.later.stepper, c.path);
        const disk_log seen = disk_end();
        REQUIRE(seen.struck != NULL);
        context("call %d, %s", call, seen.struck);
        if (seen.renamed) {
            CHECK_OK(status);
            CHECK(!seen.unsynced);
        } else {
            CHECK_FAILS(status, SGNB_ERR_IO, strerror(ENOSPC));
            CHECK_FAILS(status, SGNB_ERR_IO, c.path);
        }
        CHECK_EQUAL(seen.open_files, 0);
        CHECK_EQUAL(files_in_scratch(), 1);
        check_file_holds(&c, seen.renamed ? &c.later : &c.earlier);
    }
    scene_close(&c);
}

TEST(a_kill_during_a_save_leaves_a_whole_file)
{
    scene c = scene_open();
    for (int call = 0; call < save_earlier(&c); call++) {
        context("killed at call %d", call);
        const pid_t child = fork();
        REQUIRE(child >= 0);
        if (child == 0) {
            disk_begin(DISK_KILLS, call);
            _exit((int)sgnb_stepper_save(c.later.stepper, c.path));
        }
        int end = 0;
        REQUIRE(waitpid(child, &end, 0) == child);
        CHECK(WIFSIGNALED(end) && WTERMSIG(end) == SIGKILL);
        CHECK_OK(sgnb_stepper_load(c.reader.stepper, c.path));
        const bool replaced = sgnb_stepper_count(c.reader.stepper, SGNB_COUNT_STEPS) == 5;
        CHECK_SAME_RUN(&c.reader, replaced ? &c.later : &c.earlier);
    }
    scene_close(&c);
}

static void fail_each_call_of_a_load(disk_fault fault)
{
    scene c = scene_open();
    const unsigned char *later = checkpoint_of(&c.later);
    const int64_t size = sgnb_stepper_checkpoint_size(c.later.stepper);
    int refusals = 0;
    save_earlier(&c);
    for (int call = 0;; call++) {
        REQUIRE_OK(sgnb_stepper_load_buffer(c.reader.stepper, later, size));
        disk_begin(fault, call);
        const sgnb_status status = sgnb_stepper_load(c.reader.stepper, c.path);
        const disk_log seen = disk_end();
        CHECK_EQUAL(seen.open_files, 0);
        if (!seen.struck)
            break;
        context("call %d, %s", call, seen.struck);
        if (strcmp(seen.struck, "close") == 0 && status == SGNB_OK) { /* all was read by then */
            CHECK_SAME_RUN(&c.reader, &c.earlier);
            continue;
        }
        if (fault == DISK_FAILS)
            CHECK_FAILS(status, SGNB_ERR_IO, strerror(ENOSPC));
        else
            CHECK(status == SGNB_ERR_IO || status == SGNB_ERR_FORMAT);
        CHECK_SAME_RUN(&c.reader, &c.later);
        refusals++;
    }
    CHECK(refusals >= 3);
    scene_close(&c);
}

TEST(each_call_of_a_load_may_fail)
{
    fail_each_call_of_a_load(DISK_FAILS);
}

TEST(a_file_may_shrink_during_a_load)
{
    fail_each_call_of_a_load(DISK_SHRINKS);
}

TEST(short_and_interrupted_transfers_are_resumed)
{
    scene c = scene_open();
    disk_begin(DISK_STUTTERS, 0);
    CHECK_OK(sgnb_stepper_save(c.later.stepper, c.path));
    check_file_holds(&c, &c.later);
    CHECK(disk_end().calls > 1000);
    scene_close(&c);
}

TEST(a_save_respects_and_keeps_the_mode_and_the_group)
{
    scene c = scene_open();
    struct stat before = {0}, after = {0};
    save_earlier(&c);
    if (geteuid() == 0) /* no one else can give a file away */
        REQUIRE(chown(c.path, 0, 12345) == 0);
    REQUIRE(chmod(c.path, 0440) == 0 && stat(c.path, &before) == 0);
    CHECK_FAILS(sgnb_stepper_save(c.later.stepper, c.path), SGNB_ERR_IO, "read-only");
    check_file_holds(&c, &c.earlier);
    REQUIRE(chmod(c.path, 0660) == 0);
    CHECK_OK(sgnb_stepper_save(c.later.stepper, c.path));
    REQUIRE(stat(c.path, &after) == 0);
    CHECK_EQUAL(after.st_mode & 0777, 0660);
    CHECK_EQUAL(after.st_gid, before.st_gid);
    CHECK_EQUAL(files_in_scratch(), 1);
    scene_close(&c);
}
