/* The masses of shapes and masks, and the necks and slits that a grid loses. */
#include "grid/operator.h"
#include "support/random.h"
#include "support/statics.h"

typedef double outline(double x, double y, const double *sizes);

/* A level, turned about its centre. Lengths are in units of `length`, and it has a `factor`. */
typedef struct {
    outline *level;
    double sizes[2], angle, centre[2], length, factor;
} figure;

static double level_of(const double *point, double t, void *user)
{
    (void)t;
    const figure *const f = user;
    const double x = point[0] / f->length - f->centre[0], y = point[1] / f->length - f->centre[1];
    const double c = cos(f->angle), s = sin(f->angle);
    return f->factor * f->level(c * x + s * y, c * y - s * x, f->sizes);
}

/* Every third one is along the axes or the diagonals, where errors add up along an edge. */
static figure placed(rng *r, outline *level, double a, double b, double h)
{
    figure f = {level, {a, b}, .length = 1, .factor = 1};
    f.angle = random_int(r, 0, 2) ? random_real(r, 0, 2 * PI) : random_int(r, 0, 3) * PI / 4;
    f.centre[0] = random_real(r, -h / 2, h / 2);
    f.centre[1] = random_real(r, -h / 2, h / 2);
    return f;
}

#define OUTLINE(name, formula)                                                                     \
    static double name(double x, double y, const double *sizes)                                    \
    {                                                                                              \
        const double a = sizes[0], b = sizes[1];                                                   \
        (void)x, (void)a, (void)b;                                                                 \
        return (formula);                                                                          \
    }

static double box(double x, double y, double a, double b)
{
    return fmax(fabs(x) - a, fabs(y) - b);
}

OUTLINE(rectangle, box(x, y, a, b))
OUTLINE(disc, hypot(x, y) - a)

static setup square_of(double half, int64_t nx, int64_t ny)
{
    return (setup){SGNB_CC, walls(-half, half, nx), walls(-half, half, ny), .tau = 0};
}

static double area_of(const fixture *f)
{
    double *const volumes = scratch(f->size), area = 0;
    CHECK_OK(sgnb_grid_volumes(f->grid, volumes));
    for (int64_t p = 0; p < f->size; p++)
        area += volumes[p];
    return area;
}

typedef struct {
    double area, omega2;
} spectrum;

/* The area, and the lowest mode of the wave equation that is not a constant. */
static spectrum measured(setup s, sgnb_function level, void *user)
{
    fixture f = open_shape(s, level, user);
    set_uniform_phi(&f, 0);
    const spectrum found = {area_of(&f), lowest_modes(&f, 2, NULL)[1]};
    fixture_close(&f);
    return found;
}

FUNCTION(square, box(x, y, 0.5, 0.5) + *(const double *)user)

/* Each corner loses less than half a cell. */
TEST(a_square_on_the_cells_faces_has_its_area)
{
    for (int64_t cells = 16; cells <= 64; cells *= 2) {
        fixture f = open_shape(square_of(1, cells, cells), square, &(double){0});
        CHECK_NEAR(area_of(&f), 1, 2 * pow(2.0 / (double)cells, 2));
        fixture_close(&f);
    }
}

TEST(an_edge_that_crosses_a_face_changes_nothing)
{
    const double h = 0.05;
    const spectrum smaller = measured(square_of(1, 40, 40), square, &(double){1e-9}),
                   larger = measured(square_of(1, 40, 40), square, &(double){-1e-9});
    CHECK_NEAR(smaller.area, larger.area, 1e-8);
    CHECK_RELATIVE(smaller.omega2, larger.omega2, h * h);
    CHECK_RELATIVE(smaller.omega2, PI * PI, h * h);
    CHECK_RELATIVE(larger.omega2, PI * PI, h * h);
}

FUNCTION(strip, x *x - 1)

TEST(a_strip_has_order_two)
{
    for (int64_t cells = 20; cells <= 320; cells *= 2) {
        const double h = 4.0 / (double)cells;
        const setup s = {SGNB_CC, walls(-2, 2, cells), {0, 3 * h, 3, cells % 80 == 0}, .tau = 0};
        CHECK_RELATIVE(measured(s, strip, NULL).omega2, PI * PI / 4, h * h / 4);
    }
}

