/* Slabs, communicators, and the operators that hosts call themselves. */
#include "pair.h"

static void check_slab(const pair *p)
{
    const sgnb_grid *slab = p->slab.grid, *whole = p->whole.grid;
    const int64_t rows = sgnb_grid_points(slab, 1), all = sgnb_grid_points(whole, 1);
    int64_t end = 0;
    MPI_Scan(&rows, &end, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    CHECK_EQUAL(sgnb_grid_offset(slab, 1), end - rows);
    CHECK(my_rank < ranks - 1 || end == all);
    CHECK(rows == all / ranks || rows == all / ranks + 1);
    CHECK_EQUAL(sgnb_grid_size(slab), rows * sgnb_grid_points(whole, 0));
    CHECK_EQUAL(sgnb_grid_offset(slab, 0), 0);
    for (int axis = 0; axis < 2; axis++) {
        const int64_t first = sgnb_grid_offset(slab, axis), count = sgnb_grid_points(slab, axis);
        CHECK_EQUAL(sgnb_grid_global_points(slab, axis), sgnb_grid_points(whole, axis));
        CHECK_SAME_BITS(sgnb_grid_coordinates(slab, axis),
                        sgnb_grid_coordinates(whole, axis) + first, count);
        CHECK_SAME_BITS(sgnb_grid_weights(slab, axis), sgnb_grid_weights(whole, axis) + first,
                        count);
    }
}

enum {
    FIELDS = 6,
    PARTS = SGNB_ENERGY_BOUNDARY + 1,
    PROBES = 9
};

typedef struct {
    double *fields[FIELDS], scalars[PARTS + PROBES + 1];
} results;

static results apply_operators(const fixture *f, setup s)
{
    const int64_t turns[] = {s.x.periodic, -2 * s.y.periodic};
    const double *u = noise(f, 6, -2, 2), *v = noise(f, 7, -1, 1);
    results r = {0};
    for (int i = 0; i < FIELDS; i++)
        r.fields[i] = scratch(f->size);
    sgnb_solver *solver = NULL;
    sgnb_energy *energy = NULL;
    CHECK_OK(sgnb_solver_create(f->grid, SGNB_SOLVER_CHEBYSHEV, 0.002, &solver));
    CHECK_OK(sgnb_energy_create(f->model, &energy));

    CHECK_OK(sgnb_grid_laplacian(f->grid, u, r.fields[0]));
    CHECK_OK(sgnb_grid_gradient(f->grid, turns, u, 0, r.fields[1]));
    CHECK_OK(sgnb_grid_gradient(f->grid, turns, u, 1, r.fields[2]));
    CHECK_OK(sgnb_boundary_add_terms(f->boundary, 0.3, u, v, r.fields[3]));
    CHECK_OK(sgnb_solver_solve(solver, u, r.fields[4]));
    CHECK_OK(sgnb_energy_density(energy, u, v, r.fields[5]));
    for (int part = 0; part < PARTS; part++)
        CHECK_OK(sgnb_energy_evaluate(energy, (sgnb_energy_part)part, u, v, &r.scalars[part]));
    for (int i = 0; i < PROBES; i++) {
        const double x[] = {0.1, s.y.lower + (s.y.upper - s.y.lower) * i / (PROBES - 1)};
        CHECK_OK(sgnb_grid_interpolate(f->grid, turns, u, x, &r.scalars[PARTS + i]));
    }
    CHECK_OK(sgnb_grid_inner(f->grid, u, v, &r.scalars[PARTS + PROBES]));
    sgnb_solver_destroy(solver);
    sgnb_energy_destroy(energy);
    return r;
}

TEST(slabs_tile_the_grid_and_operators_give_the_serial_bits)
{
    for (int i = 0; i < 2 * (SGNB_SBP8 + 1); i++) {
        setup s = {.scheme = (sgnb_scheme)(i / 2), .x = walls(-3, 4, 15), .y = walls(1, 10, 17)};
        s.x.periodic = s.y.periodic = i % 2;
        s.y.cells -= s.scheme != SGNB_CC && !s.y.periodic;
        pair p = pair_open(s, EVERYTHING);
        check_slab(&p);
        const results whole = apply_operators(&p.whole, s), slab = apply_operators(&p.slab, s);
        for (int k = 0; k < FIELDS; k++)
            CHECK_SAME_BITS(slab.fields[k], rows_of(&p.slab, whole.fields[k]), p.slab.size);
        CHECK_SAME_BITS(slab.scalars, whole.scalars, COUNT(slab.scalars));
        pair_close(&p);
    }
}

TEST(any_communicator_will_do_and_may_be_freed)
{
    setup s = usual_setup();
    s.y.cells += my_rank % 2;
    MPI_Comm half = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, my_rank % 2, -my_rank, &half);
    pair p = {slab_open(MPI_COMM_SELF, s, EVERYTHING), slab_open(half, s, EVERYTHING)};
    MPI_Comm_free(&half);
    pair_step(&p, 2 + my_rank % 2);
    CHECK_PAIR(&p);
    pair_close(&p);
}

