#include "support.h"

#include <ctype.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const schemes[] = {"cc",   "sbp2",     "sbp4",     "sbp6",
                                      "sbp8", "sbp6-opt", "sbp8-opt", NULL};
static const char *const methods[] = {"sav",      "sav-symmetric", "midpoint", "avf",
                                      "explicit", "runge-kutta",   NULL};
static const char *const solvers[] = {"auto", "cholmod", "chebyshev", NULL};

/* A value goes to the member at `offset`: an int for a name or a count, and else a double. */
typedef struct {
    unsigned bit;
    const char *name, *help;
    const char *value; /* Its placeholder in --help, or NULL if the flag takes none. */
    size_t offset;
    const char *const *names;
    int least, most; /* Of a count. */
} flag;

#define AT(member) .offset = offsetof(options, member)
static const flag flags[] = {
    {FLAG_SCHEME, "--scheme", "cc, sbp2, sbp4, sbp6, sbp8, sbp6-opt or sbp8-opt", "NAME",
     AT(scheme), schemes},
    {FLAG_METHOD, "--method", "sav, sav-symmetric, midpoint, avf, explicit or runge-kutta", "NAME",
     AT(method), methods},
    {FLAG_ORDER, "--order", "2, 4 or 6", "N", AT(order), .least = 2, 6},
    {FLAG_SHIFT, "--shift", "a number from 0 up, or auto", "C", AT(shift)},
    {FLAG_SOLVER, "--solver", "auto, cholmod or chebyshev", "NAME", AT(solver), solvers},
    {FLAG_THREADS, "--threads", "a count up to 1024, or 0 for OpenMP's choice", "N", AT(threads),
     .most = 1024},
    {FLAG_H, "--h", "a positive grid spacing, such as 0.25 or 1/32", "X", AT(h)},
    {FLAG_TAU, "--tau", "a positive time step", "T", AT(tau)},
    {FLAG_END, "--end", "a positive end time", "T", AT(end)},
    {FLAG_EVERY, "--every", "a positive time between outputs", "T", AT(every)},
    {FLAG_LEVELS, "--levels", "a count of grids from 1 to 8, each twice as fine", "N", AT(levels),
     .least = 1, 8},
    {FLAG_POINTS, "--points", "a count of intervals in the sweep, from 2 to 10000", "N", AT(points),
     .least = 2, 10000},
    {FLAG_OUTPUT, "--output", "a folder for the results", "FOLDER", AT(output)},
    {FLAG_NO_PICTURES, "--no-pictures", .help = "write no PNG files"},
    {FLAG_NETCDF, "--netcdf", .help = "write snapshots.nc"},
    {FLAG_CHECKPOINT, "--checkpoint", .help = "save a checkpoint at each output"},
    {FLAG_RESUME, "--resume", .help = "go on from the folder's checkpoint, and keep saving it"},
    {0}};

const char *scheme_name(sgnb_scheme scheme)
{
    return schemes[scheme];
}

const char *method_name(sgnb_method method)
{
    return methods[method];
}

const char *solver_name(sgnb_solver_kind solver)
{
    return solvers[solver];
}

_Noreturn static void refuse(const flag *f, const char *text)
{
    fail(EXIT_USAGE, "%s is '%s', but must be %s", f->name, text, f->help);
}

static int folded(char letter)
{
    return letter == '_' || letter == ' ' ? '-' : tolower((unsigned char)letter);
}

/* What follows `word` at the start of `text`, or NULL. Neither case counts, nor "_" for "-". */
static const char *after(const char *text, const char *word)
{
    for (; *word; text++, word++)
        if (folded(*text) != *word)
            return NULL;
    return text;
}

static const char *without(const char *text, const char *prefix)
{
    const char *const rest = after(text, prefix);
    return rest ? rest : text;
}

/* The library's spellings serve too: SGNB_SAV_SYMMETRIC, SGNB_SOLVER_AUTO. */
static bool spells(const char *text, const char *name)
{
    const char *const rest = after(without(without(text, "sgnb-"), "solver-"), name);
    return rest && *rest == '\0';
}

static int parse_name(const flag *f, const char *text)
{
    for (int i = 0; f->names[i]; i++)
        if (spells(text, f->names[i]))
            return i;
    refuse(f, text);
}