TEST(a_shape_that_is_moved_or_turned_keeps_its_area_and_modes)
{
    rng r = {1};
    for (int i = 0; i < 32; i++) {
        const int64_t cells = 23 << (i < 24 ? 0 : i < 30 ? 1 : 2);
        const double h = 2.3 / (double)cells, a = random_real(&r, 0.75, 0.85);
        figure f = placed(&r, i % 2 ? disc : rectangle, a, 0.55, h);
        const spectrum found = measured(
            square_of(1.15, cells, i % 4 < 2 || cells > 50 ? cells : 2 * cells), level_of, &f);
        CHECK_RELATIVE(found.area, i % 2 ? PI * a * a : 4 * a * 0.55, h * h);
        CHECK_RELATIVE(sqrt(found.omega2), (i % 2 ? 1.8411837813 : PI / 2) / a,
                       (i % 2 ? 0.25 : 0.8) * h * h);
        release_scratch();
    }
}

/* The volumes and Δ, which between them give the area and every mode, in the figure's units. */
static double *calculus_of(figure *shape, const double *u)
{
    fixture f = open_shape(square_of(1.15 * shape->length, 17, 23), level_of, shape);
    double *const both = scratch(2 * f.size), unit = shape->length * shape->length;
    CHECK_OK(sgnb_grid_volumes(f.grid, both));
    CHECK_OK(sgnb_grid_laplacian(f.grid, u, both + f.size));
    CHECK_OK(sgnb_shape_check(f.grid));
    for (int64_t p = 0; p < f.size; p++) {
        both[p] /= unit;
        both[f.size + p] *= unit * 1e-5;
    }
    fixture_close(&f);
    return both;
}

TEST(the_units_of_length_and_of_the_level_do_not_matter)
{
    const int64_t size = INT64_C(17) * 23;
    rng r = {2};
    const double *const u = random_field(&r, size, -1, 1);
    for (int i = 0; i < 24; i++) {
        figure f = placed(&r, i % 2 ? disc : rectangle, 0.8, 0.55, 0.1);
        const double *const plain = calculus_of(&f, u);
        f.length = pow(10, (i + random_real(&r, 0, 1)) / 2 - 6);
        f.factor = pow(10, random_real(&r, -6, 6));
        CHECK_FIELD(calculus_of(&f, u), plain, 2 * size, 1e-13);
    }
}

FUNCTION(across_seams, hypot(remainder(x - 0.93, 2.3), remainder(y + 1.01, 2.3)) - 0.8)
FUNCTION(on_axis, hypot(x, y - 0.013) - 1)
FUNCTION(sloping, 2 + y)

TEST(seams_walls_radii_and_media_keep_the_order)
{
    for (int64_t cells = 23; cells <= 46; cells *= 2) {
        const double h = 2.3 / (double)cells;
        const sgnb_axis round = periodic(-1.15, 1.15, cells);
        const spectrum seamless =
            measured((setup){SGNB_CC, round, round, .tau = 0}, across_seams, NULL);
        CHECK_RELATIVE(seamless.area, PI * 0.64, h * h);
        CHECK_RELATIVE(sqrt(seamless.omega2), 1.8411837813 / 0.8, h * h / 4);

        /* Half a disc, and the ball that it sweeps out, with the first zero of j₁'. */
        const setup s = {SGNB_CC, walls(0, 1.15, cells), walls(-1.15, 1.15, cells), .tau = 0};
        CHECK_RELATIVE(sqrt(measured(s, on_axis, NULL).omega2), 1.8411837813, h * h / 4);
        fixture half = open_shape(s, on_axis, NULL);
        sgnb_grid *grids[2] = {NULL};
        REQUIRE_OK(sgnb_grid_create_radial(half.grid, 2, &grids[0]));
        REQUIRE_OK(sgnb_grid_create_medium(half.grid, fixture_sample(&half, sloping, 0, NULL), NULL,
                                           &grids[1]));
        fixture ball = fixture_open_on(grids[0], s), medium = fixture_open_on(grids[1], s);
        set_uniform_phi(&ball, 0);
        CHECK_RELATIVE(area_of(&ball), 4 * PI / 3, h * h);
        CHECK_RELATIVE(sqrt(lowest_modes(&ball, 2, NULL)[1]), 2.0815759778, h * h / 4);
        CHECK_RELATIVE(area_of(&medium), 2.013 * PI / 2, h * h);
        fixture_close(&half);
        fixture_close(&ball);
        fixture_close(&medium);
    }
}

