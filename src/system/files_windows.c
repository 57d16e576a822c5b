#include "system/files.h"

#ifdef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <windows.h>

enum {
    MAX_ATTEMPTS = 1000
};

typedef struct {
    wchar_t text[SGNB_PATH_SIZE + 64];
} wide_path;

/* A path is UTF-8 if it can be, as Python's is, and else in the program's code page. */
static wide_path widen(const char *path)
{
    wide_path wide = {{0}};
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide.text, SGNB_PATH_SIZE) &&
        !MultiByteToWideChar(CP_ACP, 0, path, -1, wide.text, SGNB_PATH_SIZE))
        wide.text[0] = 0;
    return wide;
}

static const char *fail(const char *verb, int cause)
{
    errno = cause;
    return verb;
}

static const char *check_writable(const char *path)
{
    const DWORD facts = GetFileAttributesW(widen(path).text);
    if (facts == INVALID_FILE_ATTRIBUTES)
        return NULL;
    if (facts & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_DEVICE))
        return fail("use", SGNB_NOT_REGULAR);
    return facts & FILE_ATTRIBUTE_READONLY ? fail("replace", SGNB_READ_ONLY) : NULL;
}

const char *sgnb_draft_open(sgnb_draft *draft, const char *path)
{
    *draft = (sgnb_draft){.file = -1};
    if (strlen(path) + 64 >= SGNB_PATH_SIZE)
        return fail("write", ENAMETOOLONG);
    const char *const failed = check_writable(path);
    if (failed)
        return failed;
    (void)snprintf(draft->target, sizeof draft->target, "%s", path);
    errno = EEXIST;
    for (int i = 0; draft->file < 0 && errno == EEXIST && i < MAX_ATTEMPTS; i++) {
        (void)snprintf(draft->name, sizeof draft->name, "%s.sgnb-%lu-%d.tmp", path,
                       GetCurrentProcessId(), i);
        draft->file =
            _wopen(widen(draft->name).text,
                   _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
    }
    return draft->file < 0 ? "write" : NULL;
}

const char *sgnb_draft_finish(const sgnb_draft *draft, bool whole)
{
    if (draft->file < 0)
        return NULL;
    const char *failed = whole && _commit(draft->file) != 0 ? "flush" : NULL;
    if (_close(draft->file) != 0 && !failed)
        failed = "close";
    if (whole && !failed &&
        !MoveFileExW(widen(draft->name).text, widen(draft->target).text,
                     MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
        failed = fail("replace", EACCES); /* as when another program has it open */
    const int cause = errno;
    if (failed || !whole)
        (void)_wunlink(widen(draft->name).text);
    return fail(failed, cause);
}

const char *sgnb_file_open(const char *path, int *file, int64_t *size)
{
    struct _stat64 facts;
    *file = -1;
    if (check_writable(path) && errno == SGNB_NOT_REGULAR)
        return "use";
    *file = _wopen(widen(path).text, _O_RDONLY | _O_BINARY | _O_NOINHERIT);
    if (*file < 0 || _fstat64(*file, &facts) != 0)
        return "open";
    *size = facts.st_size;
    return facts.st_mode & _S_IFREG ? NULL : fail("use", SGNB_NOT_REGULAR);
}

void sgnb_file_close(int file)
{
    (void)_close(file);
}

int64_t sgnb_file_move(int file, int64_t offset, void *bytes, size_t count, bool writing)
{
    const unsigned part = count < 1U << 30 ? (unsigned)count : 1U << 30;
    if (_lseeki64(file, offset, SEEK_SET) < 0)
        return -1;
    return writing ? _write(file, bytes, part) : _read(file, bytes, part);
}

#endif
