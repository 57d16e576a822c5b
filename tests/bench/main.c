/* The benchmark. Its arguments name the sections to run; with none it runs them all. */
#include "ring.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* A child has a peak of its own. */
static void print_memory(const char *name, settings s)
{
    (void)fflush(stdout);
    if (fork() == 0) {
        const sgnb_grid *const grid = ring_grid(s);
        const double *const u = sampled(grid, ring, 0);
        const double before = peak_memory();
        must(sgnb_stepper_step(ring_stepper(grid, s, u), 12));
        print_row(name, (peak_memory() - before) / (double)sgnb_grid_size(grid), "B");
        exit(EXIT_SUCCESS);
    }
    (void)wait(NULL);
}

static void bench_memory(void)
{
    static const sgnb_axis strip[] = {{0, 0.2, 4, true}, {0, 5000, 100000, false}};
    settings narrow = standard;
    narrow.axes = strip;
    print_memory("SAV_SYMMETRIC", standard);
    print_memory("  on CHOLMOD", with_solver(standard, SGNB_SOLVER_CHOLMOD));
    print_memory("  on 4 x 100000, periodic in x, by Chebyshev",
                 with_solver(narrow, SGNB_SOLVER_CHEBYSHEV));
    print_memory("  the same by CHOLMOD", with_solver(narrow, SGNB_SOLVER_CHOLMOD));
    print_memory("SAV", with_method(standard, SGNB_SAV));
}

static void bench_sizes(void)
{
    settings line = with_cells(standard, 1 << 20);
    line.dim = 1;
    const contender field[] = {
        library("1024^2", standard), library("4096^2", with_cells(standard, 4096)),
        library("256^2", with_cells(standard, 256)), library("28^2", with_cells(standard, 28)),
        library("a line of 1024^2 cells", line)};
    race_aloud(field, COUNT(field));
}

static void bench_threads(void)
{
    static const int sizes[] = {1024, 256, 128};
    for (int i = 0; i < COUNT(sizes); i++) {
        const settings one = with_cells(standard, sizes[i]);
        const contender field[] = {library("", one), library("", with_threads(one, 2))};
        double ns[COUNT(field)];
        race(field, COUNT(field), ns);
        char measure[64];
        (void)snprintf(measure, sizeof measure, "speed-up at %d^2, from %.2f ns", sizes[i], ns[0]);
        print_row(measure, ns[0] / ns[1], "");
    }
}

static void bench_kernels(void)
{
    static const char *const names[] = {"avx512", "avx2", "portable"};
    contender field[COUNT(names)];
    for (int i = 0; i < COUNT(names); i++) {
        setenv("SGNB_ISA", names[i], 1);
        sgnb_grid *const grid = ring_grid(standard);
        field[i] = library(sgnb_grid_instruction_set(grid), standard);
        sgnb_grid_destroy(grid);
    }
    unsetenv("SGNB_ISA");
    race_aloud(field, COUNT(field));
}

static const struct {
    const char *name, *title;
    void (*run)(void);
} sections[] = {
    {"memory", "peak bytes per point", bench_memory},
    {"junction", "a damped, driven line of length 14 with one fluxon, at tau = h/2",
     bench_junction},
    {"experiment", "probes and tables on 400 cells of that line", bench_experiment},
    {"voltage", "time to a zero-field step's voltage within 1e-5, each side at its best",
     bench_voltage},
    {"stage", "a stage of RUNGE_KUTTA on that line, at tau = h/4", bench_stage},
    {"lossy", "time to the voltages of junctions with a surface loss and a load", bench_lossy},
    {"critical", "time to a critical current within 1e-5", bench_critical},
    {"search", "time to the best of all static states, on SBP6_OPT", bench_search},
    {"plane", "a step in the plane", bench_plane},
    {"long", "an implicit step that is longer than the loop can take", bench_long},
    {"soliton", "time to the line soliton within 1e-6", bench_soliton},
    {"cholmod", "Chebyshev against CHOLMOD", bench_cholmod},
    {"sizes", "other grids", bench_sizes},
    {"threads", "two threads against one", bench_threads},
    {"kernels", "each instruction set", bench_kernels},
    {"auto", "the worst of AUTO (*) against the better solver", bench_auto},
};

static bool is_named(const char *name, int count, char *const *names)
{
    for (int i = 0; i < count; i++)
        if (strcmp(names[i], name) == 0)
            return true;
    return false;
}

int main(int argc, char **argv)
{
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    int known = 0;
    for (int i = 0; i < COUNT(sections); i++)
        known += is_named(sections[i].name, argc - 1, argv + 1);
    if (known < argc - 1) {
        (void)fputs("bench: the sections are", stderr);
        for (int i = 0; i < COUNT(sections); i++)
            (void)fprintf(stderr, " %s", sections[i].name);
        (void)fputs("\n", stderr);
        return EXIT_FAILURE;
    }
    puts("Times are per point and step, beside their ratio to the first of their race. Unless a "
         "row says otherwise:\n"
         "the ring, CC, SAV_SYMMETRIC, 1024^2, tau/h = 0.04, one thread.");
    for (int i = 0; i < COUNT(sections); i++) {
        if (argc == 1 || is_named(sections[i].name, argc - 1, argv + 1)) {
            printf("\n%s: %s\n", sections[i].name, sections[i].title);
            sections[i].run();
        }
    }
    return EXIT_SUCCESS;
}