/* The first value inside an L that reaches a wall, and the second outside. */
FUNCTION(masked, ((const double *)user)[!(x > -0.5 && fabs(y) < 0.75 && (x < 0.25 || y < 0))])
FUNCTION(clipped, fmin(masked(point, t, (double[]){x - 2, 1}), 0))
FUNCTION(flat_outside, masked(point, t, (double[]){x - 2, 0.01}))
FUNCTION(flat_inside, masked(point, t, (double[]){-1e-9, x + 2}))
FUNCTION(jumping, masked(point, t, (double[]){x - 2, y + 2}))
FUNCTION(tilted, 0.3 * x - 0.7 * y)

static void check_mask(sgnb_function level, void *user)
{
    setup s = square_of(1, 16, 24);
    s.tau = 0.01;
    fixture f = open_shape(s, level, user);
    const double *const expected = fixture_sample(&f, masked, 0, (double[]){1.0 / 96, 0});
    CHECK_OK(sgnb_grid_volumes(f.grid, f.v));
    CHECK_FIELD(f.v, expected, f.size, 1e-17);
    set_uniform_phi(&f, 0);
    CHECK_OK(sgnb_boundary_set_field(f.boundary, (const double[]){0.3, -0.7}));
    fixture_start(&f, 0, tilted, NULL, NULL);
    fixture_step(&f, 5);
    CHECK_BELOW(error_from(&f, tilted, NULL).max, 1e-14);
    CHECK_OK(sgnb_shape_check(f.grid));
    fixture_close(&f);
}

TEST(a_mask_has_exactly_its_cells)
{
    double values[][2] = {{-1, 0}, {-1, 1}, {-0.5, 0.5}, {-1e-9, 1e9}};
    for (int i = 0; i < COUNT(values); i++)
        check_mask(masked, values[i]);
    const sgnb_function levels[] = {clipped, flat_outside, flat_inside, jumping};
    for (int i = 0; i < COUNT(levels); i++)
        check_mask(levels[i], NULL);
    fixture f = fixture_open(square_of(1, 16, 24));
    sgnb_grid *grid = NULL;
    CHECK_FAILS(
        sgnb_grid_create_shape(f.grid, fixture_sample(&f, masked, 0, (double[]){1, 0}), &grid),
        SGNB_ERR_ARGUMENT, "0.5 - mask");
    fixture_close(&f);
}

FUNCTION(clipped_band, fmax(fmin(fabs(y) - 0.46, 0.0625), -0.0625))

/* The edge is 0.18 cells past a centre, so whole cells would make the band 9 % too wide. */
TEST(a_level_that_is_clipped_on_both_sides_is_no_mask)
{
    fixture f = open_shape(square_of(1, 16, 16), clipped_band, NULL);
    CHECK_RELATIVE(area_of(&f), 4 * 0.46, 0.03);
    fixture_close(&f);
}

FUNCTION(sign_of_band, (fabs(y) > 0.45) - (fabs(y) < 0.4))
FUNCTION(band, fabs(y) - 0.6)

TEST(few_values_make_a_mask_only_on_a_long_axis)
{
    fixture smooth = open_shape(square_of(1, 16, 4), band, NULL),
            signs = open_shape(square_of(1, 4, 16), sign_of_band, NULL);
    CHECK_RELATIVE(area_of(&smooth), 2 * 1.2, 0.01);
    CHECK_RELATIVE(area_of(&signs), 2 * 0.75, 1e-15);
    fixture_close(&smooth);
    fixture_close(&signs);
}

