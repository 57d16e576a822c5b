/* Finds a method, and checks what is asked of it. */
#ifndef SGNB_METHOD_METHODS_H
#define SGNB_METHOD_METHODS_H

#include "method/method.h"

/* NULL if there is no such method. */
const sgnb_method_table *sgnb_method_of(int64_t method);

sgnb_status sgnb_method_check_order(const sgnb_method_table *method, int order);

sgnb_status sgnb_method_check_noise(const sgnb_method_table *method, int order,
                                    const sgnb_terms *terms);

/* The memory as a checkpoint holds it, also for a method that has none. */
sgnb_memory sgnb_method_stored_memory(const sgnb_method_table *method, sgnb_memory memory);

#endif
