/* What a snapshot file holds, as libnetcdf reads it. */
#include "bytes.h"
#include "run.h"

static void check_last(const char *path, const char *name, int records, const double *expected,
                       int64_t size)
{
    int64_t count = 0;
    const double *values = stored_values(path, name, &count);
    context("%s in record %d", name, records - 1);
    if (CHECK_EQUAL(count, records * size))
        CHECK_SAME_BITS(values + count - size, expected, size);
}

static void check_last_snapshot(const char *path, int records, fixture *f)
{
    static const char *const measures[] = {
        "true_energy", "modified_energy", "mean_phase", "supercurrent",
        "work",        "dissipation",     "sav_drift"};
    fixture_read(f);
    check_last(path, "u", records, f->u, f->size);
    check_last(path, "u_t", records, f->v, f->size);
    check_last(path, "time", records, &(double){sgnb_stepper_time(f->stepper)}, 1);
    for (int q = 0; q < COUNT(measures); q++)
        check_last(path, measures[q], records, &(double){measure(f, (sgnb_quantity)q)}, 1);
}

TEST(each_snapshot_is_readable_at_once_and_exact)
{
    setup setups[] = {run_setup(), run_setup(), run_setup()};
    setups[1].y.cells = 0;
    setups[2].x = walls(0, 400, 700); /* more than one write */
    for (int i = 0; i < COUNT(setups); i++) {
        fixture f = run_open(setups[i]), unwatched = run_open(setups[i]);
        const char *path = scratch_path("run.nc");
        sgnb_netcdf_writer *writer = NULL;
        REQUIRE_OK(sgnb_netcdf_create(f.stepper, path, &writer));
        check_last(path, "phi", 1, run_phi(&f), f.size);
        for (int axis = 0; axis < sgnb_grid_dimension(f.grid); axis++)
            check_last(path, axis ? "y" : "x", 1, sgnb_grid_coordinates(f.grid, axis),
                       sgnb_grid_points(f.grid, axis));
        for (int records = 1; records <= 3; records++) {
            fixture_step(&f, 2);
            CHECK_OK(sgnb_netcdf_append(writer));
            check_last_snapshot(path, records, &f);
            CHECK_OK(sgnb_netcdf_read_field(f.grid, path, "u_t", f.u));
            CHECK_SAME_BITS(f.u, f.v, f.size);
        }
        CHECK_OK(sgnb_netcdf_close(writer));
        fixture_step(&unwatched, 6);
        CHECK_SAME_RUN(&f, &unwatched);
        CHECK(remove(path) == 0);
        fixture_close(&f);
        fixture_close(&unwatched);
    }
}

TEST(the_settings_are_kept)
{
    setup s = run_setup();
    s.method = SGNB_SAV_SYMMETRIC;
    fixture f = run_open(s);
    const char *path = scratch_path("run.nc");
    sgnb_netcdf_writer *writer = NULL;
    CHECK_OK(sgnb_boundary_set_robin(f.boundary, SGNB_X_LOWER, 2, 0.5, NULL, NULL));
    CHECK_OK(sgnb_boundary_set_neumann_value(f.boundary, SGNB_X_UPPER, -3));
    CHECK_OK(sgnb_boundary_set_winding(f.boundary, 1, -2));
    CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, 70));
    REQUIRE_OK(sgnb_netcdf_create(f.stepper, path, &writer));
    record(&f, writer, 1);
    CHECK_OK(sgnb_model_set_damping(f.model, 0.75, 0));
    CHECK_OK(sgnb_model_set_bias_field(f.model, run_phi(&f)));
    CHECK_OK(sgnb_stepper_set_tau(f.stepper, 0.01));
    CHECK_OK(sgnb_stepper_set_order(f.stepper, 4));
    record(&f, writer, 1);
    CHECK_OK(sgnb_netcdf_close(writer));
    fixture_close(&f);

    static const char *const texts[][2] = {{"scheme", "SBP4"},
                                           {"method", "SAV_SYMMETRIC"},
                                           {"potential", "1 - cos u"},
                                           {"source_term", "none"}};
    static const struct {
        const char *name;
        int count; /* of an attribute; 0 for a variable along time */
        double values[4];
    } numbers[] = {
        {"cells", 2, {9, 8}},       {"lower", 2, {-2, 1}},      {"upper", 2, {7, 5}},
        {"periodic", 2, {0, 1}},    {"winding", 2, {0, -2}},    {"boundary_kappa", 4, {2}},
        {"boundary_c", 4, {0.5}},   {"boundary_g", 4, {0, -3}}, {"tau", 0, {0.1, 0.01}},
        {"order", 0, {2, 4}},       {"alpha", 0, {0.25, 0.75}}, {"beta", 0, {0.125, 0}},
        {"sav_shift", 0, {70, 70}}, {"bias", 0, {0.5, NAN}}};
    for (int i = 0; i < COUNT(texts); i++) {
        context("%s", texts[i][0]);
        CHECK(strcmp(stored_text(path, texts[i][0]), texts[i][1]) == 0);
    }
    for (int i = 0; i < COUNT(numbers); i++) {
        const char *name = numbers[i].name;
        const int count = numbers[i].count;
        context("%s", name);
        CHECK_SAME_BITS(count ? stored_numbers(path, name, count) : stored_values(path, name, NULL),
                        numbers[i].values, count ? count : 2);
    }
}