/* Ragged levels have every kind of sliver, and parts with no one to borrow from. */
TEST(the_bound_holds_and_is_at_most_twice_the_plain_one)
{
    rng r = {3};
    for (int i = 0; i < 40; i++) {
        const setup s = {
            SGNB_CC, {0, 1, 7, i % 2}, {0, random_real(&r, 0.2, 5), 6, i % 3 == 0}, .tau = 0};
        fixture base = fixture_open(s);
        sgnb_grid *grid = NULL;
        REQUIRE_OK(sgnb_grid_create_shape(base.grid,
                                          random_field(&r, base.size, -1, 0.5 + i / 40.0), &grid));
        fixture f = fixture_open_on(grid, s);
        set_uniform_phi(&f, 0);
        int count = 0;
        SGNB_EACH_OWN_POINT (x, y, grid)
            count += sgnb_medium_mass(grid, x, y) > 0;
        CHECK_BELOW(lowest_modes(&f, count, NULL)[count - 1], sgnb_operator_bound(grid));
        CHECK_BELOW(sgnb_operator_bound(grid), 2.0001 * sgnb_plain_bound(grid));
        fixture_close(&base);
        fixture_close(&f);
    }
}

TEST(nine_tenths_of_the_plain_limit_need_no_half_steps)
{
    rng r = {4};
    for (int i = 0; i < 100; i++) {
        figure shape = placed(&r, i % 2 ? disc : rectangle, random_real(&r, 0.4, 0.8), 0.55, 0.1);
        fixture f = open_shape(square_of(1.15, 23, random_int(&r, 16, 70)), level_of, &shape);
        CHECK_BELOW(0.81 * sgnb_operator_bound(f.grid), sgnb_plain_bound(f.grid));
        fixture_close(&f);
        release_scratch();
    }
}

/* From here on lengths are in cells. Each neck or slit is `a` wide, and some are `b` long. */
OUTLINE(dumbbell, fmin(hypot(fabs(x) - 7 - b / 2, y) - 7, box(x, y, 7, a / 2)))
OUTLINE(bridge, fmin(box(fabs(x) - 5 - b / 2, y, 5, 7), box(x, y, 5, a / 2)))
OUTLINE(waist, fmax(y *y - a * a / 4 - x * x / b / b, hypot(x, y) - 14))
OUTLINE(hoop, fabs(hypot(x, y) - 2 * b - 4) - a / 2)
OUTLINE(sawn, fmax(hypot(x, y) - 14, a / 2 - fabs(y)))
OUTLINE(twins, hypot(fabs(x) - b - 2 - a / 2, y) - b - 2)
OUTLINE(moat, fmax(hypot(x, y) - 19, a / 2 - fabs(hypot(x, y) - b - 4)))
OUTLINE(notched, fmax(box(x, y, 11, 11), -box(x - 11, y, 11, a / 2)))

static const struct {
    outline *level;
    int pieces;
} features[] = {{dumbbell, 1}, {bridge, 1}, {waist, 1}, {hoop, 1},
                {sawn, 2},     {twins, 2},  {moat, 2},  {notched, 1}};

static fixture open_in_cells(figure *shape)
{
    return open_shape(square_of(20, 40, 40), level_of, shape);
}

static int root_of(const int *parents, int p)
{
    while (parents[p] != p)
        p = parents[p];
    return p;
}

/* The parts of a serial grid that no open face joins. */
static int count_pieces(const sgnb_grid *grid)
{
    int *const parents = scratch_bytes((size_t)sgnb_grid_size(grid) * sizeof *parents), pieces = 0;
    SGNB_EACH_OWN_POINT (x, y, grid) {
        const int p = (int)(y * grid->nx + x);
        sgnb_neighbour neighbours[SGNB_MAX_NEIGHBOURS];
        parents[p] = p;
        pieces += sgnb_medium_mass(grid, x, y) > 0;
        for (int k = sgnb_operator_row(grid, x, y, neighbours) - 1; k >= 0; k--) {
            const int other = (int)(neighbours[k].y * grid->nx + neighbours[k].x);
            if (other < p && neighbours[k].stiffness != 0 && root_of(parents, other) != p) {
                parents[root_of(parents, other)] = p;
                pieces--;
            }
        }
    }
    return pieces;
}

