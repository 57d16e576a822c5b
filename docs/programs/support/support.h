/* What the programs with flags share. A function that fails exits with the cause. */
#ifndef PROGRAMS_SUPPORT_H
#define PROGRAMS_SUPPORT_H

#include <sgnb_netcdf.h>
#include <stdio.h>

/* report.c: errors and verdicts. */

/* The exit status for a bad flag. A failed run or a missed check gives EXIT_FAILURE. */
enum {
    EXIT_USAGE = 2
};

/* Prints an error and exits with `status`. */
_Noreturn void fail(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Exits with the library's message unless `status` is SGNB_OK. */
void check(sgnb_status status);

/* Prints the program's first warning from sgnb_stepper_check(). Under MPI all ranks must call it,
 * and only one should be `loud`. */
void pass_on_warning(const sgnb_stepper *stepper, bool loud);

/* `count` zeros, for the caller to free. Exits if there is no memory. */
double *zeros(int64_t count);

/* Prints whether |`value`| <= `bound`, and remembers a miss. NaN is a miss. */
void expect_within(const char *what, double value, double bound);

/* The program's exit status: EXIT_FAILURE if any expectation was missed. */
int verdict(void);

/* options.c: the flags. */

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

/* files.c: files. */

typedef struct {
    char text[4096];
} path;

path path_in(const char *folder, const char *name);

/* A path with its leading ~ or ~user expanded, which a shell does not do after "--output=". */
path path_from_user(const char *text);

/* Creates `folder` and its parents if need be. */
void make_folder(const char *folder);

typedef struct {
    FILE *file;
    path where;
} table;

/* Starts a CSV file with its header, creating `folder` if need be. */
table table_create(const char *folder, const char *name, const char *header);

/* Reopens a CSV file whose first column is the time, and drops what follows the row at `t`. */
table table_resume(const char *folder, const char *name, const char *header, double t);

/* A line without the byte-order mark and the trailing space that an editor may add. */
const char *trimmed(char *line);

/* Adds a line and flushes it, so that a killed run keeps its rows. */
void table_row(const table *csv, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Closes the file, and says where it is. */
void table_close(const table *csv);

/* folder.c: the output folder, which never holds files of two runs. */

#define ENERGY_FILE "energy.csv"
#define SNAPSHOT_FILE "snapshots.nc"
#define CHECKPOINT_FILE "checkpoint.sgnb"

/* Removes what an earlier run wrote, and nothing else. Notes the flags of this one. */
void folder_start_run(const options *o);

/* Exits if a new run would replace one that can be resumed. */
void folder_require_no_checkpoint(const options *o);

/* Exits unless the folder holds a checkpoint of a run with these flags. */
void folder_require_same_run(const options *o);

/* The path of a numbered picture, whose `kind` is "frame" or "spacetime". */
path folder_picture(const options *o, const char *kind, int64_t number);

/* simulation.c: the handles of one run. */

typedef struct {
    int dim;
    double x[2], y[2]; /* The ends of each axis. */
    bool periodic;
    sgnb_function u, v; /* At t = 0. A NULL v means at rest. */
    sgnb_function phi;  /* NULL means 1. */
    void *user;
    /* NULL means sgnb_grid_create. */
    sgnb_status (*create_grid)(sgnb_scheme, int, const sgnb_axis *, sgnb_grid **);
} problem;

typedef struct {
    const problem *problem;
    sgnb_grid *grid;
    sgnb_boundary *boundary;
    sgnb_model *model;
    sgnb_stepper *stepper;
    double *u, *v; /* Room for two fields. */
} simulation;

/* A simulation at t = 0. Its model and boundary may still be changed. */
simulation simulation_create(const problem *p, const options *o);

/* It then warns if the state should not be trusted. */
void simulation_step(const simulation *s, int64_t steps);

/* Whether this is the rank that prints and writes files. */
bool simulation_leads(const simulation *s);

double simulation_measure(const simulation *s, sgnb_quantity quantity);

/* The present u, valid until the next call on `s`. */
const double *simulation_field(const simulation *s);

typedef struct {
    double max, rms; /* Over the grid points, with no weights. */
} error_norms;

/* How far u is from the problem's u at the present time, for a problem whose u is exact. */
error_norms simulation_error(const simulation *s);

void simulation_destroy(const simulation *s);

/* --end over --tau, which must be a whole number. */
int64_t steps_to_end(const options *o);

/* --every over --tau, rounded to a whole number of at least 1. */
int64_t steps_between_outputs(const options *o);

/* The processor time used so far, summed over threads. */
double cpu_seconds(void);

/* solitons.c: problems that several programs solve. */

/* 4 atan exp s, which climbs from 0 to 2π with the slope 2 sech s. */
double kink(double s);
double sech(double s);

/* u = kink(x) + kink(y), at rest on [−6, 6]². */
extern const problem two_lines;

/* The breather of frequency 0.6 on [−30, 30]. Its u is exact at all times. */
extern const problem breather;

/* u = kink(x + y − t) on [−7, 7]², with its exact flux through the walls. */
simulation line_soliton_create(const options *o);

/* Expanding rings of radius 4, about x = −17 and −3 on the line y = −7, or on y = −17 and −3. */
extern const problem two_rings, four_rings;

/* picture.c: PNG pictures, from −1 (violet) to 1 (yellow). */

/* What to show of u, between −1 and 1. */
typedef double (*shading)(double u);

typedef struct {
    int width, height;
    double *pixels; /* Row by row from the bottom, with NaN for white. The caller frees them. */
} picture;

/* A blank picture: of the grid's shape in two dimensions, and for x against t in one. */
picture picture_create(const sgnb_grid *grid);

/* Draws a two-dimensional field. Under MPI, the picture is the sum of what the ranks draw. */
void picture_draw_plane(const picture *p, const sgnb_grid *grid, const double *u, shading shade);

/* Draws a one-dimensional field on the rows between two fractions of the height. */
void picture_draw_band(const picture *p, const sgnb_grid *grid, const double *u, shading shade,
                       double from, double to);

void picture_write(const picture *p, const char *file);

/* Writes `name` in `folder`, which it creates if need be, and says so. */
void picture_save(const picture *p, const char *folder, const char *name);

/* recording.c: A run that keeps its energy table, pictures, snapshots and checkpoint. */

typedef struct {
    /* These two may be set before the first recording_next(). */
    shading shade;                      /* sin(u/2) at first. */
    void (*sum_ranks)(const picture *); /* Under MPI, sums the pictures of all ranks. */

    const simulation *s;
    const options *o;
    bool writer;                 /* Whether this rank writes the table and the pictures. */
    bool fresh;                  /* Whether t = 0 is still to be recorded. */
    int64_t first, last, stride; /* In steps since t = 0. */
    double initial[2];           /* The true and the modified energy at t = 0. */
    double worst_deviation;      /* Of the modified energy, relative. */
    table energy;
    picture canvas;
    sgnb_netcdf_writer *netcdf;
} recording;

/* Replaces an earlier run in the output folder, or with --resume goes on from its checkpoint. */
recording recording_start(const simulation *s, const options *o);

/* Steps to the next output time and records it. Returns false once the end is recorded. */
bool recording_next(recording *r);

/* Says where the files are, and checks that an energy-conserving method was one. */
void recording_finish(const recording *r);

/* The whole of a program whose defaults are the paper's. Returns the exit status. */
int run_experiment(const problem *p, double end, double every, const char *summary, int argc,
                   char **argv);

#endif
