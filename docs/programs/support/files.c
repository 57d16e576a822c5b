#include "support.h"

#include <errno.h>
#include <math.h>
#include <pwd.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

_Noreturn static void fail_on(const char *action, const path *where)
{
    fail(EXIT_FAILURE, "cannot %s '%s': %s", action, where->text, strerror(errno));
}

static path joined(const char *head, const char *separator, const char *tail)
{
    path p;
    if (snprintf(p.text, sizeof p.text, "%s%s%s", head, separator, tail) >= (int)sizeof p.text)
        fail(EXIT_USAGE, "--output is too long: a path has at most %zu bytes", sizeof p.text - 1);
    return p;
}

path path_in(const char *folder, const char *name)
{
    return joined(folder, "/", name);
}

path path_from_user(const char *text)
{
    const char *home = "", *rest = text;
    if (*text == '~') {
        char user[256];
        rest += strcspn(text, "/");
        (void)snprintf(user, sizeof user, "%.*s", (int)(rest - text - 1), text + 1);
        home = *user ? NULL : getenv("HOME");
        if (!home || *home == '\0') {
            const struct passwd *const account = *user ? getpwnam(user) : getpwuid(getuid());
            if (!account)
                fail(EXIT_USAGE, "'~%s' names no home folder; for a folder here, write ./%s", user,
                     text);
            home = account->pw_dir;
        }
    }
    return joined(home, "", rest);
}

void make_folder(const char *folder)
{
    path p = path_in(folder, "");
    for (char *slash = strchr(p.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(p.text, 0777) != 0 && errno != EEXIST)
            fail_on("create the folder", &p);
        *slash = '/';
    }
}

static table table_open(const char *folder, const char *name, const char *mode)
{
    table csv = {.where = path_in(folder, name)};
    csv.file = fopen(csv.where.text, mode);
    if (!csv.file)
        fail_on("open", &csv.where);
    return csv;
}

table table_create(const char *folder, const char *name, const char *header)
{
    make_folder(folder);
    const table csv = table_open(folder, name, "w");
    table_row(&csv, "%s", header);
    return csv;
}

const char *trimmed(char *line)
{
    static const char mark[] = "\xef\xbb\xbf";
    size_t length = strlen(line);
    while (length > 0 && strchr(" \t\r\n", line[length - 1]))
        line[--length] = '\0';
    return strncmp(line, mark, strlen(mark)) == 0 ? line + strlen(mark) : line;
}

table table_resume(const char *folder, const char *name, const char *header, double t)
{
    const table csv = table_open(folder, name, "r+");
    char line[256];
    if (!fgets(line, sizeof line, csv.file) || strcmp(trimmed(line), header) != 0)
        fail(EXIT_FAILURE, "'%s' has been saved in another format; it must start with %s",
             csv.where.text, header);
    while (fgets(line, sizeof line, csv.file)) {
        char *rest = NULL;
        const double row_time = strtod(line, &rest);
        if (rest == line || fabs(row_time - t) > 1e-14 * t || !strchr(rest, '\n'))
            continue;
        const long length = ftell(csv.file);
        if (fseek(csv.file, length, SEEK_SET) != 0 || ftruncate(fileno(csv.file), length) != 0)
            fail_on("shorten", &csv.where);
        return csv;
    }
    fail(EXIT_FAILURE, "'%s' has no whole line for the checkpoint's time, %g", csv.where.text, t);
}

void table_row(const table *csv, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int written = vfprintf(csv->file, format, arguments);
    va_end(arguments);
    if (written < 0 || fputc('\n', csv->file) == EOF || fflush(csv->file) != 0)
        fail_on("write", &csv->where);
}

void table_close(const table *csv)
{
    if (fclose(csv->file) != 0)
        fail_on("write", &csv->where);
    printf("\nTable:      %s\n", csv->where.text);
}
