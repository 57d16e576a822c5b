/* The thread's error message, and the argument checks that set it. */
#ifndef SGNB_CORE_ERROR_H
#define SGNB_CORE_ERROR_H

#include "system/system.h"

#include <sgnb/status.h>

#include <stddef.h>

enum {
    SGNB_MESSAGE_SIZE = 768
};

/* Sets this thread's message. An argument may be the previous message. */
void sgnb_set_error(const char *format, ...) __attribute__((format(SGNB_PRINTF, 1, 2)));

/* Sets the message and yields `status`. A macro, so that static analysis sees the value. */
#define SGNB_FAIL(status, ...) (sgnb_set_error(__VA_ARGS__), (status))

/* Returns from the caller if `call` fails. */
#define SGNB_TRY(call)                                                                             \
    do {                                                                                           \
        const sgnb_status tried = (call);                                                          \
        if (tried != SGNB_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

/* Yields a status that names `pointer` if it is NULL. */
#define SGNB_NOT_NULL(pointer)                                                                     \
    ((pointer) ? SGNB_OK : SGNB_FAIL(SGNB_ERR_ARGUMENT, "%s must not be NULL", #pointer))

/* What every create does first: clears *handle if it can, and checks that it could. */
#define SGNB_CLEAR(handle) ((handle) ? (*(handle) = NULL, SGNB_OK) : SGNB_NOT_NULL(handle))

sgnb_status sgnb_check_finite(const char *name, double value);
sgnb_status sgnb_check_not_negative(const char *name, double value);
sgnb_status sgnb_check_positive(const char *name, double value);

/* Fails with SGNB_ERR_IO: "cannot <action> <path>: <what errno says>". */
sgnb_status sgnb_fail_io(const char *action, const char *path);

#endif
