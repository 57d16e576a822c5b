/* Checkpoints that release 1.1 wrote on shapes, whose masses it took otherwise. Each was saved
 * after 4 steps. Neither the files nor these runs may ever change, and every input is exact in
 * binary. */
#include "support/statics.h"

FUNCTION(disc, (x - 0.125) * (x - 0.125) + y * y - 5)
FUNCTION(other_disc, x *x + y * y - 5)
FUNCTION(mask, disc(point, t, user) < 0 ? -1 : 0)
FUNCTION(along_x, 1 + x / 8)
FUNCTION(along_y, 1 + y / 16)
FUNCTION(velocity, (x - y) / 16)

/* The one with a medium has the longest step that 1.1 took. */
static const struct {
    const char *path;
    sgnb_method method;
    sgnb_function level, mass, stiffness;
    double tolerance; /* of the motion; 1.1 put a mask's rim a cell too far out */
} kept[] = {
    {"tests/fixtures/v1.1-shape-sav.ckpt", SGNB_SAV, disc, NULL, NULL, 0.02},
    {"tests/fixtures/v1.1-shape-medium-explicit.ckpt", SGNB_EXPLICIT, disc, along_x, along_y, 0.05},
    {"tests/fixtures/v1.1-mask-sav.ckpt", SGNB_SAV, mask, NULL, NULL, 0.2}};

static fixture open_kept(int which, sgnb_function level)
{
    const setup s = {SGNB_CC, walls(-3, 3, 12), walls(-3, 3, 12), kept[which].method, .tau = 0.125};
    fixture base = open_medium(s, kept[which].mass, kept[which].stiffness, NULL);
    sgnb_grid *grid = NULL;
    REQUIRE_OK(sgnb_grid_create_shape(base.grid, fixture_sample(&base, level, 0, NULL), &grid));
    fixture_close(&base);
    return fixture_open_on(grid, s);
}

static void check_loaded(fixture *f, fixture *fresh, double tolerance)
{
    double *const volumes = scratch(f->size);
    CHECK_OK(sgnb_grid_volumes(f->grid, volumes));
    fixture_read(f);
    for (int64_t p = 0; p < f->size; p++)
        CHECK(volumes[p] > 0 ? fabs(f->u[p] - fresh->u[p]) < tolerance : f->v[p] == 0);
    CHECK_OK(sgnb_stepper_check(f->stepper));
}

TEST(a_checkpoint_of_1_1_goes_on)
{
    for (int i = 0; i < COUNT(kept); i++) {
        fixture f = open_kept(i, kept[i].level), fresh = open_kept(i, kept[i].level);
        context("%s", kept[i].path);
        REQUIRE_OK(sgnb_stepper_load(f.stepper, kept[i].path));
        CHECK_OK(sgnb_stepper_set_tau(fresh.stepper, sgnb_stepper_tau(f.stepper)));
        fixture_start(&fresh, 0, along_x, velocity, NULL);
        CHECK_RELATIVE(measure(&f, SGNB_MODIFIED_ENERGY), measure(&f, SGNB_TRUE_ENERGY), 1e-14);
        for (int k = 0; k < 2; k++) {
            fixture_step(&fresh, 4);
            fixture_step(&f, 4 * k);
            check_loaded(&f, &fresh, kept[i].tolerance);
        }
        fixture_close(&f);
        fixture_close(&fresh);
    }
}

TEST(a_checkpoint_of_1_1_may_be_saved_again_at_once)
{
    fixture f = open_kept(2, mask), again = open_kept(2, mask);
    REQUIRE_OK(sgnb_stepper_load(f.stepper, kept[2].path));
    CHECK_OK(sgnb_stepper_save(f.stepper, scratch_path("run")));
    CHECK_OK(sgnb_stepper_load(again.stepper, scratch_path("run")));
    fixture_step(&f, 3);
    fixture_step(&again, 3);
    CHECK_SAME_RUN(&again, &f);
    fixture_close(&f);
    fixture_close(&again);
}

TEST(a_checkpoint_of_1_1_knows_its_shape)
{
    fixture f = open_kept(0, other_disc);
    CHECK_FAILS(sgnb_stepper_load(f.stepper, kept[0].path), SGNB_ERR_FORMAT, "shape");
    fixture_close(&f);
}
