/* Continuing a snapshot file after a restart. */
#include "bytes.h"
#include "run.h"
#include "support/extras.h"
#include "support/statics.h"

#include <unistd.h>

TEST(a_restart_from_any_checkpoint_gives_the_unbroken_file)
{
    const char *unbroken = recorded("unbroken.nc", 7), *checkpoint = scratch_path("checkpoint");
    for (int stored = 0; stored <= 4; stored += 2) {
        for (int steps = 0; steps <= stored; steps++) {
            const char *path = recorded("run.nc", stored);
            fixture before = run_open(run_setup()), after = run_open(run_setup());
            context("%d snapshots, checkpoint at step %d", stored, steps);
            fixture_step(&before, steps);
            CHECK_OK(sgnb_stepper_save(before.stepper, checkpoint));
            CHECK_OK(sgnb_stepper_load(after.stepper, checkpoint));
            sgnb_netcdf_writer *writer = NULL;
            REQUIRE_OK(sgnb_netcdf_resume(after.stepper, path, &writer));
            record(&after, writer, 7 - steps);
            CHECK_OK(sgnb_netcdf_close(writer));
            CHECK(same_files(path, unbroken));
            fixture_close(&before);
            fixture_close(&after);
        }
    }
}

TEST(a_time_that_differs_by_rounding_is_not_repeated)
{
    const char *path = recorded("run.nc", 3);
    fixture f = run_open(run_setup());
    sgnb_netcdf_writer *writer = NULL;
    fixture_start(&f, nextafter(1.2, 2), NULL, NULL, NULL);
    REQUIRE_OK(sgnb_netcdf_resume(f.stepper, path, &writer));
    record(&f, writer, 2);
    CHECK_OK(sgnb_netcdf_close(writer));
    int64_t count = 0;
    const double *times = stored_values(path, "time", &count), expected[] = {1, 1.1, 1.2, 1.3};
    REQUIRE(count == COUNT(expected));
    CHECK_FIELD(times, expected, count, 1e-15);
    fixture_close(&f);
}

TEST(an_attribute_added_by_another_tool_stays)
{
    const char *path = recorded("run.nc", 2), *expected = recorded("expected.nc", 4);
    set_text(path, NULL, "history", "annotated");
    set_text(expected, NULL, "history", "annotated");
    fixture f = run_open(run_setup());
    sgnb_netcdf_writer *writer = NULL;
    REQUIRE_OK(sgnb_netcdf_resume(f.stepper, path, &writer));
    record(&f, writer, 4);
    CHECK_OK(sgnb_netcdf_close(writer));
    CHECK(same_files(path, expected));
    fixture_close(&f);
}

static void check_refused(setup s, const char *path, sgnb_status status, const char *words)
{
    fixture f = run_open(s);
    const char *copy = scratch_path("copy.nc");
    sgnb_netcdf_writer *writer = NULL;
    write_bytes(copy, file_bytes(path), file_size(path));
    CHECK_FAILS(sgnb_netcdf_resume(f.stepper, path, &writer), status, words);
    CHECK(writer == NULL);
    CHECK(same_files(path, copy));
    fixture_close(&f);
}

TEST(another_run_is_refused)
{
    const char *path = recorded("run.nc", 2);
    const char *words[] = {"scheme: SBP4, not SBP2",
                           "method: SAV, not AVF",
                           "along x it has cells = 9, not 10",
                           "along y it has upper = 5, not 6",
                           "along y it has periodic = 1, not 0",
                           "not 1-dimensional"};
    setup others[COUNT(words)];
    for (int i = 0; i < COUNT(words); i++)
        others[i] = run_setup();
    others[0].scheme = SGNB_SBP2;
    others[1].method = SGNB_AVF;
    others[2].x.cells = 10;
    others[3].y.upper = 6;
    others[4].y.periodic = false;
    others[5].y.cells = 0;
    for (int i = 0; i < COUNT(words); i++)
        check_refused(others[i], path, SGNB_ERR_FORMAT, words[i]);
}

TEST(a_changed_or_foreign_file_is_refused)
{
    const setup s = run_setup();
    const char *path = recorded("run.nc", 2);
    rename_variable(path, "u_t", "v");
    check_refused(s, path, SGNB_ERR_FORMAT, "have been changed");
    set_numbers(path, NULL, "sgnb_format", NC_INT, 1, &(double){2});
    check_refused(s, path, SGNB_ERR_FORMAT, "format version 2");
    REQUIRE(truncate(path, file_size(recorded("run.nc", 2)) - 1) == 0);
    check_refused(s, path, SGNB_ERR_FORMAT, "is cut");

    fixture f = fixture_open(s);
    write_input(path, f.grid, f.u, (input){.roles = "tyx"});
    check_refused(s, path, SGNB_ERR_FORMAT, "not a snapshot file");
    write_input(path, f.grid, f.u, (input){.roles = "tyx", .format = NC_NETCDF4});
    check_refused(s, path, SGNB_ERR_FORMAT, "not a snapshot file");
    fixture_close(&f);
}

