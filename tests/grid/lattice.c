/* Grids whose points are the physics. */
#include "support/problems.h"

static fixture open_lattice(setup s)
{
    sgnb_grid *base = NULL, *grid = NULL;
    REQUIRE_OK(sgnb_grid_create(s.scheme, 1, &s.x, &base));
    REQUIRE_OK(sgnb_grid_create_lattice(base, &grid));
    sgnb_grid_destroy(base);
    return fixture_open_on(grid, s);
}

FUNCTION(placed_kink, kink(x - *(const double *)user))

TEST(the_peierls_nabarro_barrier)
{
    fixture f = open_lattice((setup){SGNB_CC, walls(-30, 30, 60), .tau = 0});
    sgnb_equilibrium *equilibrium = NULL;
    sgnb_energy *energy = NULL;
    double energies[2];
    REQUIRE_OK(sgnb_equilibrium_create(f.model, &equilibrium));
    REQUIRE_OK(sgnb_energy_create(f.model, &energy));
    for (int on_site = 0; on_site < 2; on_site++) {
        double *const u = fixture_sample(&f, placed_kink, 0, &(double){0.5 * on_site});
        CHECK_OK(sgnb_equilibrium_solve(equilibrium, u));
        CHECK_OK(sgnb_equilibrium_check(equilibrium, u));
        CHECK_OK(sgnb_energy_evaluate(energy, SGNB_ENERGY_TOTAL, u, NULL, &energies[on_site]));
    }
    CHECK_NEAR(energies[1] - energies[0], 0.025364, 5e-7);
    sgnb_energy_destroy(energy);
    sgnb_equilibrium_destroy(equilibrium);
    fixture_close(&f);
}

FUNCTION(zigzag, 0.01 * cos(PI * x / 0.1))

/* Its frequency is sqrt(1 + 4/h²), to 1e-6 at this amplitude. */
TEST(the_chosen_step_resolves_the_shortest_wave)
{
    fixture f = open_lattice((setup){SGNB_SBP2, periodic(0, 2, 20), .tau = 0});
    REQUIRE_OK(sgnb_stepper_create_auto(f.model, 0, fixture_sample(&f, zigzag, 0, NULL), NULL, 10,
                                        &f.stepper));
    fixture_advance(&f, 10);
    CHECK_NEAR(f.u[0], 0.01 * cos(10 * sqrt(401)), 1e-5);
    fixture_close(&f);
}

TEST(a_fluxon_within_one_cell_passes_the_check_only_there)
{
    const setup s = {SGNB_CC, walls(-100, 100, 40), .method = SGNB_EXPLICIT, .tau = 0.1};
    for (int lattice = 0; lattice < 2; lattice++) {
        fixture f = lattice ? open_lattice(s) : fixture_open(s);
        fixture_start(&f, 0, placed_kink, NULL, &(double){0});
        fixture_step(&f, 50);
        CHECK_FAILS(sgnb_stepper_check(f.stepper), lattice ? SGNB_OK : SGNB_ERR_UNRESOLVED,
                    lattice ? "" : "more cells");
        CHECK_OK(sgnb_stepper_set_tau(f.stepper, 1));
        CHECK_FAILS(sgnb_stepper_check(f.stepper), SGNB_ERR_UNRESOLVED, "tau");
        fixture_close(&f);
    }
}
