#include "check.h"

#include <CUnit/CUnit.h>

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char row[256];
static bool show_all;

void check_set_verbose(bool verbose)
{
    show_all = verbose;
}

void context(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(row, sizeof row, format, arguments);
    va_end(arguments);
}

/* Hands the outcome to CUnit. A `measured` value is worth showing even when it passes. */
__attribute__((format(printf, 4, 5))) static bool report(check_site at, bool held, bool measured,
                                                         const char *format, ...)
{
    const bool show = measured && show_all;
    char detail[768] = "", message[1536] = "";
    if (!held || show) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(detail, sizeof detail, format, arguments);
        va_end(arguments);
        (void)snprintf(message, sizeof message, "%s%s%s %s", row, *row ? ": " : "", at.text,
                       detail);
    }
    if (held && show)
        printf("\n    %s", message);
    CU_assertImplementation(held, (unsigned)at.line, message, at.file, "", CU_FALSE);
    return held;
}

void abandon_test(void)
{
    CU_assertImplementation(CU_FALSE, __LINE__, "the test cannot go on", __FILE__, "", CU_TRUE);
    abort();
}

bool check_true(check_site at, bool condition)
{
    return report(at, condition, false, "is false");
}

bool check_equal(check_site at, int64_t value, int64_t expected)
{
    return report(at, value == expected, false, "is %" PRId64 ", expected %" PRId64, value,
                  expected);
}

bool check_below(check_site at, double value, double bound)
{
    return report(at, value <= bound, true, "is %.4g, bound %.4g", value, bound);
}

bool check_near(check_site at, double value, double expected, double tolerance)
{
    const double error = fabs(value - expected);
    return report(at, error <= tolerance, true, "is %.15g, expected %.15g: off by %.2g, bound %.2g",
                  value, expected, error, tolerance);
}

bool check_relative(check_site at, double value, double expected, double tolerance)
{
    return check_near(at, value, expected, tolerance * fabs(expected));
}

/* The index of the largest |a - b|, or of the first NaN. */
static int64_t worst_point(const double *a, const double *b, int64_t count)
{
    int64_t worst = 0;
    double largest = 0;
    for (int64_t i = 0; i < count && !isnan(largest); i++) {
        const double error = fabs(a[i] - (b ? b[i] : 0));
        if (!(error <= largest)) {
            largest = error;
            worst = i;
        }
    }
    return worst;
}

double max_difference(const double *a, const double *b, int64_t count)
{
    const int64_t i = worst_point(a, b, count);
    return fabs(a[i] - (b ? b[i] : 0));
}

double rms_difference(const double *a, const double *b, int64_t count)
{
    double sum = 0;
    for (int64_t i = 0; i < count; i++) {
        const double error = a[i] - (b ? b[i] : 0);
        sum += error * error;
    }
    return sqrt(sum / (double)count);
}

bool check_field(check_site at, const double *values, const double *expected, int64_t count,
                 double tolerance)
{
    const int64_t i = worst_point(values, expected, count);
    const double wanted = expected ? expected[i] : 0, error = fabs(values[i] - wanted);
    return report(at, error <= tolerance, true,
                  "[%" PRId64 " of %" PRId64 "] is %.15g, expected %.15g: off by %.2g, bound %.2g",
                  i, count, values[i], wanted, error, tolerance);
}

static uint64_t bits(double value)
{
    uint64_t word = 0;
    memcpy(&word, &value, sizeof word);
    return word;
}

bool check_same_bits(check_site at, const double *values, const double *expected, int64_t count)
{
    int64_t i = 0;
    while (i < count - 1 && bits(values[i]) == bits(expected[i]))
        i++;
    return report(at, bits(values[i]) == bits(expected[i]), false,
                  "[%" PRId64 " of %" PRId64 "] is %.17g, expected %.17g", i, count, values[i],
                  expected[i]);
}

bool check_status(check_site at, sgnb_status status, sgnb_status expected, const char *words)
{
    const char *message = status == SGNB_OK ? "" : sgnb_last_error();
    return report(at, status == expected && strstr(message, words), false,
                  "gave %s \"%s\", expected %s \"%s\"", sgnb_status_name(status), message,
                  sgnb_status_name(expected), words);
}

bool error_names(double lower, double upper)
{
    for (const char *word = sgnb_last_error(); word; word = strchr(word + 1, ' ')) {
        char *end = NULL;
        const double number = strtod(word, &end);
        if (end != word && lower <= number && number <= upper)
            return true;
        if (!*word)
            break;
    }
    return false;
}
