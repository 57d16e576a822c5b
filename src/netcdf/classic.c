/* The grammar is that of the NetCDF Classic Format Specification, OGC 10-092r3, and of CDF-5. */
#include "netcdf/classic.h"

#include "netcdf/library.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Sizes are doubles here: exact for any real file, and safe from overflow in a damaged one. */
#define HUGE_SIZE 0x1p53

enum {
    DIMENSIONS = 10,
    VARIABLES = 11,
    ATTRIBUTES = 12
};

typedef struct {
    int fd, count_size, offset_size;
    double position;
    int error;    /* an errno */
    bool damaged; /* from then on every number reads as 0, which ends every loop */
} cursor;

/* Whether the next `size` bytes could be read. */
static bool take(cursor *at, unsigned char *bytes, int size)
{
    if (at->damaged || at->position > HUGE_SIZE)
        return false;
    for (ssize_t done = 0; done < size;) {
        const ssize_t step =
            pread(at->fd, bytes + done, (size_t)(size - done), (off_t)at->position + done);
        if (step > 0) {
            done += step;
        } else if (step == 0 || errno != EINTR) {
            at->error = step == 0 ? 0 : errno;
            return false;
        }
    }
    at->position += size;
    return true;
}

static double number(cursor *at, int size, double most)
{
    unsigned char bytes[8] = {0};
    const bool whole = take(at, bytes, size);
    double value = 0;
    for (int i = 0; i < size; i++)
        value = 256 * value + bytes[i];
    at->damaged = !whole || value > most;
    return at->damaged ? 0 : value;
}

static int64_t count(cursor *at, double most)
{
    return (int64_t)number(at, at->count_size, most);
}

static double padded(double size)
{
    return 4 * ceil(size / 4);
}

static void skip_name(cursor *at)
{
    const int64_t length = count(at, NC_MAX_NAME);
    at->position += padded((double)length);
}

static double type_size(cursor *at)
{
    static const int sizes[NC_UINT64 + 1] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    const int size = sizes[(int)number(at, 4, NC_UINT64)];
    at->damaged = size == 0;
    return size;
}

/* An empty list may have the tag 0. */
static int64_t list_length(cursor *at, int tag)
{
    const double found = number(at, 4, tag);
    at->damaged |= found != tag && found != 0;
    return count(at, found == 0 ? 0 : 1 << 24);
}

static void skip_attributes(cursor *at)
{
    for (int64_t left = list_length(at, ATTRIBUTES); left > 0 && !at->damaged; left--) {
        skip_name(at);
        const double size = type_size(at);
        const int64_t length = count(at, HUGE_SIZE);
        at->position += padded(size * (double)length);
    }
}

static int64_t capped(double size)
{
    return (int64_t)fmin(size, HUGE_SIZE);
}

static void read_variables(cursor *at, const double *lengths, int64_t dimensions,
                           sgnb_nc_layout *layout)
{
    double fixed_start = HUGE_SIZE, fixed_end = 0;
    double record_start = HUGE_SIZE, record_end = 0, record_size = 0;
    for (int64_t left = list_length(at, VARIABLES); left > 0 && !at->damaged; left--) {
        skip_name(at);
        double size = 1;
        bool in_record = false;
        for (int64_t rank = count(at, NC_MAX_VAR_DIMS); rank > 0; rank--) {
            const double length = lengths[count(at, (double)dimensions - 1)];
            in_record |= length == 0;
            size *= fmax(length, 1);
        }
        skip_attributes(at);
        size *= type_size(at);
        at->position += at->count_size; /* the size again, but padded, and capped in CDF-2 */
        const double start = number(at, at->offset_size, HUGE_SIZE);
        if (in_record) {
            /* A lone record variable is not padded. */
            record_size = record_size == 0 ? size : padded(record_size) + padded(size);
            record_start = fmin(record_start, start);
            record_end = fmax(record_end, start + size);
        } else {
            fixed_start = fmin(fixed_start, start);
            fixed_end = fmax(fixed_end, start + size);
        }
    }
    record_end = layout->records ? record_end + (double)(layout->records - 1) * record_size : 0;
    layout->fixed_start = capped(fixed_start);
    layout->record_start = capped(record_start);
    layout->record_size = capped(record_size);
    layout->end = capped(fmax(fixed_end, record_end));
}

sgnb_status sgnb_nc_read_layout(int fd, const char *path, sgnb_nc_layout *layout)
{
    cursor at = {.fd = fd};
    *layout = (sgnb_nc_layout){0};
    const double version = number(&at, 4, HUGE_SIZE) - ('C' << 24 | 'D' << 16 | 'F' << 8);
    if (version == 1 || version == 2 || version == 5) {
        at.count_size = layout->count_size = version == 5 ? 8 : 4;
        at.offset_size = version == 1 ? 4 : 8;
        layout->records = count(&at, HUGE_SIZE);

        const int64_t dimensions = list_length(&at, DIMENSIONS);
        double *lengths = calloc((size_t)dimensions + 1, sizeof *lengths);
        if (!lengths)
            return sgnb_nc_status(ENOMEM, "read", path);
        for (int64_t i = 0; i < dimensions && !at.damaged; i++) {
            skip_name(&at);
            lengths[i] = (double)count(&at, HUGE_SIZE);
        }
        skip_attributes(&at);
        read_variables(&at, lengths, dimensions, layout);
        free(lengths);
    }

    /* The size comes last, because a running writer may be adding records. */
    struct stat file;
    if (at.error || fstat(fd, &file) != 0)
        return sgnb_nc_status(at.error ? at.error : errno, "read", path);
    layout->file_size = file.st_size;
    if (at.damaged)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "the header of %s is cut or damaged", path);
    return SGNB_OK;
}

sgnb_status sgnb_nc_check_whole(int fd, const char *path, sgnb_nc_layout *layout)
{
    SGNB_TRY(sgnb_nc_read_layout(fd, path, layout));
    if (layout->file_size < layout->end)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "%s is cut: it has %" PRId64 " of its %" PRId64 " bytes",
                         path, layout->file_size, layout->end);
    return SGNB_OK;
}
