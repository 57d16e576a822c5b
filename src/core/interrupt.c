#include "core/interrupt.h"

#include "core/error.h"

static _Thread_local const atomic_int *watched;

void sgnb_interrupt_by(const atomic_int *flag)
{
    watched = flag;
}

sgnb_status sgnb_check_interrupt(void)
{
    return watched && *watched ? SGNB_FAIL(SGNB_ERR_STATE, "the call was interrupted") : SGNB_OK;
}
