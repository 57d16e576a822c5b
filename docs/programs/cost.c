/* The cost of SAV against the midpoint method as h shrinks, on the two line solitons of
 * two_lines.c up to t = 7.
 *
 * SAV takes one solve a step, of two columns, and midpoint one for each nonlinear iteration. Both
 * factor their matrix once. So midpoint should cost a small multiple of SAV at every h, and less
 * than the paper's factor of ten. The counters are checked; the times are only reported. */
#include "support/support.h"

/* Returns whether CHOLMOD factored once, and SAV solved once a step. */
static bool time_run(const options *o, const table *csv)
{
    const int64_t steps = steps_to_end(o);
    const double start = cpu_seconds();
    const simulation s = simulation_create(&two_lines, o);
    simulation_step(&s, steps);
    const double spent = cpu_seconds() - start;

    const sgnb_solver_kind solver = (sgnb_solver_kind)sgnb_stepper_solver(s.stepper);
    const int64_t solves = sgnb_stepper_count(s.stepper, SGNB_COUNT_SOLVES);
    const int64_t factorizations = sgnb_stepper_count(s.stepper, SGNB_COUNT_FACTORIZATIONS);
    simulation_destroy(&s);

    printf("%-8g %-6s %-9s %-9s %9.4f %12.2f %15lld\n", o->h, scheme_name(o->scheme),
           method_name(o->method), solver_name(solver), spent, (double)solves / (double)steps,
           (long long)factorizations);
    table_row(csv, "%.15g,%s,%s,%s,%.6g,%lld,%lld", o->h, scheme_name(o->scheme),
              method_name(o->method), solver_name(solver), spent, (long long)solves,
              (long long)factorizations);
    return factorizations == (solver == SGNB_SOLVER_CHOLMOD) &&
           (o->method != SGNB_SAV || solves == steps);
}

int main(int argc, char **argv)
{
    options o = {.order = 2,
                 .solver = SGNB_SOLVER_CHOLMOD,
                 .threads = 1,
                 .h = 0.5,
                 .tau = 0.01,
                 .end = 7,
                 .levels = 4};
    options_parse(&o, FLAGS_STEPS | FLAG_LEVELS,
                  "The time that SAV and midpoint take as h is halved, set-up included.", argc,
                  argv);
    steps_to_end(&o);

    const table csv =
        table_create(o.output, "cost.csv", "h,scheme,method,solver,seconds,solves,factorizations");
    printf("h        scheme method    solver      seconds  solves/step  factorizations\n");
    int wrong = 0;
    for (int level = 0; level < o.levels; level++) {
        for (int i = 0; i < 4; i++) {
            o.scheme = i % 2 ? SGNB_SBP2 : SGNB_CC;
            o.method = i < 2 ? SGNB_SAV : SGNB_MIDPOINT;
            wrong += !time_run(&o, &csv);
        }
        o.h /= 2;
    }
    table_close(&csv);
    expect_within("runs with unexpected counters", wrong, 0);
    return verdict();
}