TEST(the_host_receives_none_of_our_messages)
{
    char byte = 0;
    int arrived = 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(&byte, 1, MPI_CHAR, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &request);
    pair p = pair_open(usual_setup(), PLAIN);
    pair_step(&p, 2);
    CHECK_PAIR(&p);
    pair_close(&p);
    MPI_Request_get_status(request, &arrived, MPI_STATUS_IGNORE);
    CHECK(!arrived);
    MPI_Cancel(&request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

TEST(impossible_grids_are_refused)
{
    sgnb_axis axes[] = {walls(0, 1, 8), walls(0, 1, 8)};
    sgnb_grid *grid = scratch_bytes(1);
    CHECK_FAILS(sgnb_grid_create_mpi(MPI_COMM_NULL, SGNB_CC, 2, axes, &grid), SGNB_ERR_ARGUMENT,
                "MPI_COMM_NULL");
    CHECK(grid == NULL);
    CHECK_ALL_FAIL(sgnb_grid_create_mpi(MPI_COMM_WORLD, SGNB_CC, 1, axes, &grid),
                   SGNB_ERR_UNSUPPORTED, "dim = 2");
    axes[1].cells = (1 << 24) + 1;
    CHECK_ALL_FAIL(sgnb_grid_create_mpi(MPI_COMM_WORLD, SGNB_CC, 2, axes, &grid), SGNB_ERR_ARGUMENT,
                   "cells");
    axes[1].cells = ranks - 1;
    if (ranks > 2)
        CHECK_ALL_FAIL(sgnb_grid_create_mpi(MPI_COMM_WORLD, SGNB_CC, 2, axes, &grid),
                       SGNB_ERR_ARGUMENT, "ranks");
    CHECK(grid == NULL);
}

TEST(cholmod_needs_a_single_rank)
{
    setup s = usual_setup();
    s.solver = SGNB_SOLVER_AUTO;
    s.tau = 20; /* where CHOLMOD is far cheaper */
    pair p = pair_open(s, PLAIN);
    CHECK_OK(sgnb_stepper_prepare(p.whole.stepper));
    CHECK_OK(sgnb_stepper_prepare(p.slab.stepper));
    CHECK_EQUAL(sgnb_stepper_solver(p.whole.stepper), SGNB_SOLVER_CHOLMOD);
    if (ranks > 1) {
        CHECK_EQUAL(sgnb_stepper_solver(p.slab.stepper), SGNB_SOLVER_CHEBYSHEV);
        sgnb_solver *solver = NULL;
        CHECK_ALL_FAIL(sgnb_solver_create(p.slab.grid, SGNB_SOLVER_CHOLMOD, 1, &solver),
                       SGNB_ERR_UNSUPPORTED, "CHOLMOD");
    }
    sgnb_status status = sgnb_stepper_set_solver(p.slab.stepper, SGNB_SOLVER_CHOLMOD);
    if (status == SGNB_OK)
        status = sgnb_stepper_step(p.slab.stepper, 1);
    if (ranks > 1) {
        CHECK_ALL_FAIL(status, SGNB_ERR_UNSUPPORTED, "CHOLMOD");
    } else {
        fixture_step(&p.whole, 1);
        CHECK_PAIR(&p);
    }
    pair_close(&p);
}

/* Its setters would not be collective, so the ranks could come to differ and then hang. */
TEST(a_serial_boundary_is_refused_on_slabs)
{
    pair p = pair_open(usual_setup(), PLAIN);
    if (ranks > 1)
        CHECK_ALL_FAIL(sgnb_model_set_boundary(p.slab.model, p.whole.boundary), SGNB_ERR_ARGUMENT,
                       "slabs");
    else
        CHECK_OK(sgnb_model_set_boundary(p.slab.model, p.whole.boundary));
    pair_close(&p);
}
