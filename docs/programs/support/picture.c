#include "support.h"

#include <math.h>
#include <png.h>
#include <stdlib.h>

enum {
    SIDE = 480,
    COLOURS = 255, /* and then white */
    INTERVALS = 16
};

/* Equally spaced samples of matplotlib's viridis, whose lightness rises evenly. */
static const double viridis[INTERVALS + 1][3] = {
    {68, 1, 84},    {72, 24, 106},  {71, 45, 123},  {66, 64, 134},  {59, 82, 139},  {51, 99, 141},
    {44, 114, 142}, {38, 130, 142}, {33, 145, 140}, {31, 160, 136}, {40, 174, 128}, {63, 188, 115},
    {94, 201, 98},  {132, 212, 75}, {173, 220, 48}, {216, 226, 25}, {253, 231, 37}};

picture picture_create(const sgnb_grid *grid)
{
    picture p = {SIDE, SIDE, NULL};
    if (sgnb_grid_dimension(grid) == 2)
        p.height = (int)(SIDE * sgnb_grid_global_points(grid, 1) / sgnb_grid_points(grid, 0));
    p.pixels = zeros((int64_t)p.width * p.height);
    return p;
}

/* A place between the points `index` and `index` + 1, which has the weight `next`. */
typedef struct {
    int64_t index;
    double next;
} place;

/* Where step `i` of `steps` falls among `points` points, when both span the same interval. */
static place locate(double i, int steps, int64_t points)
{
    const double position = i / (steps - 1) * (double)(points - 1);
    const double index = fmin(floor(position), (double)(points - 2));
    return (place){(int64_t)index, position - index};
}

static void add_row(const picture *p, int row, const double *u, int64_t points, shading shade,
                    double weight)
{
    for (int i = 0; i < p->width; i++) {
        const place x = locate(i, p->width, points);
        const double value = (1 - x.next) * shade(u[x.index]) + x.next * shade(u[x.index + 1]);
        p->pixels[row * p->width + i] += weight * value;
    }
}

void picture_draw_plane(const picture *p, const sgnb_grid *grid, const double *u, shading shade)
{
    const int64_t nx = sgnb_grid_points(grid, 0);
    for (int i = 0; i < p->width * p->height; i++)
        p->pixels[i] = 0;
    for (int row = 0; row < p->height; row++) {
        const place y = locate(row, p->height, sgnb_grid_global_points(grid, 1));
        for (int k = 0; k < 2; k++) {
            const int64_t j = y.index + k - sgnb_grid_offset(grid, 1);
            if (j >= 0 && j < sgnb_grid_points(grid, 1))
                add_row(p, row, u + j * nx, nx, shade, k ? y.next : 1 - y.next);
        }
    }
}

void picture_draw_band(const picture *p, const sgnb_grid *grid, const double *u, shading shade,
                       double from, double to)
{
    for (int row = (int)(from * p->height); row < (int)(to * p->height); row++)
        add_row(p, row, u, sgnb_grid_size(grid), shade, 1);
}

void picture_write(const picture *p, const char *file)
{
    png_byte palette[COLOURS + 1][3] = {[COLOURS] = {255, 255, 255}};
    for (int i = 0; i < COLOURS; i++) {
        const place c = locate(i, COLOURS, INTERVALS + 1);
        for (int k = 0; k < 3; k++)
            palette[i][k] = (png_byte)lround((1 - c.next) * viridis[c.index][k] +
                                             c.next * viridis[c.index + 1][k]);
    }

    png_byte *indices = malloc((size_t)p->width * (size_t)p->height);
    if (!indices)
        fail(EXIT_FAILURE, "no memory for '%s'", file);
    for (int i = 0; i < p->width * p->height; i++)
        indices[i] =
            isnan(p->pixels[i])
                ? COLOURS
                : (png_byte)lround((COLOURS - 1) * fmax(0, fmin(1, (p->pixels[i] + 1) / 2)));

    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)p->width,
                       .height = (png_uint_32)p->height,
                       .format = PNG_FORMAT_RGB_COLORMAP,
                       .colormap_entries = COLOURS + 1};
    /* A negative stride puts the first row at the bottom. */
    const int written = png_image_write_to_file(&image, file, 0, indices, -p->width, palette);
    free(indices);
    if (!written)
        fail(EXIT_FAILURE, "cannot write '%s': %s", file, image.message);
}

void picture_save(const picture *p, const char *folder, const char *name)
{
    const path file = path_in(folder, name);
    make_folder(folder);
    picture_write(p, file.text);
    printf("Picture:    %s\n", file.text);
}
