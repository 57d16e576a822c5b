/* The benchmark. Its arguments name the sections to run; with none it runs them all. */
#include "accuracy.h"
#include "baselines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* The standard settings with one of them changed. */
#define DEFINE_CHANGE(type, member)                                                                \
    static settings with_##member(settings s, type member)                                         \
    {                                                                                              \
        s.member = member;                                                                         \
        return s;                                                                                  \
    }
DEFINE_CHANGE(sgnb_scheme, scheme)
DEFINE_CHANGE(int, dim)
DEFINE_CHANGE(int64_t, cells)
DEFINE_CHANGE(sgnb_method, method)
DEFINE_CHANGE(sgnb_solver_kind, solver)
DEFINE_CHANGE(double, courant)
DEFINE_CHANGE(int, threads)

/* A child has a peak of its own. */
static void print_memory(const char *name, settings s, double target)
{
    (void)fflush(stdout);
    if (fork() == 0) {
        const sgnb_grid *const grid = ring_grid(s);
        const double *const u = sampled(grid, ring, 0);
        const double before = peak_memory();
        must(sgnb_stepper_step(ring_stepper(grid, s, u), 4));
        const double bytes = (peak_memory() - before) / (double)sgnb_grid_size(grid);
        if (target > 0)
            print_at_most(name, bytes, target);
        else
            printf("  %-58s %9.2f\n", name, bytes);
        exit(EXIT_SUCCESS);
    }
    (void)wait(NULL);
}

static void bench_memory(void)
{
    print_memory("SAV_SYMMETRIC", standard, 64);
    print_memory("SAV", with_method(standard, SGNB_SAV), 64);
    print_memory("SAV_SYMMETRIC on CHOLMOD", with_solver(standard, SGNB_SOLVER_CHOLMOD), 0);
}

static void bench_step(void)
{
    enum {
        SAV,
        SBP4,
        MIDPOINT,
        AVF,
        EXPLICIT,
        COARSE,
        FROG,
        OWN_FROG,
        COSINE,
        ARKODE
    };
    const contender field[] = {
        [SAV] = library("SAV_SYMMETRIC", standard),
        [SBP4] = library("SAV_SYMMETRIC on SBP4", with_scheme(standard, SGNB_SBP4)),
        [MIDPOINT] = library("MIDPOINT", with_method(standard, SGNB_MIDPOINT)),
        [AVF] = library("AVF", with_method(standard, SGNB_AVF)),
        [EXPLICIT] = library("EXPLICIT", with_method(standard, SGNB_EXPLICIT)),
        [COARSE] = library("SAV_SYMMETRIC at tau = h", with_courant(standard, 1)),
        [FROG] = leapfrog(standard),
        [OWN_FROG] = leapfrog_inline(standard),
        [COSINE] = cosine_solves(standard),
        [ARKODE] = arkode(standard),
        library("SAV", with_method(standard, SGNB_SAV)),
        library("SAV_SYMMETRIC at tau = h/4", with_courant(standard, 0.25)),
    };
    double ns[COUNT(field)];
    race_aloud(field, COUNT(field), ns);
    print_at_most("step, in leapfrog steps", ns[SAV] / ns[FROG], 2.5);
    print_at_most("the same, against the leapfrog with our sine", ns[SAV] / ns[OWN_FROG], 2.5);
    print_at_least("speed against the cosine solves", ns[COSINE] / ns[SAV], 10);
    print_at_least("the same at tau = h", ns[COSINE] / ns[COARSE], 2);
    print_at_least("speed against ARKODE", ns[ARKODE] / ns[SAV], 20);
    print_at_most("SBP4 step, in CC steps", ns[SBP4] / ns[SAV], 1.8);
    print_at_most("MIDPOINT step, in SAV steps", ns[MIDPOINT] / ns[SAV], 2.5);
    print_at_most("AVF step, in SAV steps", ns[AVF] / ns[SAV], 2.5);
    print_at_most("EXPLICIT step, in leapfrog steps", ns[EXPLICIT] / ns[FROG], 1.2);
    print_at_most("the same, against the leapfrog with our sine", ns[EXPLICIT] / ns[OWN_FROG], 1.2);
}

