/* NetCDF on slabs: one file, the same as the serial run's. */
#include "footprint.h"
#include "netcdf/bytes.h"
#include "netcdf/files.h"
#include "safety/allocator.h"
#include "safety/disk.h"

/* Takes `count` snapshots, with a step after each. */
static void record(fixture *f, const char *path, bool resume, int count)
{
    sgnb_netcdf_writer *writer = NULL;
    REQUIRE_OK((resume ? sgnb_netcdf_resume : sgnb_netcdf_create)(f->stepper, path, &writer));
    for (int i = 0; i < count; i++) {
        CHECK_OK(sgnb_netcdf_append(writer));
        fixture_step(f, 1);
    }
    CHECK_OK(sgnb_netcdf_close(writer));
}

/* A slab of this is several messages and tiles. */
static setup large_setup(void)
{
    setup s = usual_setup();
    s.x = walls(0, 70, 140);
    s.y = walls(0, 260 * ranks, 520 * ranks + 1);
    return s;
}

TEST(the_file_is_the_serial_one_also_after_a_restart)
{
    const char *parallel = shared_path("parallel.nc"), *serial = scratch_path("serial.nc");
    pair p = pair_open(usual_setup(), EVERYTHING);
    fixture again = slab_open(MPI_COMM_WORLD, usual_setup(), EVERYTHING);
    record(&p.whole, serial, false, 4);
    record(&p.slab, parallel, false, 2);
    record(&again, parallel, true, 4);
    CHECK(same_files(parallel, serial));
    fixture_close(&again);
    pair_close(&p);
}

TEST(large_slabs_travel_in_pieces)
{
    const char *path = shared_path("run.nc");
    fixture f = slab_open(MPI_COMM_WORLD, large_setup(), PHI);
    fixture_read(&f);
    const double *v = scratch_copy(f.v, f.size);
    record(&f, path, false, 1);
    CHECK_SAME_BITS(rows_of(&f, stored_values(path, "u_t", NULL)), v, f.size);
    CHECK_OK(sgnb_netcdf_read_field(f.grid, path, "u_t", f.v));
    CHECK_SAME_BITS(f.v, v, f.size);
    fixture_close(&f);
}

TEST(each_rank_gets_its_rows_of_an_input_field)
{
    const char *path = shared_path("input.nc");
    pair p = pair_open(usual_setup(), PLAIN);
    const double *field = noise(&p.whole, 6, -1, 1);
    for (int i = 0; i < 8; i++) {
        const input how = {.roles = i & 4 ? "txy" : "yx",
                           .format = i & 4 ? NC_NETCDF4 : 0,
                           .descending = {i & 1, i & 2}};
        if (my_rank == 0)
            write_input(path, p.whole.grid, field, how);
        double *out = scratch(p.slab.size);
        CHECK_OK(sgnb_netcdf_read_field(p.slab.grid, path, "phi", out));
        CHECK_SAME_BITS(out, rows_of(&p.slab, field), p.slab.size);
    }

    /* y descends, so this value is the last rank's. */
    if (my_rank == 0)
        set_value(path, "phi", (size_t[]){2, 5, 0}, NAN);
    CHECK_ALL_FAIL(sgnb_netcdf_read_field(p.slab.grid, path, "phi", p.slab.u), SGNB_ERR_FORMAT,
                   "missing value at phi[2][5][0]");
    CHECK_ALL_FAIL(sgnb_netcdf_read_field(p.slab.grid, path, "psi", p.slab.u), SGNB_ERR_FORMAT,
                   "no variable psi");
    CHECK_FIELD(p.slab.u, NULL, p.slab.size, 0);
    pair_close(&p);
}

TEST(a_failure_on_one_rank_is_everyones)
{
    const char *path = shared_path("run.nc"), *serial = scratch_path("serial.nc");
    const bool last = my_rank == ranks - 1;
    pair p = pair_open(usual_setup(), PLAIN);
    const fixture *f = &p.slab;
    sgnb_netcdf_writer *writer = NULL;
    CHECK_ALL_FAIL(sgnb_netcdf_resume(f->stepper, path, &writer), SGNB_ERR_IO, "No such file");
    CHECK_ALL_FAIL(sgnb_netcdf_create(f->stepper, last ? NULL : path, &writer), SGNB_ERR_ARGUMENT,
                   "path");
    CHECK_ALL_FAIL(sgnb_netcdf_create(f->stepper, path, last ? NULL : &writer), SGNB_ERR_ARGUMENT,
                   "writer");
    CHECK_ALL_FAIL(sgnb_netcdf_read_field(f->grid, path, "u", last ? NULL : f->u),
                   SGNB_ERR_ARGUMENT, "out");
    fail_allocations(0, last);
    CHECK_ALL_FAIL(sgnb_netcdf_create(f->stepper, path, &writer), SGNB_ERR_MEMORY, "memory");
    fail_allocations(0, last);
    CHECK_ALL_FAIL(sgnb_netcdf_read_field(f->grid, path, "u", f->u), SGNB_ERR_MEMORY, "memory");
    CHECK(writer == NULL);

    REQUIRE_OK(sgnb_netcdf_create(f->stepper, path, &writer));
    disk_begin(DISK_FAILS, 1);
    CHECK_ALL_FAIL(sgnb_netcdf_append(writer), SGNB_ERR_IO, "No space left");
    disk_end();
    CHECK_OK(sgnb_netcdf_append(writer));
    CHECK_ALL_FAIL(sgnb_netcdf_append(writer), SGNB_ERR_STATE, "not later");
    CHECK_OK(sgnb_netcdf_close(writer));
    record(&p.whole, serial, false, 1);
    CHECK(same_files(path, serial));
    pair_close(&p);
}

TEST(no_rank_holds_a_whole_field)
{
    if (ranks < 5)
        return;
    const char *path = shared_path("run.nc");
    fixture f = large_open();
    fixture_step(&f, 2); /* which touches all of the stepper's memory */
    footprint_start();
    record(&f, path, false, 1);
    CHECK_OK(sgnb_netcdf_read_field(f.grid, path, "u", f.u));
    CHECK_BELOW(footprint(&f), 0.9);
    fixture_close(&f);
}
