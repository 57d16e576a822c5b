/* Fields as people save them, and the files that must be refused. */
#include "bytes.h"
#include "files.h"
#include "support/random.h"

#include <unistd.h>

typedef struct {
    fixture f;
    const char *path;
    double *field, *out;
} scene;

static scene scene_on(setup s)
{
    scene c = {.f = fixture_open(s), .path = scratch_path("input.nc")};
    c.field = random_field(&(rng){1}, c.f.size, -1, 1);
    c.out = scratch(c.f.size);
    return c;
}

static scene oblong(void)
{
    return scene_on((setup){.scheme = SGNB_SBP2, .x = walls(-1, 2, 6), .y = walls(10, 11, 4)});
}

/* Here the lengths cannot tell x from y. */
static scene square(void)
{
    return scene_on((setup){.x = walls(-1, 2, 6), .y = periodic(10, 11, 6)});
}

static void save(const scene *c, input how)
{
    write_input(c->path, c->f.grid, c->field, how);
}

static sgnb_status load(const scene *c, const char *variable)
{
    memset(c->out, 0, (size_t)c->f.size * sizeof(double));
    const sgnb_status status = sgnb_netcdf_read_field(c->f.grid, c->path, variable, c->out);
    if (status != SGNB_OK)
        CHECK_FIELD(c->out, NULL, c->f.size, 0);
    return status;
}

static void check_reads(const scene *c, double tolerance)
{
    if (CHECK_OK(load(c, "phi")))
        CHECK_FIELD(c->out, c->field, c->f.size, tolerance);
}

static const int formats[] = {0, NC_64BIT_OFFSET, NC_64BIT_DATA, NC_NETCDF4,
                              NC_NETCDF4 | NC_CLASSIC_MODEL};

TEST(every_format_and_type)
{
    static const struct {
        nc_type type;
        double scale, offset, tolerance;
    } types[] = {{NC_DOUBLE, 0, 0, 0},           {NC_FLOAT, 0, 0, 0x1p-25},
                 {NC_BYTE, 0.01, 0.1, 0.005},    {NC_SHORT, 1e-4, -0.5, 5e-5},
                 {NC_INT, -1e-8, 3, 5e-9},       {NC_UBYTE, 0.01, -1, 0.005},
                 {NC_USHORT, 1e-4, -2, 5e-5},    {NC_UINT, 1e-9, -2, 5e-10},
                 {NC_INT64, 1e-12, 0, 5.01e-13}, {NC_UINT64, 1e-12, -1, 5.01e-13}};
    scene c = oblong();
    for (int f = 0; f < COUNT(formats); f++) {
        const bool all_types = formats[f] == NC_64BIT_DATA || formats[f] == NC_NETCDF4;
        for (int t = 0; t < COUNT(types) && (all_types || types[t].type <= NC_DOUBLE); t++) {
            context("format %#x, type %d", formats[f], types[t].type);
            save(&c, (input){.roles = "tyx",
                             .format = formats[f],
                             .type = types[t].type,
                             .scale = types[t].scale,
                             .offset = types[t].offset,
                             .unlimited = true,
                             .bare = t % 2});
            check_reads(&c, types[t].tolerance);
        }
    }
    fixture_close(&c.f);
}

TEST(every_order_and_direction)
{
    static const input layouts[] = {
        {.roles = "yx"},
        {.roles = "xy"},
        {.roles = "xy", .names = {"X", "Y"}, .coordinate_type = NC_FLOAT},
        {.roles = "yx", .names = {"Y", "x"}, .unlimited = true},
        {.roles = "xy", .names = {"NX", "ny"}},
        {.roles = "xy", .names = {"x_cell", "row"}},
        {.roles = "xy", .names = {"across", "along"}},
        {.roles = "txy", .names = {"Time"}},
        {.roles = "yxt", .names = {"y", "x", "TIME"}},
        {.roles = "tyx", .names = {"sample"}, .unlimited = true},
        {.roles = "t1yx", .names = {"time", "z"}, .unlimited = true},
        {.roles = "1xy", .names = {"time"}, .unlimited = true},
        {.roles = "txy", .format = NC_NETCDF4, .deflated = true, .unlimited = true}};
    scene scenes[] = {oblong(), square()};
    for (scene *c = scenes; c < scenes + COUNT(scenes); c++) {
        for (int i = 0; i < 4 * COUNT(layouts); i++) {
            input how = layouts[i / 4];
            how.descending[0] = i & 1;
            how.descending[1] = i & 2;
            context("scene %d, layout %d, descending %d", (int)(c - scenes), i / 4, i % 4);
            save(c, how);
            check_reads(c, 0);
        }
        fixture_close(&c->f);
    }
}

