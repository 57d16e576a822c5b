#include "options.h"

#include "files.h"
#include "report.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const schemes[] = {"cc",   "sbp2",     "sbp4",     "sbp6",
                                      "sbp8", "sbp6-opt", "sbp8-opt", NULL};
static const char *const methods[] = {"sav",      "sav-symmetric", "midpoint", "avf",
                                      "explicit", "runge-kutta",   NULL};
static const char *const solvers[] = {"auto", "cholmod", "chebyshev", NULL};
static const char *const orders[] = {"2", "4", "6", NULL};

typedef struct {
    unsigned bit;
    const char *name;
    const char *value; /* Its placeholder in --help, or NULL if the flag takes none. */
    const char *help;
} flag;

static const flag flags[] = {
    {FLAG_SCHEME, "--scheme", "NAME", "cc, sbp2, sbp4, sbp6, sbp8, sbp6-opt or sbp8-opt"},
    {FLAG_METHOD, "--method", "NAME", "sav, sav-symmetric, midpoint, avf, explicit or runge-kutta"},
    {FLAG_ORDER, "--order", "N", "2, 4 or 6"},
    {FLAG_SHIFT, "--shift", "C", "a number from 0 up, or auto"},
    {FLAG_SOLVER, "--solver", "NAME", "auto, cholmod or chebyshev"},
    {FLAG_THREADS, "--threads", "N", "a count up to 1024, or 0 for OpenMP's choice"},
    {FLAG_H, "--h", "X", "a positive grid spacing, such as 0.25 or 1/32"},
    {FLAG_TAU, "--tau", "T", "a positive time step"},
    {FLAG_END, "--end", "T", "a positive end time"},
    {FLAG_EVERY, "--every", "T", "a positive time between outputs"},
    {FLAG_LEVELS, "--levels", "N", "a count of grids from 1 to 8, each twice as fine"},
    {FLAG_POINTS, "--points", "N", "a count of intervals in the sweep, from 2 to 10000"},
    {FLAG_OUTPUT, "--output", "FOLDER", "a folder for the results"},
    {FLAG_NO_PICTURES, "--no-pictures", NULL, "write no PNG files"},
    {FLAG_NETCDF, "--netcdf", NULL, "write snapshots.nc"},
    {FLAG_CHECKPOINT, "--checkpoint", NULL, "save a checkpoint at each output"},
    {FLAG_RESUME, "--resume", NULL, "go on from the folder's checkpoint, and keep saving it"},
    {0, NULL, NULL, NULL}};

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

static int parse_name(const flag *f, const char *text, const char *const *names)
{
    for (int i = 0; names[i]; i++)
        if (spells(text, names[i]))
            return i;
    refuse(f, text);
}

/* A finite decimal or fraction that is not negative. */
static double parse_number(const flag *f, const char *text)
{
    char *rest = NULL;
    double value = strtod(text, &rest);
    if (rest != text && *rest == '/')
        value /= strtod(rest + 1, &rest);
    if (rest == text || *rest != '\0' || !isfinite(value) || value < 0)
        refuse(f, text);
    return value;
}

static double parse_positive(const flag *f, const char *text)
{
    const double value = parse_number(f, text);
    if (value == 0)
        refuse(f, text);
    return value;
}

static int parse_count(const flag *f, const char *text, int least, int most)
{
    const double value = parse_number(f, text);
    if (value != floor(value) || value < least || value > most)
        refuse(f, text);
    return (int)value;
}

static void set_value(options *o, const flag *f, const char *text)
{
    static path output;
    switch (f->bit) {
    case FLAG_SCHEME:
        o->scheme = (sgnb_scheme)parse_name(f, text, schemes);
        break;
    case FLAG_METHOD:
        o->method = (sgnb_method)parse_name(f, text, methods);
        break;
    case FLAG_ORDER:
        o->order = 2 + 2 * parse_name(f, text, orders);
        break;
    case FLAG_SHIFT:
        o->shift = spells(text, "auto") ? SHIFT_AUTO : parse_number(f, text);
        break;
    case FLAG_SOLVER:
        o->solver = (sgnb_solver_kind)parse_name(f, text, solvers);
        break;
    case FLAG_THREADS:
        o->threads = parse_count(f, text, 0, 1024);
        break;
    case FLAG_H:
        o->h = parse_positive(f, text);
        break;
    case FLAG_TAU:
        o->tau = parse_positive(f, text);
        break;
    case FLAG_END:
        o->end = parse_positive(f, text);
        break;
    case FLAG_EVERY:
        o->every = parse_positive(f, text);
        break;
    case FLAG_LEVELS:
        o->levels = parse_count(f, text, 1, 8);
        break;
    case FLAG_POINTS:
        o->points = parse_count(f, text, 2, 10000);
        break;
    default:
        if (*text == '\0')
            refuse(f, text);
        output = path_from_user(text);
        o->output = output.text;
    }
}

static void print_default(const options *o, unsigned bit)
{
    const struct {
        unsigned bit;
        const char *word;
        double number;
    } values[] = {{FLAG_SCHEME, schemes[o->scheme], 0},
                  {FLAG_METHOD, methods[o->method], 0},
                  {FLAG_ORDER, NULL, o->order},
                  {FLAG_SHIFT, o->shift < 0 ? "auto" : NULL, o->shift},
                  {FLAG_SOLVER, solvers[o->solver], 0},
                  {FLAG_THREADS, NULL, o->threads},
                  {FLAG_H, NULL, o->h},
                  {FLAG_TAU, NULL, o->tau},
                  {FLAG_END, NULL, o->end},
                  {FLAG_EVERY, NULL, o->every},
                  {FLAG_LEVELS, NULL, o->levels},
                  {FLAG_POINTS, NULL, o->points},
                  {FLAG_OUTPUT, o->output, 0}};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        if (values[i].bit == bit && values[i].word)
            printf(" [%s]", values[i].word);
        else if (values[i].bit == bit)
            printf(" [%g]", values[i].number);
    }
}

_Noreturn static void help(const options *o, unsigned accepted, const char *summary)
{
    printf("Usage: %s [flags]\n%s\n\nFlags [defaults]:\n", o->program, summary);
    for (const flag *f = flags; f->name; f++) {
        if (!(f->bit & accepted))
            continue;
        printf("  %s %-*s%s", f->name, 17 - (int)strlen(f->name), f->value ? f->value : "",
               f->help);
        print_default(o, f->bit);
        putchar('\n');
    }
    exit(EXIT_SUCCESS);
}

/* The flag whose name starts `text`, in front of its value or the end. */
static const flag *flag_named(const char *text, const char *followers)
{
    for (const flag *f = flags; f->name; f++) {
        const char *const rest = after(text, f->name + 2);
        if (rest && strchr(followers, *rest))
            return f;
    }
    return NULL;
}

/* The flag that `argument` names, as "--name" or "--name=value". */
static const flag *find_flag(const char *argument, unsigned accepted)
{
    const flag *f = strncmp(argument, "--", 2) == 0 ? flag_named(argument + 2, "=") : NULL;
    if (f && (f->bit & accepted))
        return f;

    /* It may have one dash, none, a typesetter's, or its value joined on. */
    const char *letters = argument;
    while (*letters && !isalpha((unsigned char)*letters))
        letters++;
    f = flag_named(letters, "= .0123456789");
    if (f && (f->bit & accepted))
        fail(EXIT_USAGE, "'%s' is not a flag of this program; write %s%s%s", argument, f->name,
             f->value ? " " : "", f->value ? f->value : "");
    fail(EXIT_USAGE, "'%s' is not a flag of this program; --help lists them", argument);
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
