/* The part of the check that asks whether the step suits the functions of the time. */
#ifndef SGNB_STEPPER_COURSES_H
#define SGNB_STEPPER_COURSES_H

#include "method/run.h"

/* Collective. `now` has the present factors, `most` is the angle that a step may span, and
 * `most_turn` is how far it may move a wall, in V's scale. */
sgnb_status sgnb_check_courses(const sgnb_run *run, const sgnb_terms *terms,
                               const sgnb_factors *now, double most, double most_turn);

#endif