/* A decimal or a fraction. */
static double parse_number(const flag *f, const char *text)
{
    char *rest = NULL;
    double value = strtod(text, &rest);
    if (rest != text && *rest == '/')
        value /= strtod(rest + 1, &rest);
    const bool fits = f->most
                          ? value >= f->least && value <= f->most &&
                                fmod(value, f->bit == FLAG_ORDER ? 2 : 1) == 0
                          : isfinite(value) && (value > 0 || (value == 0 && f->bit == FLAG_SHIFT));
    if (rest == text || *rest != '\0' || !fits)
        refuse(f, text);
    return value;
}

static void set_value(options *o, const flag *f, const char *text)
{
    static path output;
    void *const member = (char *)o + f->offset;
    if (*text == '\0')
        refuse(f, text);
    if (f->bit == FLAG_OUTPUT) {
        output = path_from_user(text);
        o->output = output.text;
    } else if (f->names || f->most) {
        *(int *)member = f->names ? parse_name(f, text) : (int)parse_number(f, text);
    } else {
        *(double *)member =
            f->bit == FLAG_SHIFT && spells(text, "auto") ? SHIFT_AUTO : parse_number(f, text);
    }
}

static void print_default(const options *o, const flag *f)
{
    const void *const member = (const char *)o + f->offset;
    if (f->names || f->bit == FLAG_OUTPUT)
        printf(" [%s]", f->names ? f->names[*(const int *)member] : o->output);
    else if (f->bit == FLAG_SHIFT && o->shift == SHIFT_AUTO)
        printf(" [auto]");
    else if (f->value)
        printf(" [%g]", f->most ? *(const int *)member : *(const double *)member);
}

_Noreturn static void help(const options *o, unsigned accepted, const char *summary)
{
    printf("Usage: %s [flags]\n%s\n\nFlags [defaults]:\n", o->program, summary);
    for (const flag *f = flags; f->name; f++) {
        if (!(f->bit & accepted))
            continue;
        printf("  %s %-*s%s", f->name, 17 - (int)strlen(f->name), f->value ? f->value : "",
               f->help);
        print_default(o, f);
        putchar('\n');
    }
    exit(EXIT_SUCCESS);
}

/* The flag that `argument` names, as "--name" or "--name=value". */
static const flag *find_flag(const char *argument, unsigned accepted)
{
    for (const flag *f = flags; f->name && strncmp(argument, "--", 2) == 0; f++) {
        const char *const rest = after(argument, f->name);
        if (rest && (*rest == '=' || *rest == '\0') && (f->bit & accepted))
            return f;
    }
    fail(EXIT_USAGE,
         "'%s' is not a flag of this program; flags start with --, and --help lists them",
         argument);
}

/* "-h" with a value was meant as the spacing. `argv` ends in NULL. */
static bool asks_for_help(char *const *argv)
{
    if (strcmp(argv[0], "-h") == 0)
        return !argv[1] || strncmp(argv[1], "--", 2) == 0;
    return strcmp(argv[0], "--help") == 0;
}

void options_parse(options *o, unsigned accepted, const char *summary, int argc, char **argv)
{
    static char default_output[256];
    const char *slash = strrchr(argv[0], '/');
    o->program = slash ? slash + 1 : argv[0];
    (void)snprintf(default_output, sizeof default_output, "build/output/%s", o->program);
    o->output = default_output;

    /* A script with Windows' line ends leaves a carriage return on its last word. */
    if (argc > 1 && strcmp(argv[argc - 1], "\r") == 0)
        argv[--argc] = NULL;
    argv[argc - 1][strcspn(argv[argc - 1], "\r")] = '\0';

    accepted |= FLAGS_COMMON;
    for (int i = 1; i < argc; i++)
        if (asks_for_help(argv + i))
            help(o, accepted, summary);

    for (int i = 1; i < argc; i++) {
        const flag *f = find_flag(argv[i], accepted);
        const char *equals = strchr(argv[i], '=');
        o->given |= f->bit;
        if (equals && !f->value)
            fail(EXIT_USAGE, "%s takes no value", f->name);
        if (!f->value)
            continue;
        if (!equals && (++i == argc || strncmp(argv[i], "--", 2) == 0))
            fail(EXIT_USAGE, "%s needs a value: %s", f->name, f->help);
        set_value(o, f, equals ? equals + 1 : argv[i]);
    }
    if (o->method == SGNB_RUNGE_KUTTA && !(o->given & FLAG_ORDER))
        o->order = 4;
}
