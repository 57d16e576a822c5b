/* No rank ever holds a whole field. On five ranks, one would show beside the slabs. */
#include "footprint.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double baseline;

static double peak_bytes(void)
{
    FILE *status = fopen("/proc/self/status", "r");
    REQUIRE(status != NULL);
    double kibibytes = NAN;
    for (char line[256]; fgets(line, sizeof line, status);)
        if (strncmp(line, "VmHWM:", 6) == 0)
            kibibytes = strtod(line + 6, NULL);
    CHECK(fclose(status) == 0);
    return 1024 * kibibytes;
}

void footprint_start(void)
{
    /* Freed memory that stayed resident could be used again unseen. */
    malloc_trim(0);
    /* A sandbox may not let the peak be reset. Only growth past the earlier peak shows there. */
    FILE *reset = fopen("/proc/self/clear_refs", "w");
    if (reset) {
        (void)fputs("5", reset);
        (void)fclose(reset);
    }
    baseline = peak_bytes();
}

double footprint(const fixture *f)
{
    const int64_t points =
        sgnb_grid_global_points(f->grid, 0) * sgnb_grid_global_points(f->grid, 1);
    return (peak_bytes() - baseline) / (double)points / sizeof(double);
}

fixture large_open(void)
{
    setup s = usual_setup();
    s.x = walls(0, 512, 1024);
    s.y = walls(0, 1536, 3072);
    return slab_open(MPI_COMM_WORLD, s, PLAIN);
}

TEST(a_run_and_its_checkpoints_take_only_slabs)
{
    if (ranks < 5)
        return;
    const char *path = shared_path("run");
    footprint_start();
    fixture f = large_open();
    CHECK_OK(sgnb_stepper_step(f.stepper, 1));
    CHECK(isfinite(measure(&f, SGNB_TRUE_ENERGY)));
    /* A stepper may take 64 bytes a point, and the test's own u and v take 16. */
    CHECK_BELOW(footprint(&f), (8.0 + 2) / ranks);

    footprint_start();
    CHECK_OK(sgnb_stepper_save(f.stepper, path));
    CHECK_OK(sgnb_stepper_load(f.stepper, path));
    CHECK_BELOW(footprint(&f), 0.9);
    fixture_close(&f);
}
