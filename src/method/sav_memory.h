/* What SAV remembers: its scalar R, the shift C that goes with it, and forecasts. */
#ifndef SGNB_METHOD_SAV_MEMORY_H
#define SGNB_METHOD_SAV_MEMORY_H

#include "method/composition.h"
#include "method/run.h"

/* The words of the memory, in the order in which a checkpoint holds them. */
enum {
    SGNB_SAV_R, /* R - √C */
    SGNB_SAV_SHIFT,
    SGNB_SAV_FORECASTS
};

/* The words from which one substep predicts its next ratio s, latest first. */
enum {
    SGNB_DRIFTS = 0, /* three values of s - 1 */
    SGNB_MISSES = 3, /* two errors of the forecast */
    SGNB_FORECAST_WORDS = 5
};

_Static_assert(SGNB_SAV_FORECASTS + SGNB_MAX_SUBSTEPS * SGNB_FORECAST_WORDS == SGNB_MEMORY_WORDS,
               "each substep has a forecast");

static inline double *sgnb_sav_forecast(sgnb_memory *memory, int substep)
{
    return memory->words + SGNB_SAV_FORECASTS + substep * SGNB_FORECAST_WORDS;
}

/* Whether a forecast has seen no step since it was last forgotten. */
static inline bool sgnb_sav_is_first(const double *forecast)
{
    return forecast[SGNB_MISSES] == 1 && forecast[SGNB_MISSES + 1] == 1;
}

/* Sets `root` = √(potential + C), and r = root - √C without the cancellation. */
sgnb_status sgnb_sav_root(double potential, double shift, double *root, double *r);

extern const sgnb_auxiliary sgnb_sav_auxiliary;

#endif
