#include "race.h"

#include <math.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>

enum {
    TURNS = 7,
    MAX_CONTENDERS = 16
};
#define TURN_SECONDS 0.05

double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double seconds_per_step(const contender *c, int64_t steps)
{
    const double start = seconds();
    c->step(c->data, steps);
    return (seconds() - start) / (double)steps;
}

/* The first steps touch new memory and have no history. Timing them would make the turns too short
 * for a method that takes several steps in a sweep. */
static int64_t steps_per_turn(const contender *c)
{
    int64_t steps = 2;
    c->step(c->data, 2 * steps);
    double each = seconds_per_step(c, steps);
    while (each * (double)steps < TURN_SECONDS / 2) {
        steps *= 2;
        each = seconds_per_step(c, steps);
    }
    return (int64_t)ceil(TURN_SECONDS / each);
}

void race(const contender *contenders, int count, double *nanoseconds)
{
    int64_t steps[MAX_CONTENDERS];
    for (int i = 0; i < count; i++) {
        steps[i] = steps_per_turn(&contenders[i]);
        nanoseconds[i] = HUGE_VAL;
    }
    for (int turn = 0; turn < TURNS; turn++) {
        for (int i = 0; i < count; i++) {
            const contender *const c = &contenders[i];
            nanoseconds[i] = fmin(nanoseconds[i], 1e9 * seconds_per_step(c, steps[i]) / c->points);
        }
    }
    for (int i = 0; i < count; i++)
        contenders[i].close(contenders[i].data);
}

void race_aloud(const contender *contenders, int count)
{
    double ns[MAX_CONTENDERS] = {0};
    race(contenders, count, ns);
    for (int i = 0; i < count; i++)
        printf("  %-62s %9.2f ns %8.2f\n", contenders[i].name, ns[i], ns[i] / ns[0]);
}

void print_row(const char *measure, double value, const char *unit)
{
    printf("  %-62s %9.*f %s\n", measure, value < 1000 ? 2 : 0, value, unit);
}

void *allocate(size_t bytes)
{
    const size_t huge_page = (size_t)2 << 20, unit = bytes < huge_page ? 64 : huge_page;
    const size_t rounded = (bytes + unit - 1) / unit * unit;
    void *const block = aligned_alloc(unit, rounded);
    if (!block) {
        perror("bench");
        exit(EXIT_FAILURE);
    }
#ifdef MADV_HUGEPAGE
    (void)madvise(block, rounded, MADV_HUGEPAGE);
#endif
    return memset(block, 0, bytes);
}

double peak_memory(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (double)usage.ru_maxrss;
}
