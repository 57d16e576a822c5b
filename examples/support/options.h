/* The flags that the examples share. */
#ifndef EXAMPLES_OPTIONS_H
#define EXAMPLES_OPTIONS_H

#include <sgnb.h>

enum {
    FLAG_SCHEME = 1 << 0,
    FLAG_METHOD = 1 << 1,
    FLAG_ORDER = 1 << 2,
    FLAG_SHIFT = 1 << 3,
    FLAG_SOLVER = 1 << 4,
    FLAG_THREADS = 1 << 5,
    FLAG_H = 1 << 6,
    FLAG_TAU = 1 << 7,
    FLAG_END = 1 << 8,
    FLAG_EVERY = 1 << 9,
    FLAG_LEVELS = 1 << 10,
    FLAG_POINTS = 1 << 11,
    FLAG_OUTPUT = 1 << 12,
    FLAG_NO_PICTURES = 1 << 13,
    FLAG_NETCDF = 1 << 14,
    FLAG_CHECKPOINT = 1 << 15,
    FLAG_RESUME = 1 << 16,

    /* Every program takes these. */
    FLAGS_COMMON = FLAG_SOLVER | FLAG_THREADS | FLAG_OUTPUT,
    FLAGS_STEPS = FLAG_H | FLAG_TAU | FLAG_END,
    FLAGS_NUMERICS = FLAG_SCHEME | FLAG_METHOD | FLAG_ORDER | FLAG_SHIFT | FLAGS_STEPS,
    FLAGS_RECORDING = FLAG_EVERY | FLAG_NO_PICTURES | FLAG_NETCDF | FLAG_CHECKPOINT | FLAG_RESUME
};

/* Leaves SAV's shift to the library. */
#define SHIFT_AUTO (-1.0)

typedef struct {
    sgnb_scheme scheme;
    sgnb_method method;
    int order;
    double shift;
    sgnb_solver_kind solver;
    int threads;
    double h, tau, end, every;
    int levels, points;
    const char *program; /* Its name, without the folder. */
    const char *output;  /* build/output/ and that name, unless --output is given. */
    unsigned given;      /* The flags on the command line. A flag with no value is only here. */
} options;

/* Replaces the defaults in `o` by the command line, which may hold FLAGS_COMMON and the `accepted`
 * flags. Exits after --help, which opens with `summary`, or after a bad flag. */
void options_parse(options *o, unsigned accepted, const char *summary, int argc, char **argv);

/* The spellings of the command line. */
const char *scheme_name(sgnb_scheme scheme);
const char *method_name(sgnb_method method);
const char *solver_name(sgnb_solver_kind solver);

#endif
