#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif

#include "geometry.h"
#include "system.h"

#include <stdio.h>
#include <stdlib.h>

/* Numbers of cells, except that 1 to 8 are the eight smallest that the scheme allows. */
static const int planes[][2] = {{1, 1}, {2, 4},   {3, 7},  {4, 2},   {5, 5},   {6, 8},   {7, 3},
                                {8, 6}, {41, 37}, {67, 1}, {1, 150}, {513, 2}, {1030, 1}};
static const int lines[] = {1,    2,    3,    4,    5,    6,    7,    8,   100,
                            1023, 1024, 1025, 2047, 2048, 2051, 4099, 9001};

enum {
    PLANES = 4 * COUNT(planes)
};

const int geometries = SCHEMES * (PLANES + 2 * COUNT(lines));

int64_t fewest_cells(sgnb_scheme scheme, bool wraps)
{
    const int order = scheme_order(scheme);
    if (wraps)
        return order + 1;
    return order == 2 ? 2 : 2 * order - 1;
}

static sgnb_axis make_axis(sgnb_scheme scheme, int size, bool wraps, double h)
{
    const int64_t cells = size <= 8 ? fewest_cells(scheme, wraps) + size - 1 : size;
    return (sgnb_axis){-h, h * (double)(cells - 1), cells, wraps};
}

setup with_geometry(setup s, int geometry, double h)
{
    const int shape = geometry / SCHEMES;
    s.scheme = (sgnb_scheme)(geometry % SCHEMES);
    if (shape < PLANES) {
        s.x = make_axis(s.scheme, planes[shape / 4][0], shape & 1, h);
        s.y = make_axis(s.scheme, planes[shape / 4][1], shape & 2, 1.25 * h);
    } else {
        s.x = make_axis(s.scheme, lines[(shape - PLANES) / 2], shape & 1, h);
        s.y = (sgnb_axis){0};
    }
    return s;
}

/* A thread needs 8192 points. */
static const int large[][2] = {{203, 205}, {2600, 16}, {17, 2500}, {523, 80}, {45001, 0}};

const int large_geometries = SCHEMES * COUNT(large);

setup with_large_geometry(setup s, int geometry, double h)
{
    const int *cells = large[geometry / SCHEMES];
    s.scheme = (sgnb_scheme)(geometry % SCHEMES);
    s.x = make_axis(s.scheme, cells[0], geometry & 1, h);
    s.y = cells[1] ? make_axis(s.scheme, cells[1], geometry & 2, 1.25 * h) : (sgnb_axis){0};
    return s;
}

static char original[32];

__attribute__((constructor)) static void remember_instruction_set(void)
{
    const char *name = getenv("SGNB_ISA");
    (void)snprintf(original, sizeof original, "%s", name ? name : "");
}

const char *use_instruction_set(int level)
{
    static const char *const names[INSTRUCTION_SETS] = {"portable", "avx2", "avx512"};
    REQUIRE(set_variable("SGNB_ISA", names[level]));
    return names[level];
}

void restore_instruction_set(void)
{
    REQUIRE(set_variable("SGNB_ISA", original));
}
