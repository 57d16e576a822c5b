#include "run.h"

#include "support/random.h"

#include <stdio.h>

setup run_setup(void)
{
    return (setup){.scheme = SGNB_SBP4,
                   .x = walls(-2, 7, 9),
                   .y = periodic(1, 5, 8),
                   .method = SGNB_SAV,
                   .solver = SGNB_SOLVER_CHEBYSHEV,
                   .tau = 0.1};
}

const double *run_phi(const fixture *f)
{
    return random_field(&(rng){2}, f->size, 0.5, 1.5);
}

fixture run_open(setup s)
{
    fixture f = fixture_open(s);
    rng r = {3};
    REQUIRE_OK(sgnb_model_set_phi(f.model, run_phi(&f)));
    REQUIRE_OK(sgnb_model_set_damping(f.model, 0.25, 0.125));
    REQUIRE_OK(sgnb_model_set_bias(f.model, 0.5));
    const double *u = random_field(&r, f.size, -1, 1);
    REQUIRE_OK(sgnb_stepper_set_state(f.stepper, 1, u, random_field(&r, f.size, -1, 1)));
    return f;
}

void record(fixture *f, sgnb_netcdf_writer *writer, int count)
{
    for (int i = 0; i < count; i++) {
        CHECK_OK(sgnb_netcdf_append(writer));
        fixture_step(f, 1);
    }
}

const char *recorded(const char *name, int count)
{
    const char *path = scratch_path(name);
    fixture f = run_open(run_setup());
    sgnb_netcdf_writer *writer = NULL;
    (void)remove(path);
    REQUIRE_OK(sgnb_netcdf_create(f.stepper, path, &writer));
    record(&f, writer, count);
    REQUIRE_OK(sgnb_netcdf_close(writer));
    fixture_close(&f);
    return path;
}
