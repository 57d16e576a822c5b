/* Kills, full disks and failed allocations lose no snapshot. */
#include "bytes.h"
#include "run.h"
#include "safety/allocator.h"
#include "safety/disk.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Returns the number of snapshots in `path`, which must be the first of those in `whole`. */
static int64_t check_earlier_snapshots(const char *path, const char *whole)
{
    static const char *const names[] = {"phi", "u", "u_t", "true_energy", "time"};
    int64_t count = 0;
    for (int i = 0; i < COUNT(names); i++) {
        const double *values = stored_values(path, names[i], &count);
        if (count > 0)
            CHECK_SAME_BITS(values, stored_values(whole, names[i], NULL), count);
    }
    return count;
}

/* A child process resumes a file of two snapshots, and dies at one call on files while it adds two
 * more. Returns false if it made fewer calls. */
static bool killed_at(int call, const char *path)
{
    fixture f = run_open(run_setup());
    const pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        sgnb_netcdf_writer *writer = NULL;
        bool failed = sgnb_netcdf_resume(f.stepper, path, &writer);
        disk_begin(DISK_KILLS, call);
        for (int i = 0; i < 4 && !failed; i++)
            failed = sgnb_netcdf_append(writer) || sgnb_stepper_step(f.stepper, 1);
        _exit(failed || sgnb_netcdf_close(writer));
    }
    int status = 0;
    REQUIRE(waitpid(child, &status, 0) == child);
    REQUIRE(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
    fixture_close(&f);
    return status != 0;
}

TEST(a_run_killed_at_any_call_can_be_read_and_continued)
{
    const char *whole = recorded("whole.nc", 5), *path = scratch_path("run.nc");
    unsigned counts_seen = 0;
    for (int call = 0; killed_at(call, recorded("run.nc", 2)); call++) {
        fixture f = run_open(run_setup());
        context("call %d", call);
        counts_seen |= 1U << check_earlier_snapshots(path, whole);
        sgnb_netcdf_writer *writer = NULL;
        REQUIRE_OK(sgnb_netcdf_resume(f.stepper, path, &writer));
        record(&f, writer, 5);
        CHECK_OK(sgnb_netcdf_close(writer));
        CHECK(same_files(path, whole));
        fixture_close(&f);
    }
    CHECK_EQUAL(counts_seen, 1U << 2 | 1U << 3 | 1U << 4);
}

TEST(an_append_may_fail_at_any_call_and_be_tried_again)
{
    const char *two = recorded("two.nc", 2), *three = recorded("three.nc", 3);
    bool struck = true;
    for (int call = 0; struck; call++) {
        const char *path = recorded("run.nc", 2);
        fixture f = run_open(run_setup());
        sgnb_netcdf_writer *writer = NULL;
        fixture_step(&f, 2);
        REQUIRE_OK(sgnb_netcdf_resume(f.stepper, path, &writer));
        disk_begin(DISK_FAILS, call);
        sgnb_status status = sgnb_netcdf_append(writer);
        struck = disk_end().struck;
        context("call %d", call);
        CHECK(struck || call > 0);
        if (struck) {
            CHECK_FAILS(status, SGNB_ERR_IO, "run.nc: No space left");
            CHECK(same_files(path, two));
            status = sgnb_netcdf_append(writer);
        }
        CHECK_OK(status);
        CHECK_OK(sgnb_netcdf_close(writer));
        CHECK(same_files(path, three));
        fixture_close(&f);
    }
}

/* A real limit, which also strikes inside libnetcdf and halfway through a write. */
TEST(a_file_size_limit_leaves_whole_snapshots_or_no_file)
{
    const char *whole = recorded("whole.nc", 2), *path = scratch_path("run.nc");
    const int64_t empty = file_size(recorded("empty.nc", 0)), full = file_size(whole);
    void (*const handler)(int) = signal(SIGXFSZ, SIG_IGN);
    struct rlimit usual;
    REQUIRE(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    for (int64_t limit = 0; limit < full; limit += 251) {
        fixture f = run_open(run_setup());
        sgnb_netcdf_writer *writer = NULL;
        REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){(rlim_t)limit, usual.rlim_max}) == 0);
        sgnb_status status = sgnb_netcdf_create(f.stepper, path, &writer);
        while (status == SGNB_OK && (status = sgnb_netcdf_append(writer)) == SGNB_OK)
            status = sgnb_stepper_step(f.stepper, 1);
        REQUIRE(setrlimit(RLIMIT_FSIZE, &usual) == 0);
        context("%d bytes", (int)limit);
        CHECK_FAILS(status, SGNB_ERR_IO, "File too large");
        CHECK_OK(sgnb_netcdf_close(writer));
        if (limit < empty)
            CHECK_EQUAL(file_size(path), -1);
        else
            CHECK_EQUAL(check_earlier_snapshots(path, whole), 2 * (limit - empty) / (full - empty));
        (void)remove(path);
        fixture_close(&f);
    }
    (void)signal(SIGXFSZ, handler);
}

/* Every function in turn, up to the first failure. */
static sgnb_status whole_cycle(fixture *f, const char *path)
{
    sgnb_netcdf_writer *writer = NULL;
    sgnb_status status = SGNB_OK;
    (void)remove(path);
    for (int resume = 0; resume < 2 && status == SGNB_OK; resume++) {
        status = (resume ? sgnb_netcdf_resume : sgnb_netcdf_create)(f->stepper, path, &writer);
        if (status == SGNB_OK)
            status = sgnb_netcdf_append(writer);
        const sgnb_status closed = sgnb_netcdf_close(writer);
        status = status == SGNB_OK ? closed : status;
    }
    return status == SGNB_OK ? sgnb_netcdf_read_field(f->grid, path, "u", f->u) : status;
}

TEST(every_call_on_files_may_fail_or_be_interrupted)
{
    fixture f = run_open(run_setup());
    const char *path = scratch_path("run.nc"), *expected = recorded("expected.nc", 1);
    disk_begin(DISK_STUTTERS, -1);
    CHECK_OK(whole_cycle(&f, path));
    disk_end();
    CHECK(same_files(path, expected));

    disk_begin(DISK_SOUND, 0);
    CHECK_OK(whole_cycle(&f, path));
    const int calls = disk_end().calls;
    for (int call = 0; call < calls - 1; call++) { /* the last only closes a file that was read */
        disk_begin(DISK_FAILS, call);
        const sgnb_status status = whole_cycle(&f, path);
        const disk_log seen = disk_end();
        context("call %d, %s", call, seen.struck);
        CHECK_FAILS(status, SGNB_ERR_IO, "run.nc: No space left");
        CHECK_EQUAL(seen.open_files, 0);
    }
    fixture_close(&f);
}

TEST(every_allocation_may_fail)
{
    fixture f = run_open(run_setup());
    const char *path = scratch_path("run.nc");
    CHECK_OK(whole_cycle(&f, path));
    const int64_t live = live_blocks(), before = allocations_tried();
    CHECK_OK(whole_cycle(&f, path));
    const int64_t count = allocations_tried() - before;
    CHECK(count > 0);
    for (int64_t i = 0; i < count; i++) {
        context("allocation %d", (int)i);
        fail_allocations(i, 1);
        CHECK_FAILS(whole_cycle(&f, path), SGNB_ERR_MEMORY, "memory");
        CHECK_EQUAL(live_blocks(), live);
    }
    fail_allocations(0, 0);
    fixture_close(&f);
}
