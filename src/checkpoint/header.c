#include "checkpoint/header.h"

#include <inttypes.h>
#include <math.h>

#define MAGIC UINT64_C(0x54504b43424e4753) /* "SGNBCKPT", lowest byte first */
#define VERSION 1

enum {
    FIRST_ENTRY = 2,
    REST_OF_MEMORY = 33,
    CHECKSUM = SGNB_HEADER_WORDS - 1
};

sgnb_header sgnb_header_identity(const sgnb_stepper *stepper, bool whole, int64_t bytes)
{
    const sgnb_grid *const grid = stepper->grid;
    sgnb_header header = {.bytes = bytes,
                          .scheme = grid->scheme,
                          .dim = grid->dim,
                          .first_row = whole ? 0 : grid->first_row,
                          .rows = whole ? grid->line[1].points : grid->ny,
                          .method = stepper->id,
                          .medium = grid->hash,
                          .former_medium = sgnb_former_hash(grid)};
    for (int i = 0; i < grid->dim; i++) {
        const sgnb_axis *const axis = &grid->line[i].axis;
        header.axes[i].lower = axis->lower;
        header.axes[i].upper = axis->upper;
        header.axes[i].cells = axis->cells;
        header.axes[i].periodic = axis->periodic;
    }
    return header;
}

/* Copies each entry to or from its word. This list is the format: it may never change. */
static void transfer(sgnb_header *h, uint64_t *words, bool encoding)
{
    sgnb_ledger *const l = &h->ledger;
    double *const memory = l->memory.words;
    /* clang-format off */
    void *entries[CHECKSUM] = {
        [FIRST_ENTRY] = &h->bytes, &h->scheme, &h->dim,
        &h->axes[0].lower, &h->axes[0].upper, &h->axes[0].cells, &h->axes[0].periodic,
        &h->axes[1].lower, &h->axes[1].upper, &h->axes[1].cells, &h->axes[1].periodic,
        &h->first_row, &h->rows,
        &h->method, &h->order, &h->tau, &h->shift,
        &l->origin, &l->taken, &l->steps, &l->solves, &l->iterations,
        &l->work.high, &l->work.low, &l->dissipation.high, &l->dissipation.low,
        &memory[0], &memory[1], &l->potential_key, &l->boundary_key, &h->stored_energy,
    };
    /* clang-format on */
    int count = REST_OF_MEMORY;
    for (int i = 2; i < SGNB_MEMORY_WORDS; i++)
        entries[count++] = &memory[i];
    entries[count++] = &h->medium;
    for (int i = FIRST_ENTRY; i < count; i++)
        memcpy(encoding ? &words[i] : entries[i], encoding ? entries[i] : &words[i], sizeof *words);
}

static uint64_t checksum(const uint64_t *words)
{
    uint64_t sum = 0;
    for (int i = 0; i < CHECKSUM; i++)
        sum += sgnb_hash(words[i], i);
    return sum;
}

void sgnb_header_encode(sgnb_header header, uint64_t *words)
{
    memset(words, 0, SGNB_HEADER_WORDS * sizeof *words);
    words[0] = MAGIC;
    words[1] = VERSION;
    header.ledger.memory =
        sgnb_method_stored_memory(sgnb_method_of(header.method), header.ledger.memory);
    transfer(&header, words, true);
    words[CHECKSUM] = checksum(words);
}

static sgnb_status check_envelope(const uint64_t *words, int64_t size)
{
    if (size >= 8 && words[0] != MAGIC)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "it is damaged or not a checkpoint: it does not start "
                                          "with SGNBCKPT");
    if (size >= 16 && words[1] > VERSION)
        return SGNB_FAIL(SGNB_ERR_FORMAT,
                         "it has format version %" PRIu64 ", newer than this library's %d",
                         words[1], VERSION);
    if (size < SGNB_HEADER_WORDS * 8)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "it is cut short at %" PRId64 " bytes, within its header",
                         size);
    if (words[1] == 0 || words[CHECKSUM] != checksum(words))
        return SGNB_FAIL(SGNB_ERR_FORMAT, "it is damaged: its header's checksum is wrong");
    return SGNB_OK;
}

static const char *scheme_name(int64_t scheme)
{
    return scheme >= 0 && scheme <= SGNB_SBP8_OPT ? sgnb_sbp_of((sgnb_scheme)scheme)->name
                                                  : "unknown";
}

static const char *method_name(int64_t method)
{
    return sgnb_method_of(method) ? sgnb_method_of(method)->name : "unknown";
}

static sgnb_status check_identity(const sgnb_header *h, const sgnb_header *own)
{
    if (h->scheme != own->scheme || h->dim != own->dim)
        return SGNB_FAIL(SGNB_ERR_FORMAT,
                         "it is for another grid, with scheme %s and dim %" PRId64
                         "; this one has %s and %" PRId64,
                         scheme_name(h->scheme), h->dim, scheme_name(own->scheme), own->dim);
    for (int i = 0; i < 2; i++)
        if (h->axes[i].lower != own->axes[i].lower || h->axes[i].upper != own->axes[i].upper ||
            h->axes[i].cells != own->axes[i].cells || h->axes[i].periodic != own->axes[i].periodic)
            return SGNB_FAIL(
                SGNB_ERR_FORMAT,
                "it is for another grid, whose axis %d has %" PRId64
                " cells on [%.17g, %.17g]%s; this one has %" PRId64 " on [%.17g, %.17g]%s",
                i, h->axes[i].cells, h->axes[i].lower, h->axes[i].upper,
                h->axes[i].periodic ? ", periodic" : "", own->axes[i].cells, own->axes[i].lower,
                own->axes[i].upper, own->axes[i].periodic ? ", periodic" : "");
    if (h->medium != own->medium && h->medium != own->former_medium)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "it is for another grid, with %s",
                         h->medium ? "another medium, radial space or shape"
                                   : "no medium, radial space or shape");
    if (h->first_row != own->first_row || h->rows != own->rows)
        return SGNB_FAIL(SGNB_ERR_FORMAT,
                         "it holds %" PRId64 " rows of the grid from row %" PRId64 ", not %" PRId64
                         " from row %" PRId64 "; only a file loads on another number of ranks",
                         h->rows, h->first_row, own->rows, own->first_row);
    if (h->method != own->method)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "it is for the method %s; this stepper has %s",
                         method_name(h->method), method_name(own->method));
    return SGNB_OK;
}

static bool is_sound(const sgnb_header *h)
{
    return h->order >= 2 && h->order <= 6 && isfinite(h->tau) && h->tau > 0 && isfinite(h->shift) &&
           (h->shift >= 0 || h->shift == SGNB_DEFAULT_SHIFT) &&
           sgnb_ledger_is_sound(&h->ledger, sgnb_method_of(h->method)) &&
           isfinite(h->ledger.origin + (double)h->ledger.taken * h->tau) &&
           sgnb_method_check_order(sgnb_method_of(h->method), (int)h->order) == SGNB_OK;
}

sgnb_status sgnb_header_decode(uint64_t *words, int64_t size, const sgnb_header *expected,
                               sgnb_header *header)
{
    SGNB_TRY(check_envelope(words, size));
    transfer(header, words, false);
    SGNB_TRY(check_identity(header, expected));
    if (header->bytes != expected->bytes || !is_sound(header))
        return SGNB_FAIL(SGNB_ERR_FORMAT, "it is damaged: its header holds an impossible value");
    if (size < header->bytes)
        return SGNB_FAIL(SGNB_ERR_FORMAT, "it is cut short at %" PRId64 " of its %" PRId64 " bytes",
                         size, header->bytes);
    return SGNB_OK;
}
