/* libnetcdf would treat some paths as URLs, is not thread-safe, and lets HDF5 print. */
#include "bytes.h"
#include "run.h"

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

/* No URL here has a host, so nothing could be contacted even if one were taken for a URL. */
TEST(a_path_is_always_a_local_file)
{
    static const char *const paths[][2] = {{"file:///run.nc", "file:/run.nc"},
                                           {"file:///run.nc#mode=bytes", "file:/run.nc#mode=bytes"},
                                           {"[log]file:///run.nc", "[log]file:/run.nc"},
                                           {"run.nc#mode=nczarr,file", "run.nc#mode=nczarr,file"},
                                           {"file:\\run.nc", "file:\\run.nc"},
                                           {"c:run.nc", "c:run.nc"},
                                           {" résumé 100%.nc ", " résumé 100%.nc "}};
    const char *expected = recorded("expected.nc", 1), *four = scratch_path("four.nc");
    fixture f = run_open(run_setup());
    fixture_read(&f);
    write_input(four, f.grid, f.u, (input){.roles = "yx", .format = NC_NETCDF4});
    const int home = open(".", O_RDONLY);
    REQUIRE(chdir(scratch_path("")) == 0);
    CHECK(mkdir("file:", 0700) == 0 && mkdir("[log]file:", 0700) == 0);
    for (int i = 0; i < COUNT(paths); i++) {
        const char *path = paths[i][0], *file = scratch_path(paths[i][1]);
        sgnb_netcdf_writer *writer = NULL;
        context("%s", path);
        CHECK_FAILS(sgnb_netcdf_read_field(f.grid, path, "u", f.v), SGNB_ERR_IO, "No such file");
        CHECK_OK(sgnb_netcdf_create(f.stepper, path, &writer));
        CHECK_OK(sgnb_netcdf_close(writer));
        CHECK_OK(sgnb_netcdf_resume(f.stepper, path, &writer));
        CHECK_OK(sgnb_netcdf_append(writer));
        CHECK_OK(sgnb_netcdf_close(writer));
        CHECK(same_files(file, expected));
        CHECK_OK(sgnb_netcdf_read_field(f.grid, path, "u_t", f.v));

        write_bytes(file, file_bytes(four), file_size(four));
        CHECK_OK(sgnb_netcdf_read_field(f.grid, path, "phi", f.v));
        CHECK_SAME_BITS(f.v, f.u, f.size);
        CHECK(remove(file) == 0);
    }
    CHECK(fchdir(home) == 0 && close(home) == 0);
    fixture_close(&f);
}

typedef struct {
    fixture f;
    const char *input, *output;
    bool failed;
} job;

static void *read_and_write(void *argument)
{
    job *j = argument;
    sgnb_netcdf_writer *writer = NULL;
    for (int i = 0; i < 20 && !j->failed; i++)
        j->failed =
            sgnb_netcdf_read_field(j->f.grid, j->input, "phi", j->f.u) ||
            (i ? sgnb_netcdf_resume : sgnb_netcdf_create)(j->f.stepper, j->output, &writer) ||
            sgnb_netcdf_append(writer) || sgnb_netcdf_close(writer) ||
            sgnb_stepper_step(j->f.stepper, 1);
    return NULL;
}

TEST(threads_work_at_once_and_in_silence)
{
    const char *expected = recorded("expected.nc", 20), *four = scratch_path("four.nc");
    const char *log = scratch_path("stderr");
    job jobs[3];
    pthread_t threads[COUNT(jobs)];
    for (int i = 0; i < COUNT(jobs); i++)
        jobs[i] = (job){run_open(run_setup()), four, scratch_path(&"abc"[i]), false};
    const double *phi = run_phi(&jobs[0].f);
    write_input(four, jobs[0].f.grid, phi, (input){.roles = "xy", .format = NC_NETCDF4});

    const int usual = dup(STDERR_FILENO), capture = open(log, O_WRONLY | O_CREAT, 0600);
    REQUIRE(dup2(capture, STDERR_FILENO) >= 0);
    for (int i = 0; i < COUNT(jobs); i++)
        REQUIRE(pthread_create(&threads[i], NULL, read_and_write, &jobs[i]) == 0);
    for (int i = 0; i < COUNT(jobs); i++)
        pthread_join(threads[i], NULL);
    CHECK(dup2(usual, STDERR_FILENO) >= 0 && close(usual) == 0 && close(capture) == 0);

    CHECK_EQUAL(file_size(log), 0);
    for (int i = 0; i < COUNT(jobs); i++) {
        CHECK(!jobs[i].failed);
        CHECK_SAME_BITS(jobs[i].f.u, phi, jobs[i].f.size);
        CHECK(same_files(jobs[i].output, expected));
        fixture_close(&jobs[i].f);
    }
}
