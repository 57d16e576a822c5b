#include "support.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define COMMAND_FILE "command.txt"

typedef struct {
    char text[256];
} command;

/* The program, and the flags that a resumed run must share with the first. */
static command describe(const options *o)
{
    char shift[32] = "auto";
    if (o->shift != SHIFT_AUTO)
        (void)snprintf(shift, sizeof shift, "%.15g", o->shift);
    command c;
    (void)snprintf(c.text, sizeof c.text,
                   "%s --scheme %s --method %s --order %d --shift %s --h %.15g --tau %.15g "
                   "--every %.15g%s",
                   o->program, scheme_name(o->scheme), method_name(o->method), o->order, shift,
                   o->h, o->tau, o->every, o->given & FLAG_NETCDF ? " --netcdf" : "");
    return c;
}

path folder_picture(const options *o, const char *kind, int64_t number)
{
    char name[64];
    (void)snprintf(name, sizeof name, "%s_%04lld.png", kind, (long long)number);
    return path_in(o->output, name);
}

static bool is_output(const char *name)
{
    static const char *const patterns[] = {SNAPSHOT_FILE, "frame_[0-9][0-9][0-9]*[0-9].png",
                                           "spacetime_[0-9][0-9][0-9]*[0-9].png"};
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
        if (fnmatch(patterns[i], name, 0) == 0)
            return true;
    return false;
}

void folder_start_run(const options *o)
{
    make_folder(o->output);
    DIR *folder = opendir(o->output);
    if (!folder)
        fail(EXIT_FAILURE, "cannot open the folder '%s': %s", o->output, strerror(errno));
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        const path file = path_in(o->output, entry->d_name);
        if (is_output(entry->d_name) && unlink(file.text) != 0)
            fail(EXIT_FAILURE, "cannot remove '%s': %s", file.text, strerror(errno));
    }
    closedir(folder);

    const table note = table_create(o->output, COMMAND_FILE, describe(o).text);
    (void)fclose(note.file);
}

static bool has_checkpoint(const options *o)
{
    return access(path_in(o->output, CHECKPOINT_FILE).text, F_OK) == 0;
}

void folder_require_no_checkpoint(const options *o)
{
    if (has_checkpoint(o))
        fail(EXIT_USAGE, "'%s' holds a checkpoint; add --resume, or remove its %s to start again",
             o->output, CHECKPOINT_FILE);
}

void folder_require_same_run(const options *o)
{
    if (!has_checkpoint(o))
        fail(EXIT_USAGE, "--resume finds no checkpoint in '%s'; run with --checkpoint first",
             o->output);

    const path where = path_in(o->output, COMMAND_FILE);
    command first;
    FILE *note = fopen(where.text, "r");
    if (!note || !fgets(first.text, sizeof first.text, note))
        fail(EXIT_FAILURE, "cannot read the flags of the first run from '%s'", where.text);
    (void)fclose(note);
    const char *flags = trimmed(first.text);
    if (strcmp(flags, describe(o).text) != 0)
        fail(EXIT_USAGE, "--resume needs the flags of the first run, which was\n  %s", flags);
}
