/* The loops over rows. Each source file here is compiled once for each instruction set.
 *
 * A kernel covers whole blocks of SGNB_BLOCK columns, so it also computes lanes that mean nothing.
 * Those never reach a lane or a sum that does. What a point's arithmetic is depends only on where
 * it lies in the grid, never on the patch: that makes results independent of threads and ranks. */
#ifndef SGNB_KERNEL_KERNEL_H
#define SGNB_KERNEL_KERNEL_H

#include <sgnb/status.h>

enum {
    SGNB_BLOCK = 8,       /* doubles in a cache line; rows are aligned and padded to it */
    SGNB_MAX_RADIUS = 4,  /* of an interior stencil */
    SGNB_MAX_CLOSURE = 8, /* points at a wall with a stencil of their own */
    SGNB_MAX_REACH = 6,   /* of those stencils */
    SGNB_MAX_STREAMS = 5,
    SGNB_MAX_DEGREE = 16, /* of a potential */
    SGNB_MAX_BAND = 2 * SGNB_MAX_REACH
};

static inline int64_t sgnb_block_floor(int64_t x)
{
    return x - (int64_t)((uint64_t)x % SGNB_BLOCK);
}

static inline int64_t sgnb_block_ceil(int64_t x)
{
    return sgnb_block_floor(x + SGNB_BLOCK - 1);
}

/* A view of a whole field, where mask is -1, or of a ring that holds its latest few rows. */
typedef struct {
    double *base;
    int64_t stride, mask;
    int64_t origin; /* the column that base points at */
} sgnb_rows;

static inline double *sgnb_at(const sgnb_rows *rows, int64_t x, int64_t y)
{
    return rows->base + ((y & rows->mask) * rows->stride + (x - rows->origin));
}

/* The rectangle that one call works on. */
typedef struct {
    int64_t x0, x1, y0, y1; /* x0 and x1 are multiples of SGNB_BLOCK */
    int64_t first, last;    /* columns first <= x < last are the ones that mean something */

    /* Rows outside these are halo, which another patch owns. An own row adds to
     * sums[y * sum_count + slot]. The quadrature weights start at x0, and are zero in the halo.
     * On a derived grid they are multiplied by the mass. */
    int64_t own_y0, own_y1;
    const double *weights;
    const sgnb_rows *mass;
    int64_t even_x0, even_x1; /* the blocks in which the weights are all the same */
    double *sums;
    int64_t sum_count;

    /* A sweep's temporary rows: see sweep/sweep.h. */
    const sgnb_rows *ring, *kept, *scratch;

    /* The sweep will soon need what lies `lead` doubles past the patch in these fields. A kernel
     * with a sine has the time to fetch that into the cache. The list ends at the first NULL. */
    const sgnb_rows *const *streams;
    int64_t lead;
} sgnb_patch;

/* The Laplacian, as the sum over offsets k of coefficient[k] (u[i + k] - u[i]) along each axis. */
typedef struct {
    int dim, radius, reach;
    double x[SGNB_MAX_RADIUS + 1], y[SGNB_MAX_RADIUS + 1];
    /* Outside these ranges the tables below apply. inner_x0 and inner_x1 start blocks. */
    int64_t inner_x0, inner_x1, inner_y0, inner_y1;
    /* [SGNB_MAX_REACH + k][column]: the first block, then the two from inner_x1 on. */
    double wall_x[2 * SGNB_MAX_REACH + 1][3 * SGNB_BLOCK];
    /* [SGNB_MAX_CLOSURE + row][SGNB_MAX_REACH + k], counting back from inner_y0 or on from
     * inner_y1. */
    double wall_y[2 * SGNB_MAX_CLOSURE][2 * SGNB_MAX_REACH + 1];

    /* A line that is a single patch of so many points, or else 0, has the rows of its first and
     * last SGNB_BLOCK points by columns too: [end][column, counted from that wall][point]. */
    int64_t short_line;
    double ends[2][SGNB_BLOCK + SGNB_MAX_RADIUS][SGNB_BLOCK];

    /* On a derived grid each sum is multiplied by inverse_mass. At order 2 each term has the factor
     * of its face, which is stored with the point before it. Above that, it has the mean of its two
     * points' stiffness. */
    const sgnb_rows *inverse_mass, *faces[2], *stiffness;
} sgnb_laplacian;

typedef enum {
    /* out = scale Δin, from differences, so that a large phase keeps its digits. */
    SGNB_STENCIL_LAPLACIAN,
    /* The same with each difference squared: for scale = 1/4, the gradient's energy density. */
    SGNB_STENCIL_SQUARES,
    /* out = scale Δin + centre in + gain rhs. The cheapest form, for small scale / h². */
    SGNB_STENCIL_TWO_TERM,
    /* out = in + scale Δin + centre D in + gain rhs + momentum (in - previous), from
     * differences, where D is `diagonal`, or 1 if that is NULL. */
    SGNB_STENCIL_THREE_TERM
} sgnb_stencil_form;

typedef struct {
    sgnb_stencil_form form;
    const sgnb_rows *out, *in, *rhs, *previous, *diagonal;
    double scale, centre, gain, momentum;
} sgnb_stencil;

