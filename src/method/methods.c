#include "method/methods.h"

#include "method/sav_memory.h"

const sgnb_method_table *sgnb_method_of(int64_t method)
{
#define LIST(enumerator, table) [enumerator] = &(table),
    static const sgnb_method_table *const methods[] = {SGNB_EACH_METHOD(LIST)};
    return (uint64_t)method < sizeof methods / sizeof(void *) ? methods[method] : NULL;
}

sgnb_status sgnb_method_check_order(const sgnb_method_table *method, int order)
{
    if (order != 2 && order != 4 && order != 6)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "order is %d; it must be 2, 4 or 6", order);
    if (order < method->lowest_order || order > method->highest_order)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED, "order is %d, but SGNB_%s %s", order, method->name,
                         method->for_other_orders);
    return SGNB_OK;
}

sgnb_status sgnb_method_check_noise(const sgnb_method_table *method, int order,
                                    const sgnb_terms *terms)
{
    if (terms->temperature > 0 && method->lowest_order > 2)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                         "the temperature is %g, but SGNB_%s takes no noise; use SGNB_EXPLICIT or "
                         "SGNB_SAV_SYMMETRIC at order 2",
                         terms->temperature, method->name);
    if (terms->temperature > 0 && order > 2)
        return SGNB_FAIL(SGNB_ERR_UNSUPPORTED,
                         "order is %d, but noise needs order 2, because a higher order takes part "
                         "of each step backward",
                         order);
    return SGNB_OK;
}

/* The format has SAV's words, with blank forecasts where there are none. */
sgnb_memory sgnb_method_stored_memory(const sgnb_method_table *method, sgnb_memory memory)
{
    if (!method->auxiliary)
        sgnb_sav_auxiliary.forget(&memory);
    return memory;
}