TEST(the_check_tells_whenever_the_grid_joins_or_parts_a_shape_wrongly)
{
    rng r = {5};
    int wrong = 0;
    for (int i = 0; i < 60 * COUNT(features); i++) {
        const int kind = i % COUNT(features);
        const double width = random_real(&r, kind == 3 ? 0.9 : 0.5, 1.5);
        figure shape = placed(&r, features[kind].level, width, random_real(&r, 1, 6), 1);
        fixture f = open_in_cells(&shape);
        context("case %d", i);
        const bool differs = count_pieces(f.grid) != features[kind].pieces;
        if (differs || shape.level == notched)
            CHECK_FAILS(sgnb_shape_check(f.grid), SGNB_ERR_UNRESOLVED, "lost");
        wrong += differs;
        fixture_close(&f);
        release_scratch();
    }
    CHECK(wrong > 100);
}

/* The edges run through the cells' centres, or along their faces. */
TEST(the_check_names_a_neck_or_a_slit_of_one_cell)
{
    for (int i = 0; i < 4; i++) {
        figure shape = {i < 2 ? dumbbell : sawn, {1, 6}, 0, {0, i % 2 * 0.5}, 1, 1};
        setup s = square_of(20, 40, 40);
        s.tau = 0.1;
        fixture f = open_shape(s, level_of, &shape);
        fixture_start(&f, 0, NULL, NULL, NULL);
        CHECK_FAILS(sgnb_stepper_check(f.stepper), SGNB_ERR_UNRESOLVED, i < 2 ? "neck" : "slit");
        CHECK_FAILS(sgnb_stepper_check(f.stepper), SGNB_ERR_UNRESOLVED, "more cells");
        CHECK(error_names(-0.5, 0.5));
        fixture_close(&f);
    }
}

FUNCTION(crack, 0.3 - fabs(y - 0.1))

/* No sample is outside, so the grid is the plain one. */
TEST(a_slit_between_the_centres_is_remembered)
{
    const setup s = square_of(4, 8, 8);
    fixture f = open_shape(s, crack, NULL);
    sgnb_grid *medium = NULL;
    CHECK_FAILS(sgnb_shape_check(f.grid), SGNB_ERR_UNRESOLVED, "slit");
    REQUIRE_OK(sgnb_grid_create_medium(f.grid, fixture_sample(&f, uniform, 0, &(double){2}), NULL,
                                       &medium));
    CHECK_FAILS(sgnb_shape_check(medium), SGNB_ERR_UNRESOLVED, "slit");
    sgnb_grid_destroy(medium);
    fixture_close(&f);
}

OUTLINE(ellipse, pow(x / (4 * a), 2) + pow(y / b, 2) - 1)
OUTLINE(triangle, fmax(fabs(y) * cos(b / 12) - (x + 10) * sin(b / 12), x - a))
OUTLINE(star, hypot(x, y) - 3 * a * (1 + b / 16 * cos(5 * atan2(y, x))))
/* These two have a level of 0 along the edges that their parts share. */
OUTLINE(ell_by_cutting, fmax(box(x, y, 2 * b, 2 * b), -box(x - b, y - b, b, b)))
OUTLINE(ell_by_joining, fmin(box(x, y + b, 2 * b, b), box(x + b, y - b, b, b)))

static void check_finding(setup s, figure shape, const char *word)
{
    fixture f = open_shape(s, level_of, &shape);
    CHECK_FAILS(sgnb_shape_check(f.grid), *word ? SGNB_ERR_UNRESOLVED : SGNB_OK, word);
    fixture_close(&f);
    release_scratch();
}

OUTLINE(overlapping, hypot(fabs(x) - sqrt(b * b - a * a / 4), y) - b)

