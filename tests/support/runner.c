/* Picks the tests that the command line names, and runs them under CUnit. */
#include "check.h"

#include <CUnit/Basic.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    char suite[64];
    const char *name;
    void (*body)(void);
} tests[1024];
static int test_count;

void register_test(const char *file, const char *name, void (*body)(void))
{
    if (test_count == COUNT(tests))
        abort();
    for (const char *found = strstr(file, "tests/"); found; found = strstr(file, "tests/"))
        file = found + strlen("tests/");
    (void)snprintf(tests[test_count].suite, sizeof tests[0].suite, "%.*s", (int)strcspn(file, "."),
                   file);
    tests[test_count].name = name;
    tests[test_count++].body = body;
}

static bool has_flag(int argc, char *const *argv, const char *flag)
{
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], flag) == 0)
            return true;
    return false;
}

static bool is_chosen(int argc, char *const *argv, const char *name)
{
    bool filtered = false;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "-v") == 0 || strcmp(argv[i], "-l") == 0)
            continue;
        if (strstr(name, argv[i]))
            return true;
        filtered = true;
    }
    return !filtered;
}

static void tear_down(void)
{
    release_scratch();
    context("%s", "");
}

int run_tests(int argc, char **argv)
{
    const bool list = has_flag(argc, argv, "-l");
    check_set_verbose(has_flag(argc, argv, "-v"));
    if (CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;
    CU_set_error_action(CUEA_ABORT);

    int chosen = 0;
    CU_pSuite suite = NULL;
    for (int i = 0; i < test_count; i++) {
        char name[256];
        (void)snprintf(name, sizeof name, "%.63s/%s", tests[i].suite, tests[i].name);
        if (!is_chosen(argc, argv, name))
            continue;
        if (list)
            puts(name);
        if (!suite || strcmp(suite->pName, tests[i].suite) != 0)
            suite =
                CU_add_suite_with_setup_and_teardown(tests[i].suite, NULL, NULL, NULL, tear_down);
        CU_add_test(suite, tests[i].name, tests[i].body);
        chosen++;
    }

    bool passed = chosen > 0;
    if (!passed) {
        (void)fprintf(stderr, "No test matches. Usage: %s [-v] [-l] [WORD...]\n", argv[0]);
    } else if (!list) {
        CU_basic_set_mode(CU_BRM_VERBOSE);
        passed = CU_basic_run_tests() == CUE_SUCCESS && CU_get_number_of_failure_records() == 0;
    }
    CU_cleanup_registry();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
