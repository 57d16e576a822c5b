/* Counts the allocations of the library, of CHOLMOD and of the tests, and makes them fail. */
#ifndef TESTS_SAFETY_ALLOCATOR_H
#define TESTS_SAFETY_ALLOCATOR_H

#include <stdint.h>

/* Lets `successes` more allocations succeed, and then fails `failures` in a row. */
void fail_allocations(int64_t successes, int64_t failures);

int64_t allocations_tried(void);
int64_t allocations_failed(void);
int64_t live_blocks(void);

#endif