TEST(without_coordinates_names_decide_and_then_lengths)
{
    scene c = square(), d = oblong();
    save(&c, (input){.roles = "xy", .names = {"X", "Y"}, .bare = true});
    check_reads(&c, 0);
    save(&c, (input){.roles = "yx", .names = {"dim_0", "dim_1"}, .bare = true});
    check_reads(&c, 0);
    save(&d, (input){.roles = "xy", .names = {"dim_0", "dim_1"}, .bare = true});
    check_reads(&d, 0);
    fixture_close(&c.f);
    fixture_close(&d.f);
}

TEST(the_coordinates_may_name_the_axes)
{
    scene c = scene_on((setup){.x = walls(0, 1, 5), .y = walls(0, 1, 5)});
    for (int f = 0; f < COUNT(formats); f++) {
        save(&c, (input){.roles = "xy", .names = {"east", "north"}, .format = formats[f]});
        set_text(c.path, "east", "axis", "X");
        check_reads(&c, 0);
    }
    save(&c, (input){.roles = "xy", .names = {"i", "j"}, .descending = {false, true}});
    rename_variable(c.path, "j", "Y");
    check_reads(&c, 0);
    fixture_close(&c.f);
}

TEST(a_variable_in_a_group)
{
    scene c = oblong();
    save(&c, (input){.roles = "xy", .format = NC_NETCDF4, .group = "in", .descending = {true}});
    CHECK_OK(load(&c, "/in/phi"));
    CHECK_OK(load(&c, "in/phi"));
    CHECK_SAME_BITS(c.out, c.field, c.f.size);
    CHECK_FAILS(load(&c, "out/phi"), SGNB_ERR_FORMAT, "no group out");
    fixture_close(&c.f);
}

TEST(signed_bytes_that_say_they_are_unsigned)
{
    scene c = oblong();
    for (int i = 0; i < c.f.size; i++)
        c.field[i] = 7 * i < 128 ? 7 * i : 7 * i - 256;
    save(&c, (input){.roles = "yx", .type = NC_BYTE});
    set_text(c.path, "phi", "_Unsigned", "true");
    for (int i = 0; i < c.f.size; i++)
        c.field[i] = 7 * i;
    check_reads(&c, 0);
    fixture_close(&c.f);
}

TEST(fields_of_several_tiles_and_of_one_dimension)
{
    const setup wide = {.x = walls(0, 1, 1030), .y = walls(0, 1, 515)};
    const setup line = {.scheme = SGNB_SBP4, .x = periodic(0, 1, 270000)};
    const struct {
        setup s;
        input how;
    } cases[] = {{wide, {.roles = "yx", .descending = {true, false}}},
                 {wide, {.roles = "xy", .descending = {false, true}, .format = NC_NETCDF4}},
                 {line, {.roles = "x", .names = {"position"}}},
                 {line, {.roles = "tx", .descending = {true}}}};
    for (int i = 0; i < COUNT(cases); i++) {
        scene c = scene_on(cases[i].s);
        save(&c, cases[i].how);
        check_reads(&c, 0);
        fixture_close(&c.f);
    }
}