TEST(a_file_has_one_writer)
{
    const char *path = recorded("run.nc", 2);
    fixture f = run_open(run_setup());
    sgnb_netcdf_writer *writer = NULL;
    REQUIRE_OK(sgnb_netcdf_resume(f.stepper, path, &writer));
    check_refused(run_setup(), path, SGNB_ERR_IO, "in use by another writer");
    CHECK_OK(sgnb_netcdf_close(writer));
    fixture_close(&f);
}

TEST(another_winding_is_refused)
{
    const char *path = recorded("run.nc", 2);
    fixture f = run_open(run_setup());
    sgnb_netcdf_writer *writer = NULL;
    CHECK_OK(sgnb_boundary_set_winding(f.boundary, 1, -1));
    CHECK_FAILS(sgnb_netcdf_resume(f.stepper, path, &writer), SGNB_ERR_FORMAT, "winding");
    fixture_close(&f);
}

TEST(a_file_knows_its_shape_and_holds_the_volumes)
{
    setup s = run_setup();
    s.scheme = SGNB_CC;
    s.extras = EXTRA_SHAPE;
    const char *path = scratch_path("run.nc");
    fixture f = run_open(s);
    sgnb_netcdf_writer *writer = NULL;
    for (int i = 0; i < 2; i++) {
        REQUIRE_OK((i ? sgnb_netcdf_resume : sgnb_netcdf_create)(f.stepper, path, &writer));
        record(&f, writer, 2);
        CHECK_OK(sgnb_netcdf_close(writer));
    }
    CHECK_OK(sgnb_grid_volumes(f.grid, f.v));
    CHECK_SAME_BITS(stored_values(path, "volume", NULL), f.v, f.size);
    fixture_close(&f);
    for (s.extras = 0; s.extras <= EXTRA_MEDIUM; s.extras++)
        check_refused(s, path, SGNB_ERR_FORMAT, "shape");
}

FUNCTION(disc, (x - 0.125) * (x - 0.125) + y * y - 5)

/* The file has the steps 0 and 4 of the checkpoint's run. */
TEST(a_file_from_version_1_1_on_a_shape_goes_on)
{
    const char *old = "tests/fixtures/v1.1-shape-snapshots.nc", *path = scratch_path("old.nc");
    write_bytes(path, file_bytes(old), file_size(old));
    setup s = {SGNB_CC, walls(-3, 3, 12), walls(-3, 3, 12), SGNB_SAV, .tau = 0.125};
    fixture f = open_shape(s, disc, NULL);
    REQUIRE_OK(sgnb_stepper_load(f.stepper, "tests/fixtures/v1.1-shape-sav.ckpt"));
    for (int k = 0; k < 2; k++) {
        sgnb_netcdf_writer *writer = NULL;
        REQUIRE_OK(sgnb_netcdf_resume(f.stepper, path, &writer));
        record(&f, writer, 2 - k);
        CHECK_OK(sgnb_netcdf_close(writer));
    }
    int64_t count = 0;
    const double *times = stored_values(path, "time", &count);
    REQUIRE(count == 4);
    CHECK_SAME_BITS(times, ((const double[]){0, 0.5, 0.625, 0.75}), count);
    fixture_close(&f);
    s.extras = EXTRA_SHAPE;
    check_refused(s, path, SGNB_ERR_FORMAT, "shape");
}

/* The fixture holds the first two snapshots of this run. */
TEST(a_file_from_version_1_0_goes_on)
{
    const char *old = "tests/fixtures/v1-snapshots.nc", *path = scratch_path("old.nc"),
               *fresh = recorded("run.nc", 4);
    write_bytes(path, file_bytes(old), file_size(old));
    setup s = run_setup();
    fixture f = run_open(s);
    sgnb_netcdf_writer *writer = NULL;
    REQUIRE_OK(sgnb_netcdf_resume(f.stepper, path, &writer));
    record(&f, writer, 4);
    CHECK_OK(sgnb_netcdf_close(writer));
    static const char *const names[] = {"time", "u", "u_t", "phi", "work", "modified_energy"};
    for (int i = 0; i < COUNT(names); i++) {
        int64_t count = 0, expected = 0;
        const double *values = stored_values(path, names[i], &count),
                     *wanted = stored_values(fresh, names[i], &expected);
        REQUIRE(count == expected);
        CHECK_FIELD(values, wanted, count, 1e-13);
    }
    fixture_close(&f);
    s.extras = EXTRA_MEDIUM;
    check_refused(s, path, SGNB_ERR_FORMAT, "medium");
}
