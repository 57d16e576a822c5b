/** @file
 *  @brief Time steppers, their measures and checkpoints. */
#ifndef SGNB_STEPPER_H
#define SGNB_STEPPER_H

#include "model.h"
#include "solver.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup stepper Stepper
 *  Advances u and v = u_t under a model.
 *
 *  A setter checks its own arguments and sgnb_stepper_prepare() checks their combination, so
 *  setters may come in any order. For one build and instruction set, results are the same bit for
 *  bit whatever the thread count, however the steps are split among calls, and whatever is read in
 *  between. One thread at a time may use a stepper, even to read it.
 *  @{ */

/** An opaque stepper with its state. */
typedef struct sgnb_stepper sgnb_stepper;

/** The method in time. sgnb_stepper_create_auto() chooses among them. */
typedef enum {
    SGNB_SAV = 0,           /**< The paper's linearly implicit scheme; keeps a modified energy. */
    SGNB_SAV_SYMMETRIC = 1, /**< Its time-reversible variant. */
    SGNB_MIDPOINT = 2,      /**< Implicit midpoint, the paper's SIM; symplectic. */
    SGNB_AVF = 3,           /**< Averaged vector field; keeps the true energy. */
    SGNB_EXPLICIT = 4,      /**< Störmer–Verlet, or Blanes–Moan above order 2; symplectic. */
    SGNB_RUNGE_KUTTA = 5    /**< Explicit, of order 4, for β and loads; takes no noise. */
} sgnb_method;

/** What sgnb_stepper_measure() can report. */
typedef enum {
    SGNB_TRUE_ENERGY = 0,     /**< E, as #SGNB_ENERGY_TOTAL. */
    SGNB_MODIFIED_ENERGY = 1, /**< E with (φ, V(u)) replaced by R² − C; E itself outside SAV. */
    SGNB_MEAN_PHASE = 2,      /**< (u, 1) / (1, 1). Its rate of change is the mean voltage. */
    SGNB_SUPERCURRENT = 3,    /**< The total (φ, V′(u)). */
    SGNB_WORK = 4,            /**< Energy put in by drives and changes since the state was set. */
    SGNB_DISSIPATION = 5,     /**< Energy lost to α, β and c since the state was set. */
    SGNB_SAV_DRIFT = 6 /**< R / √((φ, V(u)) + C) − 1, which should stay small; else 0. */
} sgnb_quantity;

/** What sgnb_stepper_count() can report. */
typedef enum {
    SGNB_COUNT_STEPS = 0,          /**< Steps since the state was set. */
    SGNB_COUNT_FACTORIZATIONS = 1, /**< CHOLMOD factorizations since the stepper was created. */
    SGNB_COUNT_SOLVES = 2,         /**< Solves in those steps. SAV's pair of columns is one. */
    SGNB_COUNT_ITERATIONS = 3      /**< Nonlinear iterations of MIDPOINT or AVF in those steps. */
} sgnb_counter;

/** Creates a stepper with the step `tau` > 0 and no state. Its order is 2, or 4 for
 *  #SGNB_RUNGE_KUTTA. */
sgnb_status sgnb_stepper_create(const sgnb_model *model, sgnb_method method, double tau,
                                sgnb_stepper **stepper);

/** Creates a stepper that suits a run of `duration` > 0 from `u` and `v` at time `t`, and sets that
 *  state. It takes the method and the order that are soonest, and an accurate τ that divides
 *  `duration`.
 *
 *  The choice is for the model as it is now, so set the largest bias of a sweep first. It
 *  samples the model's functions of the time over the run. It does not depend on the threads, the
 *  ranks or the processor. */
sgnb_status sgnb_stepper_create_auto(const sgnb_model *model, double t, const double *u,
                                     const double *v, double duration, sgnb_stepper **stepper);

/** Makes that choice for a caller who has made part of it. It fills in a `method` that is −1, an
 *  `order` that is 0 and a `tau` that is 0, and keeps the others. This τ need not divide the
 *  duration.
 *
 *  A `duration` of infinity is a run with no end in sight. That gets #SGNB_EXPLICIT where it
 *  serves, and otherwise #SGNB_SAV_SYMMETRIC, since neither drains energy. A `precise` run, which
 *  is to be refined until it has many digits, gets a higher order. Otherwise a given method and τ
 *  get the order of sgnb_stepper_create(). */
sgnb_status sgnb_stepper_choose(const sgnb_model *model, double t, const double *u, const double *v,
                                double duration, bool precise, int *method, int *order,
                                double *tau);

/** Chooses the solver; the default is #SGNB_SOLVER_AUTO. An explicit method uses none. */
sgnb_status sgnb_stepper_set_solver(sgnb_stepper *stepper, sgnb_solver_kind kind);

/** Sets the most threads to use, up to 1024. The default, 0, is OpenMP's choice.
 *  A grid too small to gain from them uses fewer. */
sgnb_status sgnb_stepper_set_threads(sgnb_stepper *stepper, int threads);

/** Sets the order in time to 2, 4 or 6. #SGNB_SAV is not symmetric, and has only order 2.
 *  #SGNB_RUNGE_KUTTA has only order 4. */
sgnb_status sgnb_stepper_set_order(sgnb_stepper *stepper, int order);

/** Changes the step, keeping the state and the time. */
sgnb_status sgnb_stepper_set_tau(sgnb_stepper *stepper, double tau);

/** Sets C ≥ 0 in SAV's R = √((φ, V(u)) + C). The other methods ignore it.
 *
 *  Zero gives the paper's scheme, which fails near the vacuum. The default is
 *  (|φ| + 2 max(−φ, 0), 1), or the domain's area if φ ≡ 0. It is 10⁶ times that once the model has
 *  any damping or drive, and larger still for any V but 1 − cos u. A change of C does no work. */
sgnb_status sgnb_stepper_set_sav_shift(sgnb_stepper *stepper, double shift);

/** Starts a run from `u` and `v` at time `t`. A NULL `v` means at rest.
 *  |u| may be up to 10¹⁵, past which a double holds no digit of the phase, and |v| up to 10⁵⁰. */
sgnb_status sgnb_stepper_set_state(sgnb_stepper *stepper, double t, const double *u,
                                   const double *v);

/** Replaces v, keeping u and SAV's R; NULL means at rest. The jump in energy counts as work. */
sgnb_status sgnb_stepper_set_velocity(sgnb_stepper *stepper, const double *v);

/** Checks the settings together, allocates and factors. The next step calls it if need be.
 *  From then until a setting or the model changes, steps and measures allocate nothing. */
sgnb_status sgnb_stepper_prepare(sgnb_stepper *stepper);

/** Takes `steps` ≥ 0 steps. On failure the stepper stays at its last good step. */
sgnb_status sgnb_stepper_step(sgnb_stepper *stepper, int64_t steps);

/** Steps to time `t`, which must be a whole number of steps ahead, up to rounding.
 *  Otherwise the error names the nearest such times. */
sgnb_status sgnb_stepper_advance_to(sgnb_stepper *stepper, double t);

/** Copies out the state. Either field may be NULL. */
sgnb_status sgnb_stepper_get_state(const sgnb_stepper *stepper, double *u, double *v);

/** The time t₀ + nτ, or NaN before the state is set. */
double sgnb_stepper_time(const sgnb_stepper *stepper);

/** The step τ, which a checkpoint may have replaced. */
double sgnb_stepper_tau(const sgnb_stepper *stepper);

/** The stepper's #sgnb_method. */
int sgnb_stepper_method(const sgnb_stepper *stepper);

/** The order in time, which a checkpoint may have replaced. */
int sgnb_stepper_order(const sgnb_stepper *stepper);

/** The #sgnb_solver_kind that the latest sgnb_stepper_prepare() chose.
 *  It is #SGNB_SOLVER_AUTO while there is no solver. */
int sgnb_stepper_solver(const sgnb_stepper *stepper);

/** Sets `tau` to the largest stable step of an explicit method at this order on this model, or to
 *  infinity for an implicit method. Factors of the time are taken as they are now. On a shape,
 * #SGNB_EXPLICIT may take a step above about 0.94 of it as two halves, which cost twice as much. */
sgnb_status sgnb_stepper_stability_limit(const sgnb_stepper *stepper, double *tau);

/** Sets `value` to a quantity of the present state, under the model as it is now. */
sgnb_status sgnb_stepper_measure(const sgnb_stepper *stepper, sgnb_quantity quantity,
                                 double *value);

/** Tells whether the present state should be trusted. It changes nothing.
 *
 *  If not, it returns #SGNB_ERR_UNRESOLVED, and sgnb_last_error() gives the cause, the place and
 *  the cure. It costs as much as a few steps, so call it now and then, and at the end of a run. */
sgnb_status sgnb_stepper_check(const sgnb_stepper *stepper);

/** Sets `u` and `v` to the state at the point `x`, as sgnb_grid_interpolate() would, without
 *  copying the state. Either may be NULL. */
sgnb_status sgnb_stepper_probe(const sgnb_stepper *stepper, const double *x, double *u, double *v);

/** Takes `steps` steps, exactly as sgnb_stepper_step() would, and sets `voltage` to the mean rate
 *  of the mean phase over them.
 *
 *  A smooth window makes the mean of a periodic state converge faster than any power of the time.
 *  `error`, unless NULL, is an estimate from the two halves of the run. It is large for a
 *  transient or a chaotic state, and knows nothing of the errors of the grid and the step. */
sgnb_status sgnb_stepper_mean_voltage(sgnb_stepper *stepper, int64_t steps, double *voltage,
                                      double *error);

/** Steps until the mean voltage has settled to within `tolerance` > 0, or for `most_steps` ≥ 1.
 *
 *  Both are a success. `error`, unless NULL, is within `tolerance` only in the first case, and is
 *  infinite if the run was too short to tell. It covers the transient and the averaging, but
 *  not the grid and the step. The steps are exactly those of sgnb_stepper_step(). */
sgnb_status sgnb_stepper_steady_voltage(sgnb_stepper *stepper, double tolerance, int64_t most_steps,
                                        double *voltage, double *error);

/** Takes `steps[k]` ≥ 0 steps and keeps a frame, for each k below `frames`.
 *
 *  `u` and `v` each get that many fields, one after another. `budget` gets three numbers for each
 *  frame: #SGNB_TRUE_ENERGY, #SGNB_WORK and #SGNB_DISSIPATION. Any of those three may be NULL.
 *  After a failed step, the frames before it have been written. */
sgnb_status sgnb_stepper_take_frames(sgnb_stepper *stepper, int64_t frames, const int64_t *steps,
                                     double *u, double *v, double *budget);

/** Takes `every` ≥ 1 steps, `samples` times, and after each writes the state at `count` points.
 *
 *  `points` holds one coordinate for each axis, for one point after another. `u` and `v` each get
 *  `count` numbers for each sample, and either may be NULL. They are those of sgnb_stepper_probe(),
 *  and the steps are those of sgnb_stepper_step(), to the bit, but far sooner. After a failed step,
 *  the samples before it have been written. */
sgnb_status sgnb_stepper_record(sgnb_stepper *stepper, int64_t samples, int64_t every, int count,
                                const double *points, double *u, double *v);

/** Steps until a quantity has reached or passed `level`, from either side, or for `most_steps`.
 *
 *  `crossed`, unless NULL, tells which. A quantity that is at the level already takes no step. The
 *  steps are exactly those of sgnb_stepper_step(), with a measure after each. */
sgnb_status sgnb_stepper_step_until(sgnb_stepper *stepper, sgnb_quantity quantity, double level,
                                    int64_t most_steps, bool *crossed);

/** The value of a counter. */
int64_t sgnb_stepper_count(const sgnb_stepper *stepper, sgnb_counter counter);

/** Writes a checkpoint: all that the next step depends on, with τ, the order and the shift.
 *  It replaces `path` atomically, so a kill or a full disk leaves the previous file whole. */
sgnb_status sgnb_stepper_save(const sgnb_stepper *stepper, const char *path);

/** Resumes from a checkpoint, exact to the bit on the same solver and instruction set.
 *  The host rebuilds the model and a stepper of the same method, then loads it. */
sgnb_status sgnb_stepper_load(sgnb_stepper *stepper, const char *path);

/** The number of bytes in this stepper's checkpoint. It never changes. */
int64_t sgnb_stepper_checkpoint_size(const sgnb_stepper *stepper);

/** Like sgnb_stepper_save(), into the first sgnb_stepper_checkpoint_size() of `size` bytes.
 *  Under MPI a buffer holds only this rank's rows. */
sgnb_status sgnb_stepper_save_buffer(const sgnb_stepper *stepper, void *buffer, int64_t size);

/** Like sgnb_stepper_load(), from the start of `size` bytes. */
sgnb_status sgnb_stepper_load_buffer(sgnb_stepper *stepper, const void *buffer, int64_t size);

/** Gives up the caller's reference. */
void sgnb_stepper_destroy(sgnb_stepper *stepper);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
