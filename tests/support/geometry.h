/* The grids on which a tiled, vectorised sweep is most likely to go wrong. */
#ifndef TESTS_GEOMETRY_H
#define TESTS_GEOMETRY_H

#include "fixture.h"

/* Every scheme and every choice of periodic axes, on: the smallest grids, every remainder of nx and
 * ny modulo 8, wide and tall strips, and lines that end just before, on and after a block's edge.
 */
extern const int geometries;

/* `s` on one of those grids, with hx = `h` and hy = 1.25 `h`. */
setup with_geometry(setup s, int geometry, double h);

/* Likewise for grids with work for five threads: a square, a strip with fewer rows than they would
 * need, a tall one, one of two tiles, and a line. */
extern const int large_geometries;
setup with_large_geometry(setup s, int geometry, double h);

int64_t fewest_cells(sgnb_scheme scheme, bool wraps);

/* Caps the kernels of the grids made from now on: 0 is portable, 1 AVX2 and 2 AVX-512. */
enum {
    INSTRUCTION_SETS = 3
};
const char *use_instruction_set(int level);
/* Back to what the environment asked for. */
void restore_instruction_set(void);

#endif