/* A number or a field. */
typedef struct {
    double value;
    const sgnb_rows *rows; /* takes the place of value unless NULL */
} sgnb_factor;

/* A number times a field. */
typedef struct {
    double value;
    const sgnb_rows *rows; /* NULL for ones */
} sgnb_product;

/* A number plus a field. */
typedef struct {
    double value;
    const sgnb_rows *rows; /* NULL for zeros */
} sgnb_addend;

/* V = Σ a[k] uᵏ from k = 0, or if it is harmonic V' = Σ a[k] sin ku + b[k] cos ku from k = 1. */
typedef struct {
    bool harmonic;
    int degree;
    double a[SGNB_MAX_DEGREE + 1], b[SGNB_MAX_DEGREE + 1];
} sgnb_series;

/* The term φ V(u). V is 1 - cos u, unless rows of another V and V' have been worked out. */
typedef struct {
    sgnb_product phi;
    const sgnb_rows *value, *slope;
} sgnb_nonlinearity;

/* A pull's integral of V times φ's field goes to two sums, each with a weight. */
typedef struct {
    double weights[2];
    int slots[2];
} sgnb_storage;

/* With a = p - excess q:  u += τ/2 v,  v += τ a,  u += τ/2 v.  q and history may be NULL;
 * history receives a. */
typedef struct {
    const sgnb_rows *u, *v, *p, *q, *history;
    double excess, tau;
} sgnb_update;

/* rhs -= ratio f. Adds (value, 1) and (f, v) to their sums. */
typedef struct {
    const sgnb_rows *f, *rhs, *value, *v;
    double ratio;
    int energy_slot, power_slot;
} sgnb_sav_force;

/* out = scale (force - φ V'(z + τ²/4 a)), where a NULL `a` is zero. Given v, V' is replaced by its
 * mean over that point ± d, with d = τ/2 v + τ²/4 a. A user's slope is taken as it comes. */
typedef struct {
    const sgnb_rows *out, *force, *z, *a, *v;
    double tau, scale;
} sgnb_implicit_force;

/* The drive and the damping G, which do work and dissipate it. */
typedef struct {
    sgnb_addend drive;
    sgnb_factor damping;
} sgnb_forcing;

/* With a = force + drive, a kick of length `close` ends one step, and a kick of length
 * `open` and a drift begin the next:
 *
 *     w = v + close a,    v_out = w + open a,    u_out = u + drift v_out. */
typedef enum {
    SGNB_KICK_PLAIN, /* no drive, no damping and no sums */
    /* The kicks are w = v + close (a - G v) and v_out = w + open (a - G v_out). */
    SGNB_KICK_DAMPED,
    /* v_out then loses G drift v_out. That is exact for drift = (1 - exp(-G d)) / G. */
    SGNB_KICK_DECAYING
} sgnb_kick_form;

typedef struct {
    sgnb_kick_form form;
    const sgnb_rows *u_out, *v_out, *u, *v, *force;
    const sgnb_rows *w_out; /* NULL unless w is wanted */
    sgnb_forcing forcing;
    const sgnb_rows *noise[2]; /* more drive for each of the damped kicks; both or neither */
    const sgnb_rows *mobile;   /* a is zero where this is, unless it is NULL */
    double close, open;
    sgnb_factor drift;
    int close_slot,
        open_slot; /* each kick's work goes to its slot, and its dissipation to the next */
} sgnb_kick;

enum {
    SGNB_GLIDE_NODES = 3
};

/* A drift under the damping f(t) α + loads. By times[k] that has integrated to e[k] = varied[k] α +
 * times[k] loads. The last time is the drift's `length`, and the others are Gauss's nodes. */
typedef struct {
    double length, weights[SGNB_GLIDE_NODES];
    double times[SGNB_GLIDE_NODES + 1], varied[SGNB_GLIDE_NODES + 1];
} sgnb_glide;

/* A stage of a Runge-Kutta method that keeps two copies of (u, v). With the loss l = G v - viscous,
 *
 *     du_out = carry du + v,    dv_out = carry dv + force + drive - l,
 *
 * and then u and v each gain `length` times those. It adds `weight` times (drive, v) to the sum in
 * `slot`, and as much of (l, v) to the next. */
typedef struct {
    const sgnb_rows *u, *v, *du, *dv, *u_out, *v_out, *du_out, *dv_out, *force;
    const sgnb_rows *viscous; /* NULL for zeros */
    const sgnb_rows *mobile;  /* v keeps its value where this is zero, unless it is NULL */
    sgnb_forcing forcing;
    double carry, length, weight;
    int slot;
} sgnb_stage;

/* out = scale amplitude times normal deviates, which depend only on the key, the step and the
 * point. It writes only the points that mean something. */
typedef struct {
    const sgnb_rows *out, *amplitude;
    double scale;
    uint64_t key, step;
    int64_t columns, rows, first_row; /* of the grid, around which a halo wraps */
} sgnb_noise;