TEST(a_missing_value_is_named_with_its_place)
{
    static const struct {
        nc_type type, attribute_type;
        const char *attribute;
        double mark, value;
        const char *cause;
    } cases[] = {{NC_DOUBLE, 0, NULL, 0, NAN, "not finite"},
                 {NC_DOUBLE, 0, NULL, 0, -INFINITY, "not finite"},
                 {NC_DOUBLE, 0, NULL, 0, NC_FILL_DOUBLE, "unwritten"},
                 {NC_FLOAT, 0, NULL, 0, NC_FILL_FLOAT, "unwritten"},
                 {NC_SHORT, 0, NULL, 0, NC_FILL_SHORT, "unwritten"},
                 {NC_DOUBLE, NC_DOUBLE, "_FillValue", NAN, NAN, "not finite"},
                 {NC_SHORT, NC_SHORT, "_FillValue", -9999, -9999, "_FillValue"},
                 {NC_FLOAT, NC_DOUBLE, "missing_value", -999.9, -999.9, "missing_value"},
                 {NC_SHORT, NC_SHORT, "valid_max", 1000, 1001, "valid range"},
                 {NC_DOUBLE, NC_DOUBLE, "valid_min", -1, -1.5, "valid range"}};
    scene c = oblong();
    for (int i = 0; i < COUNT(cases); i++) {
        context("case %d", i);
        const double scale = cases[i].type == NC_SHORT ? 1e-3 : 0;
        save(&c, (input){.roles = "txy", .type = cases[i].type, .scale = scale});
        if (cases[i].attribute)
            set_numbers(c.path, "phi", cases[i].attribute, cases[i].attribute_type, 1,
                        &cases[i].mark);
        set_value(c.path, "phi", (size_t[]){1, 6, 3}, cases[i].value);
        check_reads(&c, 5e-4); /* an earlier record does not matter */
        set_value(c.path, "phi", (size_t[]){2, 6, 3}, cases[i].value);
        CHECK_FAILS(load(&c, "phi"), SGNB_ERR_FORMAT, "missing value at phi[2][6][3]");
        CHECK_FAILS(load(&c, "phi"), SGNB_ERR_FORMAT, cases[i].cause);
    }
    fixture_close(&c.f);
}

TEST(another_grid_is_named)
{
    const sgnb_axis x = walls(-1, 2, 6), y = walls(10, 11, 4);
    const struct {
        setup saved;
        input how;
        const char *words;
    } cases[] = {
        {{.x = x, .y = y}, {.roles = "yx"}, "(y = 4, x = 6), but the grid has (y = 5, x = 7)"},
        {{.scheme = SGNB_SBP2, .x = y, .y = x}, {.roles = "yx"}, "shape (y = 7, x = 5)"},
        {{.scheme = SGNB_SBP2, .x = x}, {.roles = "x"}, "shape (x = 7)"},
        {{.scheme = SGNB_SBP2, .x = x, .y = y}, {.roles = "tyx", .names = {"z"}}, "shape (z = 3, "},
        {{.x = walls(-1, 2.5, 7), .y = walls(10, 11.25, 5)},
         {.roles = "yx"},
         "x[0] is -0.75, where the grid has x = -1"},
        {{.scheme = SGNB_SBP2, .x = x, .y = walls(10, 12, 4)},
         {.roles = "xy"},
         "y[1] is 10.5, where the grid has y = 10.25"}};
    scene c = oblong();
    for (int i = 0; i < COUNT(cases); i++) {
        scene other = scene_on(cases[i].saved);
        save(&other, cases[i].how);
        CHECK_FAILS(load(&c, "phi"), SGNB_ERR_FORMAT, cases[i].words);
        fixture_close(&other.f);
    }
    save(&c, (input){.roles = "yx"});
    set_value(c.path, "x", &(size_t){3}, 0.5001);
    check_reads(&c, 0);
    set_value(c.path, "x", &(size_t){3}, 0.51);
    CHECK_FAILS(load(&c, "phi"), SGNB_ERR_FORMAT, "x[3] is 0.51");
    fixture_close(&c.f);
}

TEST(a_variable_that_is_no_field)
{
    scene c = oblong();
    save(&c, (input){.roles = "yx"});
    CHECK_FAILS(load(&c, "psi"), SGNB_ERR_FORMAT, "no variable psi; it has: y, x, phi");
    set_text(c.path, "phi", "scale_factor", "2");
    CHECK_FAILS(load(&c, "phi"), SGNB_ERR_FORMAT, "scale_factor of phi");

    int ncid = 0, id = 0, time = 0;
    NC(nc_open(c.path, NC_WRITE, &ncid));
    NC(nc_redef(ncid));
    NC(nc_def_dim(ncid, "time", NC_UNLIMITED, &time));
    NC(nc_def_var(ncid, "text", NC_CHAR, 2, (int[]){0, 1}, &id));
    NC(nc_def_var(ncid, "scalar", NC_DOUBLE, 0, NULL, &id));
    NC(nc_def_var(ncid, "empty", NC_DOUBLE, 3, (int[]){time, 0, 1}, &id));
    NC(nc_def_var(ncid, "deep", NC_BYTE, 9, (int[9]){time}, &id));
    NC(nc_close(ncid));
    CHECK_FAILS(load(&c, "text"), SGNB_ERR_FORMAT, "not numeric");
    CHECK_FAILS(load(&c, "scalar"), SGNB_ERR_FORMAT, "shape ()");
    CHECK_FAILS(load(&c, "empty"), SGNB_ERR_FORMAT, "no records along time");
    CHECK_FAILS(load(&c, "deep"), SGNB_ERR_FORMAT, "9 dimensions");
    fixture_close(&c.f);
}

