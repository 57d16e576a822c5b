/* Lets Python end long work. The flag belongs to one thread, so a team of ranks cannot use it. */
#ifndef SGNB_CORE_INTERRUPT_H
#define SGNB_CORE_INTERRUPT_H

#include <sgnb/status.h>

#include <stdatomic.h>

/* From now on, this thread's long calls fail once another thread has set the flag. It may be NULL.
 * This is one of the private symbols that stepper/companion.h describes. */
void sgnb_interrupt_by(const atomic_int *flag);

/* SGNB_ERR_STATE if the flag is set. */
sgnb_status sgnb_check_interrupt(void);

#endif
