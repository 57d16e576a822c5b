/* What a method provides. Each method's file ends with its table, which methods.h lists. */
#ifndef SGNB_METHOD_METHOD_H
#define SGNB_METHOD_METHOD_H

#include "model/pace.h"

#include <sgnb/stepper.h>

enum {
    SGNB_MEMORY_WORDS = 47
};

/* The numbers that a method keeps between steps. Only the method knows what they mean. */
typedef struct {
    double words[SGNB_MEMORY_WORDS];
} sgnb_memory;

typedef struct sgnb_run sgnb_run;

/* For a method whose memory holds a stand-in for the potential energy. */
typedef struct {
    /* The stand-in, and the constant in its definition. */
    double (*energy)(const sgnb_memory *memory);
    double (*shift)(const sgnb_memory *memory);
    /* The shift that the next step would take under these terms. */
    double (*next_shift)(const sgnb_run *run, const sgnb_terms *terms);
    /* Collective. Carries a copy of the run's memory over to these terms. */
    sgnb_status (*carry)(sgnb_run *run, const sgnb_terms *terms, bool new_potential,
                         sgnb_memory *memory);
    /* SGNB_SAV_DRIFT, given the true potential energy. */
    sgnb_status (*drift)(const sgnb_memory *memory, double potential, double *drift);
    /* Drops what it has learnt from earlier steps. */
    void (*forget)(sgnb_memory *memory);
    bool (*is_sound)(const sgnb_memory *memory);
} sgnb_auxiliary;

typedef struct sgnb_substep sgnb_substep;

typedef struct {
    const char *name;
    int lowest_order, highest_order;
    const char *for_other_orders;    /* why it has only one, and what to use */
    const char *steadier;            /* the method to use if this one's energy drifts */
    bool keeps_history;              /* the latest acceleration, as a third field of the state */
    bool integrates_walls;           /* whether it sums the power of walls that move: see fixed.h */
    const sgnb_auxiliary *auxiliary; /* NULL for a method with no memory */

    /* Collective. Checks the settings against the force, and completes the plan. */
    sgnb_status (*prepare)(sgnb_run *run);
    /* The bytes of its own part of the plan, and what frees all that this holds. */
    size_t plan_size;
    void (*release)(void *plan);
    /* Collective. Takes at least one and at most `steps` steps, or fails and takes none. */
    sgnb_status (*advance)(sgnb_run *run, int64_t steps);
    /* An implicit method's own part of those: see implicit.h. */
    sgnb_status (*accelerate)(sgnb_substep *substep);
    /* The largest stable step; NULL if the grid sets none. */
    double (*limit)(const sgnb_terms *terms, int order);
    /* Collective. The longest step that its own treatment of the losses leaves accurate. */
    double (*longest)(const sgnb_terms *terms, int order, const sgnb_pace *pace);
    /* Of a step, in steps of a plain leapfrog. It is the same on every machine. */
    double (*cost)(const sgnb_terms *terms, int order, double tau);
} sgnb_method_table;

#define SGNB_EACH_METHOD(DO)                                                                       \
    DO(SGNB_SAV, sgnb_sav)                                                                         \
    DO(SGNB_SAV_SYMMETRIC, sgnb_sav_symmetric)                                                     \
    DO(SGNB_MIDPOINT, sgnb_midpoint)                                                               \
    DO(SGNB_AVF, sgnb_avf)                                                                         \
    DO(SGNB_EXPLICIT, sgnb_explicit)                                                               \
    DO(SGNB_RUNGE_KUTTA, sgnb_runge_kutta)

#define SGNB_DECLARE_METHOD(enumerator, table) extern const sgnb_method_table table;
SGNB_EACH_METHOD(SGNB_DECLARE_METHOD)

#endif