/* libnetcdf alone would read the lost end of a classic file as zeros. */
TEST(a_file_cut_anywhere_is_refused)
{
    scene c = oblong();
    for (int i = 0; i < 2 * COUNT(formats); i++) {
        save(&c, (input){.roles = "tyx", .format = formats[i / 2], .unlimited = i % 2});
        for (int64_t size = file_size(c.path) - 1; size >= 0; size -= 1 + size / 40) {
            context("format %#x, %d bytes", formats[i / 2], (int)size);
            REQUIRE(truncate(c.path, size) == 0);
            CHECK_FAILS(load(&c, "phi"), SGNB_ERR_FORMAT, size > 8 ? "cut" : "input.nc");
        }
    }
    fixture_close(&c.f);
}

TEST(a_damaged_header_gives_a_status)
{
    scene c = oblong();
    save(&c, (input){.roles = "tyx", .unlimited = true, .type = NC_SHORT, .scale = 1e-3});
    const int64_t size = file_size(c.path);
    unsigned char *bytes = file_bytes(c.path);
    for (int i = 0; i < 256; i++) {
        context("byte %d", i);
        bytes[i] ^= 0xff;
        write_bytes(c.path, bytes, size);
        bytes[i] ^= 0xff;
        const sgnb_status status = load(&c, "phi");
        if (status != SGNB_OK)
            CHECK_FAILS(status, SGNB_ERR_FORMAT, "input.nc");
    }
    fixture_close(&c.f);
}

TEST(bad_arguments_and_other_files)
{
    scene c = oblong();
    CHECK_FAILS(sgnb_netcdf_read_field(NULL, c.path, "phi", c.out), SGNB_ERR_ARGUMENT, "grid");
    CHECK_FAILS(sgnb_netcdf_read_field(c.f.grid, NULL, "phi", c.out), SGNB_ERR_ARGUMENT, "path");
    CHECK_FAILS(sgnb_netcdf_read_field(c.f.grid, c.path, "phi", NULL), SGNB_ERR_ARGUMENT, "out");
    CHECK_FAILS(load(&c, NULL), SGNB_ERR_ARGUMENT, "variable");
    CHECK_FAILS(load(&c, "phi"), SGNB_ERR_IO, "No such file");
    write_bytes(c.path, "x,y,phi\n0,0,1\n", 14);
    CHECK_FAILS(load(&c, "phi"), SGNB_ERR_FORMAT, "Unknown file format");
    c.path = scratch_path("pipe");
    REQUIRE(mkfifo(c.path, 0600) == 0);
    CHECK_FAILS(load(&c, "phi"), SGNB_ERR_IO, "not a regular file");
    c.path = scratch_path("");
    CHECK_FAILS(load(&c, "phi"), SGNB_ERR_IO, "not a regular file");
    fixture_close(&c.f);
}

/* It holds a uniform oscillator, u'' + u = t/2 from u = 1, up to t = 2. */
TEST(a_result_that_python_saved)
{
    fixture f = fixture_open((setup){SGNB_CC, walls(0, 4, 4), walls(0, 3, 3), .tau = 0});
    const char *const path = "tests/fixtures/v1-result.nc";
    double *const stiffness = scratch(f.size);
    CHECK_OK(sgnb_netcdf_read_field(f.grid, path, "u", f.u));
    CHECK_OK(sgnb_netcdf_read_field(f.grid, path, "u_t", f.v));
    CHECK_OK(sgnb_netcdf_read_field(f.grid, path, "grid_stiffness", stiffness));
    for (int i = 0; i < f.size; i++) {
        CHECK_NEAR(f.u[i], cos(2) + 1 - sin(2) / 2, 1e-7);
        CHECK_NEAR(f.v[i], 0.5 - sin(2) - cos(2) / 2, 1e-7);
        CHECK_NEAR(stiffness[i], 1 + (i % 4 + 0.5) / 4, 1e-15);
    }
    fixture_close(&f);
}
