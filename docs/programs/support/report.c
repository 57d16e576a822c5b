#include "support.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static bool checked, missed, warned;

void fail(int status, const char *format, ...)
{
    (void)fflush(stdout);
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "error: %s\n", message); /* in one piece, as ranks may fail together */
    exit(status);
}

void check(sgnb_status status)
{
    if (status != SGNB_OK)
        fail(EXIT_FAILURE, "%s (%s)", sgnb_last_error(), sgnb_status_name(status));
}

void pass_on_warning(const sgnb_stepper *stepper, bool loud)
{
    const sgnb_status status = warned ? SGNB_OK : sgnb_stepper_check(stepper);
    warned = warned || status == SGNB_ERR_UNRESOLVED;
    if (status != SGNB_ERR_UNRESOLVED) {
        check(status);
    } else if (loud) {
        (void)fflush(stdout);
        (void)fprintf(stderr, "warning: %s\n", sgnb_last_error());
    }
}

double *zeros(int64_t count)
{
    double *values = calloc((size_t)count, sizeof *values);
    if (!values)
        fail(EXIT_FAILURE, "no memory for %lld values", (long long)count);
    return values;
}

void expect_within(const char *what, double value, double bound)
{
    const bool met = fabs(value) <= bound;
    printf("%-4s %s: %.2g (at most %g)\n", met ? "ok" : "MISS", what, fabs(value), bound);
    checked = true;
    missed = missed || !met;
}

int verdict(void)
{
    if (!checked)
        puts("No check applies to these flags.");
    return missed ? EXIT_FAILURE : EXIT_SUCCESS;
}
