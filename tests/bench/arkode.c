/* The first-order system (u, v)' = (v, Δu - sin u), in one serial vector. */
#include "baselines.h"

#include <arkode/arkode_erkstep.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t n;
    double h;
    SUNContext context;
    N_Vector y;
    void *memory;
} integrator;

static void check(int flag)
{
    if (flag < 0) {
        (void)fprintf(stderr, "bench: ARKODE failed with flag %d\n", flag);
        exit(EXIT_FAILURE);
    }
}

static int right_hand_side(double t, N_Vector y, N_Vector slope, void *data)
{
    const integrator *const it = data;
    const int64_t size = it->n * it->n;
    (void)t;
    memcpy(NV_DATA_S(slope), NV_DATA_S(y) + size, (size_t)size * sizeof(double));
    acceleration(it->n, it->h, NV_DATA_S(y), NV_DATA_S(slope) + size);
    return 0;
}

static void step(void *data, int64_t steps)
{
    const integrator *const it = data;
    double t = 0;
    for (; steps > 0; steps--)
        check(ERKStepEvolve(it->memory, 1e9, it->y, &t, ARK_ONE_STEP));
}

static void close_integrator(void *data)
{
    integrator *const it = data;
    ERKStepFree(&it->memory);
    N_VDestroy(it->y);
    SUNContext_Free(&it->context);
    free(it);
}

contender arkode(settings s)
{
    const int64_t size = s.cells * s.cells;
    integrator *const it = allocate(sizeof *it);
    it->n = s.cells;
    it->h = RING_WIDTH / (double)s.cells;
    check(SUNContext_Create(0, &it->context));
    it->y = N_VNew_Serial((sunindextype)(2 * size), it->context);
    check(it->y ? N_VEnableFusedOps_Serial(it->y, SUNTRUE) : -1);
    double *const u = ring_field(s);
    N_VConst(0, it->y);
    memcpy(N_VGetArrayPointer(it->y), u, (size_t)size * sizeof *u);
    free(u);
    it->memory = ERKStepCreate(right_hand_side, 0, it->y, it->context);
    check(ERKStepSetUserData(it->memory, it));
    check(ERKStepSetOrder(it->memory, 4));
    check(ERKStepSetFixedStep(it->memory, s.courant * it->h));
    return (contender){"ARKODE, explicit Runge-Kutta of order 4", (double)size, it, step,
                       close_integrator};
}