/* Triangular factors of a matrix on a line whose points are taken from alternate ends: row k is
 * point k/2 if k is even, and otherwise size - 1 - k/2. A solve is
 *
 *     y[k] = rhs[k] + Σ down[k][j] y[k - j],    x[k] = up[k][0] y[k] + Σ up[k][j] x[k + j],
 *
 * for j from 1 to `width`. The ends do not meet in the pairs of rows from `begin` to `end`, so
 * there only an even j up to 2 radius counts. */
typedef struct {
    int64_t size, begin, end;
    int width, radius;
    double *down, *up; /* rows of width + 1 */
    double *work; /* two numbers for each row, with SGNB_MAX_BAND rows of zeros on either side */
} sgnb_band;

/* An output may be the same rows as an input, except a stencil's `in`. */
typedef struct {
    const char *name;
    double cost; /* of a stencil, against AVX-512's */

    void (*stencil)(const sgnb_patch *patch, const sgnb_laplacian *laplacian,
                    const sgnb_stencil *stencil);

    void (*medium)(const sgnb_patch *patch, const sgnb_laplacian *laplacian,
                   const sgnb_stencil *stencil);
    /* Solves for two right-hand sides. */
    void (*band)(const sgnb_band *band, const double *const *rhs, double *const *x);

    /* out = a x + b y, where NULL rows stand for ones. */
    void (*combine)(const sgnb_patch *patch, const sgnb_rows *out, double a, const sgnb_rows *x,
                    double b, const sgnb_rows *y);
    /* out = 0 where x is. */
    void (*mask)(const sgnb_patch *patch, const sgnb_rows *out, const sgnb_rows *x);
    /* out += a x y */
    void (*multiply_add)(const sgnb_patch *patch, const sgnb_rows *out, double a,
                         const sgnb_rows *x, const sgnb_rows *y);
    /* Adds (x, y) to a sum, where a NULL y stands for ones. */
    void (*dot)(const sgnb_patch *patch, int slot, const sgnb_rows *x, const sgnb_rows *y);
    /* Adds |x|² to one sum and |x - y|² to another. */
    void (*compare)(const sgnb_patch *patch, int size_slot, int distance_slot, const sgnb_rows *x,
                    const sgnb_rows *y);
    void (*update)(const sgnb_patch *patch, const sgnb_update *update);
    /* out += drive - G v */
    void (*force)(const sgnb_patch *patch, const sgnb_forcing *forcing, const sgnb_rows *out,
                  const sgnb_rows *v);
    /* out = w, the velocity halfway through an update. Adds (drive, w) to sum 0, (Gw, w) to sum 1.
     */
    void (*powers)(const sgnb_patch *patch, const sgnb_forcing *forcing, const sgnb_rows *out,
                   const sgnb_update *update);
    void (*sav_force)(const sgnb_patch *patch, const sgnb_sav_force *force);
    void (*noise)(const sgnb_patch *patch, const sgnb_noise *noise);

    /* slope = V' as an implicit force takes it, from its z, a, v and tau. Unless `value` is NULL or
     * there is a v, value = V at the same point. */
    void (*series)(const sgnb_patch *patch, const sgnb_series *series,
                   const sgnb_implicit_force *at, const sgnb_rows *value, const sgnb_rows *slope);
    /* value = φ V(u) and slope = φ V'(u). */
    void (*potential)(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_rows *u,
                      const sgnb_rows *value, const sgnb_rows *slope);

    void (*implicit_force)(const sgnb_patch *patch, const sgnb_nonlinearity *term,
                           const sgnb_implicit_force *force);
    /* force -= φ V'(u), with a sine that is right to 3e-16, but not always to 2 ulp. */
    void (*pull)(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_rows *u,
                 const sgnb_rows *force);
    /* The same pull, which also integrates V to 1e-12. */
    void (*storing_pull)(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_rows *u,
                         const sgnb_rows *force, const sgnb_storage *storage);
    void (*kick)(const sgnb_patch *patch, const sgnb_kick *kick);
    /* A pull, and then a plain kick with no `mobile`. It leaves the force as it was. */
    void (*leap)(const sgnb_patch *patch, const sgnb_nonlinearity *term, const sgnb_kick *kick);
    void (*stage)(const sgnb_patch *patch, const sgnb_stage *stage);

    /* The drift = Σ weights[k] exp(-e[k]), and the G with which a decaying kick keeps exp(-e) of
     * its velocity. */
    void (*glide)(const sgnb_patch *patch, const sgnb_glide *glide, sgnb_factor alpha,
                  sgnb_factor loads, const sgnb_rows *drift, const sgnb_rows *damping);
    /* v decays by exp(-alpha duration), except where `mobile` is zero, and sum 0 gets the loss. */
    void (*decay)(const sgnb_patch *patch, const sgnb_rows *v, sgnb_factor alpha, double duration,
                  const sgnb_rows *mobile);
} sgnb_kernels;

/* The instruction sets are numbered from the fastest. This finds the first that both the
 * processor and the environment variable SGNB_ISA allow. */
sgnb_status sgnb_kernels_choose(int *index);
const sgnb_kernels *sgnb_kernels_at(int index);

#endif