/* The grid may widen the neck from a to √(a² + 4b). Odd widths put the notches' tips on centres. */
TEST(the_check_tells_of_two_notches_that_face_each_other)
{
    rng r = {7};
    for (int i = 0; i < 60; i++) {
        context("case %d", i);
        figure shape = placed(&r, overlapping, random_real(&r, 0.1, 3), random_real(&r, 7, 9), 1);
        if (i < 4)
            shape = (figure){overlapping, {1 + i % 2 * 2, 9}, 0, {i < 2 ? 0 : 0.5, 0}, 1, 1};
        check_finding(square_of(20, 40, 40), shape, "lost");
        shape.sizes[0] = 10;
        check_finding(square_of(20, 40, 40), shape, "");
    }
}

OUTLINE(steep_slit, fmax(hypot(x, y) / 18 - 1, 1 - x * x / 196 - 4 * y * y / (a * a)))

/* Only the few centres that fall into it show it. Here there is at least one. */
TEST(the_check_tells_of_a_slit_with_a_steep_level)
{
    for (int i = 0; i < 12; i++)
        check_finding(square_of(20, 40, 40),
                      (figure){steep_slit, {0.3}, 0.1 + 0.12 * i, {0.5, 0.55}, 1, 1}, "slit");
}

OUTLINE(hole_by_wall, b - hypot(x, y + 20 - b - a))
OUTLINE(film, fmin(hypot(fabs(x) - 12, y + 20) - 6, box(x, y + 20, 12, a)))
OUTLINE(disc_by_wall, hypot(x, y + 20 - b - a) - b)

TEST(a_wall_mirrors_a_neck_but_not_a_slit)
{
    outline *const levels[] = {hole_by_wall, film, disc_by_wall};
    const double widths[] = {0.1, 0.3, 0.7, 1.5};
    for (int i = 0; i < 48; i++) {
        const int kind = i % 3, width = i / 3 % 4, side = i / 12;
        context("case %d", i);
        check_finding(square_of(20, 40, 40),
                      (figure){levels[kind], {widths[width], 9}, side * PI / 2, {0}, 1, 1},
                      kind < 2 && width < 3 ? "neck" : "");
    }
}

OUTLINE(slit_by_wall, fmax(fabs(x) - 15, a / 2 - fabs(y + 20 - b)))

TEST(a_slit_between_the_first_two_centres_is_found)
{
    for (int i = 0; i < 40; i++) {
        const int side = i / 10;
        context("case %d", i);
        check_finding(
            square_of(20, 40, 40),
            (figure){slit_by_wall, {0.3, 1.02 + 0.04 * (i % 10)}, side * PI / 2, {0}, 1, 1},
            "slit");
    }
}

OUTLINE(half_plane, y)

TEST(the_check_is_quiet_on_corners_at_walls_and_on_long_cells)
{
    rng r = {8};
    for (int i = 0; i < 60; i++) {
        context("case %d", i);
        check_finding(square_of(20, 40, 40), placed(&r, half_plane, 0, 0, 2), "");
        check_finding(square_of(20, 40, 40), placed(&r, rectangle, 20, 8, 2), "");
        check_finding(square_of(20, i % 2 ? 120 : 40, i % 2 ? 40 : 120),
                      placed(&r, triangle, 10, PI, 1), ""); /* with a tip of 30 degrees */
    }
}

TEST(the_check_is_quiet_on_corners_and_on_three_cells)
{
    outline *const others[] = {disc, rectangle,      ellipse,       triangle,
                               star, ell_by_cutting, ell_by_joining};
    const int kinds = COUNT(features) + COUNT(others);
    rng r = {6};
    for (int i = 0; i < 40 * kinds; i++) {
        const int kind = i % kinds;
        outline *const level =
            kind < COUNT(others) ? others[kind] : features[kind - COUNT(others)].level;
        const double a = random_real(&r, 3, 4), b = random_real(&r, 3, 6);
        figure shape = placed(&r, level, a, b, 1);
        fixture f = open_in_cells(&shape);
        context("case %d", i);
        CHECK_OK(sgnb_shape_check(f.grid));
        fixture_close(&f);
        release_scratch();
    }
}
