/* Tests and assertions on top of CUnit. A program runs every TEST that is linked into it, and each
 * file is a suite: TEST(tables) in tests/method/paper.c is "method/paper/tables".
 * Only the main thread may make assertions. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <sgnb/status.h>

#include <math.h>
#include <stddef.h>

#define PI 3.14159265358979323846
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define TEST(name)                                                                                 \
    static void test_##name(void);                                                                 \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        register_test(__FILE__, #name, test_##name);                                               \
    }                                                                                              \
    static void test_##name(void)

void register_test(const char *file, const char *name, void (*body)(void));

/* Usage: program [-v] [-l] [WORD...]. Runs the tests whose full name holds one of the words, or
 * all. -v prints every measured value, and -l only lists. Returns the exit status. */
int run_tests(int argc, char **argv);

/* Names the row of a table in the messages of the checks that follow. */
__attribute__((format(printf, 1, 2))) void context(const char *format, ...);

/* Zeroed memory that lives until the test ends. */
void *scratch_bytes(size_t size);
double *scratch(int64_t count);
double *scratch_copy(const double *values, int64_t count);

/* A path in a private folder, whose files are removed when the test ends. */
const char *scratch_path(const char *name);
int64_t files_in_scratch(void);

/* Norms of a - b, which are NaN if any entry is. A NULL `b` is zero. */
double max_difference(const double *a, const double *b, int64_t count);
double rms_difference(const double *a, const double *b, int64_t count);

/* Whether the latest error message holds a number from `lower` to `upper`. */
bool error_names(double lower, double upper);

/* Each check returns whether it held. A NaN never passes. */
#define CHECK(condition) check_true(AT(#condition), (condition))
#define CHECK_EQUAL(value, expected) check_equal(AT(#value), (value), (expected))
#define CHECK_BELOW(value, bound) check_below(AT(#value), (value), (bound))
#define CHECK_NEAR(value, expected, tolerance)                                                     \
    check_near(AT(#value), (value), (expected), (tolerance))
#define CHECK_RELATIVE(value, expected, tolerance)                                                 \
    check_relative(AT(#value), (value), (expected), (tolerance))
#define CHECK_FIELD(values, expected, count, tolerance)                                            \
    check_field(AT(#values), (values), (expected), (count), (tolerance))
#define CHECK_SAME_BITS(values, expected, count)                                                   \
    check_same_bits(AT(#values), (values), (expected), (count))
#define CHECK_OK(call) check_status(AT(#call), (call), SGNB_OK, "")
/* The call fails with `status`, and its message holds `words`. */
#define CHECK_FAILS(call, status, words) check_status(AT(#call), (call), (status), (words))

/* These end the test if they fail. */
#define REQUIRE(condition) (CHECK(condition) ? (void)0 : abandon_test())
#define REQUIRE_OK(call) (CHECK_OK(call) ? (void)0 : abandon_test())

typedef struct {
    const char *file;
    int line;
    const char *text;
} check_site;

#define AT(text) ((check_site){__FILE__, __LINE__, (text)})

bool check_true(check_site at, bool condition);
bool check_equal(check_site at, int64_t value, int64_t expected);
bool check_below(check_site at, double value, double bound);
bool check_near(check_site at, double value, double expected, double tolerance);
bool check_relative(check_site at, double value, double expected, double tolerance);
bool check_field(check_site at, const double *values, const double *expected, int64_t count,
                 double tolerance);
bool check_same_bits(check_site at, const double *values, const double *expected, int64_t count);
bool check_status(check_site at, sgnb_status status, sgnb_status expected, const char *words);
_Noreturn void abandon_test(void);

/* For the runner. */
void check_set_verbose(bool verbose);
void release_scratch(void);

#endif
