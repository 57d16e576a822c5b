#include "core/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[SGNB_MESSAGE_SIZE];

void sgnb_set_error(const char *format, ...)
{
    char text[SGNB_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(message, text, sizeof message);
}

const char *sgnb_last_error(void)
{
    return message;
}

const char *sgnb_status_name(sgnb_status status)
{
    static const char *const names[] = {
        [SGNB_OK] = "SGNB_OK",
        [SGNB_ERR_ARGUMENT] = "SGNB_ERR_ARGUMENT",
        [SGNB_ERR_STATE] = "SGNB_ERR_STATE",
        [SGNB_ERR_UNSUPPORTED] = "SGNB_ERR_UNSUPPORTED",
        [SGNB_ERR_MEMORY] = "SGNB_ERR_MEMORY",
        [SGNB_ERR_NO_CONVERGENCE] = "SGNB_ERR_NO_CONVERGENCE",
        [SGNB_ERR_NOT_FINITE] = "SGNB_ERR_NOT_FINITE",
        [SGNB_ERR_IO] = "SGNB_ERR_IO",
        [SGNB_ERR_FORMAT] = "SGNB_ERR_FORMAT",
        [SGNB_ERR_UNRESOLVED] = "SGNB_ERR_UNRESOLVED",
    };
    return (unsigned)status <= SGNB_ERR_UNRESOLVED ? names[status] : NULL;
}

sgnb_status sgnb_check_finite(const char *name, double value)
{
    if (!isfinite(value))
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "%s is %g; it must be finite", name, value);
    return SGNB_OK;
}

sgnb_status sgnb_check_not_negative(const char *name, double value)
{
    if (!isfinite(value) || value < 0)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "%s is %g; it must be finite, and zero or positive",
                         name, value);
    return SGNB_OK;
}

sgnb_status sgnb_check_positive(const char *name, double value)
{
    if (!isfinite(value) || value <= 0)
        return SGNB_FAIL(SGNB_ERR_ARGUMENT, "%s is %g; it must be finite and positive", name,
                         value);
    return SGNB_OK;
}

sgnb_status sgnb_fail_io(const char *action, const char *path)
{
    char reason[128] = "unknown error";
    sgnb_system_describe_error(reason, sizeof reason);
    return SGNB_FAIL(SGNB_ERR_IO, "cannot %s %.500s: %s", action, path, reason);
}