static void bench_cholmod(void)
{
    for (int64_t cells = 512; cells <= 1024; cells *= 2) {
        const settings tuned = with_cells(with_method(standard, SGNB_SAV), cells);
        const double start = seconds();
        const contender direct = library("SAV on CHOLMOD", with_solver(tuned, SGNB_SOLVER_CHOLMOD));
        printf("  set-up of CHOLMOD at %4d^2 %30s %9.2f s\n", (int)cells, "", seconds() - start);
        const contender field[] = {direct, library("SAV on the tuned path", tuned)};
        double ns[COUNT(field)];
        race_aloud(field, COUNT(field), ns);
        print_at_least("speed against CHOLMOD", ns[0] / ns[1], 20);
    }
}

static void bench_sizes(void)
{
    const settings line = with_dim(standard, 1);
    const contender field[] = {
        library("1024^2", standard), library("4096^2", with_cells(standard, 4096)),
        library("28^2", with_cells(standard, 28)), library("256^2", with_cells(standard, 256)),
        library("a line of 1024^2 cells", with_cells(line, 1 << 20))};
    double ns[COUNT(field)];
    race_aloud(field, COUNT(field), ns);
    print_at_most("4096^2 against 1024^2", ns[1] / ns[0], 1.3);
    print_at_most("28^2 against 1024^2", ns[2] / ns[0], 2);
    print_at_most("the line against 1024^2", ns[4] / ns[0], 1);
}

static void bench_threads(void)
{
    static const int sizes[] = {1024, 256, 128, 28};
    for (int i = 0; i < COUNT(sizes); i++) {
        const settings one = with_cells(standard, sizes[i]);
        const contender field[] = {library("", one), library("", with_threads(one, 2))};
        double ns[COUNT(field)];
        race(field, COUNT(field), ns);
        char measure[64];
        (void)snprintf(measure, sizeof measure, "speed-up at %d^2, from %.2f ns", sizes[i], ns[0]);
        print_at_least(measure, ns[0] / ns[1], i == 0 ? 1.7 : 1);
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
    double ns[COUNT(field)];
    race_aloud(field, COUNT(field), ns);
}

/* AUTO runs one of the two solvers, so its time is that one's. */
static double loss_of_auto(settings s)
{
    const contender automatic = library("", s);
    const bool direct = sgnb_stepper_solver(automatic.data) == SGNB_SOLVER_CHOLMOD;
    const sgnb_solver_kind other = direct ? SGNB_SOLVER_CHEBYSHEV : SGNB_SOLVER_CHOLMOD;
    const contender field[] = {automatic, library("", with_solver(s, other))};
    double ns[COUNT(field)];
    race(field, COUNT(field), ns);
    printf("    tau/h = %-6g CHOLMOD %8.2f ns%s   Chebyshev %8.2f ns%s\n", s.courant, ns[!direct],
           direct ? " *" : "  ", ns[direct], direct ? "" : " *");
    return ns[0] / fmin(ns[0], ns[1]);
}

static void bench_auto(void)
{
    static const double courants[] = {0.01, 0.3, 1, 3, 10, 30, 100};
    static const char *const names[] = {"CC, 512^2", "SBP4, 128^2", "CC, a line of 4096"};
    const settings grids[] = {with_cells(standard, 512),
                              with_scheme(with_cells(standard, 128), SGNB_SBP4),
                              with_dim(with_cells(standard, 4096), 1)};
    for (int i = 0; i < COUNT(grids); i++) {
        double worst = 1;
        for (int k = 0; k < COUNT(courants); k++)
            worst = fmax(worst, loss_of_auto(with_courant(grids[i], courants[k])));
        print_at_most(names[i], worst, 1.25);
    }
}

static const struct {
    const char *name, *title;
    void (*run)(void);
} sections[] = {
    {"memory", "peak bytes per point", bench_memory},
    {"step", "a step against the baselines", bench_step},
    {"cholmod", "the tuned path against CHOLMOD", bench_cholmod},
    {"sizes", "other grids", bench_sizes},
    {"threads", "two threads against one", bench_threads},
    {"kernels", "each instruction set", bench_kernels},
    {"auto", "the worst of AUTO (*) against the better solver", bench_auto},
    {"accuracy", "time to the paper's best accuracy, set-up included", bench_accuracy},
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
    puts("Times are per point and step. Unless a row says otherwise:\n"
         "the ring, CC, SAV_SYMMETRIC, 1024^2, tau/h = 0.04, one thread.");
    for (int i = 0; i < COUNT(sections); i++) {
        if (argc == 1 || is_named(sections[i].name, argc - 1, argv + 1)) {
            printf("\n%s: %s\n", sections[i].name, sections[i].title);
            sections[i].run();
        }
    }
    return EXIT_SUCCESS;
}
