/* A run: what a method is given, and all that it carries from one step to the next. */
#ifndef SGNB_METHOD_RUN_H
#define SGNB_METHOD_RUN_H

#include "method/method.h"
#include "method/watch.h"
#include "model/force.h"
#include "model/integrals.h"
#include "solver/lifetime.h"
#include "solver/solver.h"

/* The numbers of a run. A failed step puts them back. */
typedef struct {
    double origin; /* the time is origin + taken τ */
    int64_t taken;
    int64_t steps, solves, iterations;
    sgnb_sum work, dissipation;
    /* The energy's coefficients as the latest step had them: see stepper/change.h. */
    uint64_t potential_key, boundary_key;
    double factor; /* on φ; a checkpoint has it only within the stored energy */
    sgnb_memory memory;
} sgnb_ledger;

#define SGNB_DEFAULT_SHIFT (-1.0)

typedef struct {
    double tau, shift;
    int order, threads;
    sgnb_solver_kind kind;
} sgnb_settings;

typedef enum {
    SGNB_EMPTY,   /* no state has been set */
    SGNB_SETTLED, /* u and v are the state */
    SGNB_BEHIND   /* they lack an update, which is left to the next sweep so that it reads them only
                     once */
} sgnb_phase;

struct sgnb_run {
    const sgnb_grid *grid;
    const sgnb_method_table *method;
    sgnb_settings settings;

    /* The state. */
    sgnb_phase phase;
    sgnb_ledger ledger;
    sgnb_field *u, *v;
    sgnb_field *history; /* the latest acceleration, for a method that keeps it */
    /* A step leaves its results here. While the run is behind, the update holds them. Otherwise
     * they are free: see sgnb_run_borrow. */
    sgnb_field *results[2];
    sgnb_update update;
    sgnb_lifetime lifetime; /* of an implicit method's matrices */

    /* The plan, which can always be rebuilt from the settings and the model. */
    sgnb_force force;
    sgnb_solver *solver;      /* NULL for an explicit method */
    void *plan;               /* the method's own part */
    sgnb_field *spare[2];     /* for a step of several sweeps, so that it can be undone */
    sgnb_workspace workspace; /* for every sweep outside the solver */

    const sgnb_watch *watch; /* NULL unless the next batch has points to read */
};

/* The time after so many more steps, and a fraction of the next. */
static inline double sgnb_run_time_at(const sgnb_run *run, int64_t steps, double fraction)
{
    return run->ledger.origin +
           ((double)(run->ledger.taken + steps) + fraction) * run->settings.tau;
}

static inline double sgnb_run_time(const sgnb_run *run, double steps)
{
    return sgnb_run_time_at(run, 0, steps);
}

static inline void sgnb_ledger_count_steps(sgnb_ledger *ledger, int64_t steps)
{
    ledger->taken += steps;
    ledger->steps += steps;
}

/* Whether nothing in it has overflowed. A run takes no other ledger, so what it saves loads. */
bool sgnb_ledger_is_sound(const sgnb_ledger *ledger, const sgnb_method_table *method);

/* Makes the results of so many steps the state. `sums` has a number that is finite only if they
 * are, and then a work and a dissipation for each of so many `entries`. `factor` is φ's as they
 * end. A failure changes nothing.
 */
sgnb_status sgnb_run_accept(sgnb_run *run, int steps, const double *sums, int entries,
                            double factor);

/* Takes a batch of steps, or else one: some of a failed batch's steps may have been good. */
static inline sgnb_status sgnb_run_batch(sgnb_run *run, sgnb_status (*take)(sgnb_run *, int),
                                         int steps)
{
    const sgnb_status status = take(run, steps);
    return status == SGNB_OK || steps == 1 ? status : take(run, 1);
}

static inline int sgnb_work_slot(int entry)
{
    return 1 + 2 * entry;
}

/* Collective. Allocates what a state needs, if it has not been already. */
sgnb_status sgnb_run_reserve(sgnb_run *run);

/* Collective. Gives the plan its spare fields, or takes them away. */
sgnb_status sgnb_run_keep_spares(sgnb_run *run, bool needed);

/* The update that is still to be applied, or NULL. The caller must hand it to its next sweep. */
const sgnb_update *sgnb_run_take_update(sgnb_run *run);

/* Collective. Brings u, v and the history up to date. No result depends on when that happens. */
void sgnb_run_settle(sgnb_run *run);

/* Collective. Settles the run, and lends its two fields for results until the next step. */
sgnb_field **sgnb_run_borrow(sgnb_run *run);

/* Makes those the state. */
static inline void sgnb_run_adopt_results(sgnb_run *run)
{
    sgnb_field_swap(&run->u, &run->results[0]);
    sgnb_field_swap(&run->v, &run->results[1]);
}

/* Collective. Makes the next step a first step, which knows nothing of those before it. */
void sgnb_run_forget(sgnb_run *run);

/* Collective. sgnb_integrate on the present state, with a factor on φ or with none. */
double sgnb_run_integrate_with(sgnb_run *run, const sgnb_terms *terms, double factor,
                               unsigned wanted);

static inline double sgnb_run_integrate(sgnb_run *run, const sgnb_terms *terms, unsigned wanted)
{
    return sgnb_run_integrate_with(run, terms, 1, wanted);
}

/* Collective. The factors of a set of terms at the present time. */
static inline sgnb_status sgnb_run_factors(const sgnb_run *run, const sgnb_terms *terms,
                                           unsigned wanted, sgnb_factors *factors)
{
    return sgnb_factors_at(terms, wanted, sgnb_run_time(run, 0), run->settings.tau, factors);
}

/* Collective. The energy that the method keeps, or nearly keeps, under the force's terms. */
double sgnb_run_invariant(sgnb_run *run);

/* Fails if τ is past this stability limit. */
sgnb_status sgnb_run_check_limit(const sgnb_run *run, double limit);

/* Fails with SGNB_ERR_NOT_FINITE for the step that is being taken. */
sgnb_status sgnb_run_fail_not_finite(const sgnb_run *run);

void sgnb_run_free(sgnb_run *run);

#endif
