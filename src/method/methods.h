/* The list of methods. */
#ifndef SGNB_METHOD_METHODS_H
#define SGNB_METHOD_METHODS_H

#include "method/method.h"

#define SGNB_EACH_METHOD(DO)                                                                       \
    DO(SGNB_SAV, sgnb_sav)                                                                         \
    DO(SGNB_SAV_SYMMETRIC, sgnb_sav_symmetric)                                                     \
    DO(SGNB_MIDPOINT, sgnb_midpoint)                                                               \
    DO(SGNB_AVF, sgnb_avf)                                                                         \
    DO(SGNB_EXPLICIT, sgnb_explicit)                                                               \
    DO(SGNB_RUNGE_KUTTA, sgnb_runge_kutta)

#define SGNB_DECLARE_METHOD(enumerator, table) extern const sgnb_method_table table;
SGNB_EACH_METHOD(SGNB_DECLARE_METHOD)

/* NULL if there is no such method. */
const sgnb_method_table *sgnb_method_of(int64_t method);

sgnb_status sgnb_method_check_order(const sgnb_method_table *method, int order);

sgnb_status sgnb_method_check_noise(const sgnb_method_table *method, int order,
                                    const sgnb_terms *terms);

/* The memory as a checkpoint holds it, also for a method that has none. */
sgnb_memory sgnb_method_stored_memory(const sgnb_method_table *method, sgnb_memory memory);

#endif