TEST(time_only_goes_forward)
{
    fixture f = fixture_open(run_setup());
    const char *path = scratch_path("run.nc");
    sgnb_netcdf_writer *writer = NULL;
    REQUIRE_OK(sgnb_netcdf_create(f.stepper, path, &writer));
    CHECK_FAILS(sgnb_netcdf_append(writer), SGNB_ERR_STATE, "state");
    fixture_start(&f, -2, NULL, NULL, NULL);
    CHECK_OK(sgnb_netcdf_append(writer));
    CHECK_FAILS(sgnb_netcdf_append(writer), SGNB_ERR_STATE, "not later");
    fixture_start(&f, -3, NULL, NULL, NULL);
    CHECK_FAILS(sgnb_netcdf_append(writer), SGNB_ERR_STATE, "-3 is not later");
    fixture_start(&f, 4, NULL, NULL, NULL);
    fixture_close(&f); /* the writer keeps the stepper alive */
    CHECK_OK(sgnb_netcdf_append(writer));
    CHECK_OK(sgnb_netcdf_close(writer));
    check_last(path, "time", 1, (double[]){-2, 4}, 2);
}

TEST(bad_arguments_and_paths)
{
    fixture f = run_open(run_setup());
    const char *path = recorded("run.nc", 2), *absent = scratch_path("absent/run.nc");
    for (int resume = 0; resume < 2; resume++) {
        sgnb_status (*start)(const sgnb_stepper *, const char *, sgnb_netcdf_writer **) =
            resume ? sgnb_netcdf_resume : sgnb_netcdf_create;
        sgnb_netcdf_writer *writer = scratch_bytes(1);
        CHECK_FAILS(start(NULL, path, &writer), SGNB_ERR_ARGUMENT, "stepper");
        CHECK(writer == NULL);
        CHECK_FAILS(start(f.stepper, NULL, &writer), SGNB_ERR_ARGUMENT, "path");
        CHECK_FAILS(start(f.stepper, "", &writer), SGNB_ERR_ARGUMENT, "empty");
        CHECK_FAILS(start(f.stepper, path, NULL), SGNB_ERR_ARGUMENT, "writer");
        CHECK_FAILS(start(f.stepper, absent, &writer), SGNB_ERR_IO, "absent/run.nc: No such file");
        CHECK(writer == NULL);
    }
    CHECK_FAILS(sgnb_netcdf_create(f.stepper, path, &(sgnb_netcdf_writer *){0}), SGNB_ERR_IO,
                "already exists");
    CHECK(same_files(path, recorded("expected.nc", 2)));
    CHECK_FAILS(sgnb_netcdf_append(NULL), SGNB_ERR_ARGUMENT, "writer");
    CHECK_OK(sgnb_netcdf_close(NULL));
    fixture_close(&f);
}
