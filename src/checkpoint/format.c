/* A checkpoint is 8-byte words, lowest byte first: a header, the fields, and their checksum.
 * Each rank moves only its own rows. */
#include "checkpoint/format.h"

#include "checkpoint/header.h"
#include "stepper/change.h"

#include <math.h>

enum {
    WORD = 8,
    MAX_FIELDS = 3,
    CHUNK_WORDS = 2048
};

/* Converts between the machine's byte order and the format's. */
static void reorder(uint64_t *words, int64_t count)
{
    for (int64_t i = 0; __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ && i < count; i++)
        words[i] = __builtin_bswap64(words[i]);
}

static sgnb_status put(const sgnb_store *store, int64_t position, uint64_t *words, int64_t count)
{
    reorder(words, count);
    return store->transfer(store, position * WORD, words, (size_t)count * WORD);
}

static sgnb_status get(const sgnb_store *store, int64_t position, uint64_t *words, int64_t count)
{
    SGNB_TRY(store->transfer(store, position * WORD, words, (size_t)count * WORD));
    reorder(words, count);
    return SGNB_OK;
}

static int field_count(const sgnb_stepper *stepper)
{
    return stepper->run->method->keeps_history ? 3 : 2;
}

/* Where a field starts, in words. The checksum stands where one more field would. */
static int64_t field_start(const sgnb_grid *grid, bool whole, int field)
{
    return SGNB_HEADER_WORDS + field * grid->nx * (whole ? grid->line[1].points : grid->ny);
}

int64_t sgnb_checkpoint_bytes(const sgnb_stepper *stepper, bool whole)
{
    return WORD * (field_start(stepper->grid, whole, field_count(stepper)) + 1);
}

static sgnb_header identity(const sgnb_stepper *stepper, const sgnb_store *store)
{
    return sgnb_header_identity(stepper, store->whole,
                                sgnb_checkpoint_bytes(stepper, store->whole));
}

/* Moves the fields of a store in chunks, and hashes them on the way. */
typedef struct {
    const sgnb_grid *grid;
    const sgnb_store *store;
    bool writing, finite;
    uint64_t checksum;
} stream;

/* Copies `count` points, from the one with index `first` on, between a field and words. */
static void copy_points(const stream *s, const sgnb_field *field, int64_t first, uint64_t *words,
                        int64_t count)
{
    const int64_t nx = s->grid->nx;
    for (int64_t done = 0, run = 0; done < count; done += run) {
        const int64_t x = (first + done) % nx;
        void *const points = sgnb_at(&field->rows, x, (first + done) / nx);
        run = sgnb_min(nx - x, count - done);
        memcpy(s->writing ? words + done : points, s->writing ? points : words + done,
               (size_t)run * WORD);
    }
}

static sgnb_status stream_field(stream *s, const sgnb_field *field, int index)
{
    const sgnb_grid *const grid = s->grid;
    const int64_t size = sgnb_grid_size(grid), skipped = s->store->whole ? grid->first_row : 0;
    const int64_t start = field_start(grid, s->store->whole, index) + skipped * grid->nx;
    uint64_t words[CHUNK_WORDS] = {0};
    for (int64_t first = 0; first < size; first += CHUNK_WORDS) {
        const int64_t count = sgnb_min(CHUNK_WORDS, size - first);
        if (!s->writing)
            SGNB_TRY(get(s->store, start + first, words, count));
        copy_points(s, field, first, words, count);
        for (int64_t i = 0; i < count; i++) {
            s->checksum += sgnb_hash(words[i], start + first + i);
            s->finite &= (~words[i] & sgnb_bits(HUGE_VAL)) != 0;
        }
        if (s->writing)
            SGNB_TRY(put(s->store, start + first, words, count));
    }
    return SGNB_OK;
}

/* Collective. */
static sgnb_status stream_fields(stream *s, sgnb_field *const *fields, int count)
{
    sgnb_status status = SGNB_OK;
    for (int i = 0; status == SGNB_OK && i < count; i++)
        status = stream_field(s, fields[i], i);
    if (s->store->whole)
        sgnb_team_add(s->grid->team, &s->checksum);
    return sgnb_team_agree(s->grid->team, status);
}

static sgnb_status put_ends(const sgnb_store *store, sgnb_header header, uint64_t checksum)
{
    uint64_t words[SGNB_HEADER_WORDS];
    sgnb_header_encode(header, words);
    SGNB_TRY(put(store, 0, words, SGNB_HEADER_WORDS));
    return put(store, header.bytes / WORD - 1, &checksum, 1);
}

sgnb_status sgnb_checkpoint_write(const sgnb_stepper *stepper, const sgnb_store *store)
{
    sgnb_run *const run = stepper->run;
    sgnb_team *const team = stepper->grid->team;
    sgnb_run_settle(run);
    sgnb_header header = identity(stepper, store);
    header.order = stepper->run->settings.order;
    header.tau = stepper->run->settings.tau;
    header.shift = stepper->run->settings.shift;
    header.ledger = sgnb_portable_ledger(stepper);
    header.stored_energy = sgnb_stored_energy(stepper);
    if (run->settings.kind == SGNB_SOLVER_AUTO && run->lifetime.key)
        header.ledger.boundary_key = sgnb_lifetime_pack(run->lifetime);

    sgnb_field *const fields[] = {run->u, run->v, run->history};
    stream s = {stepper->grid, store, .writing = true, .finite = true};
    SGNB_TRY(stream_fields(&s, fields, field_count(stepper)));
    SGNB_AGREE(team, s.finite ? SGNB_OK
                              : SGNB_FAIL(SGNB_ERR_NOT_FINITE,
                                          "the state has overflowed, and would not load"));
    const bool has_ends = !store->whole || sgnb_team_leads(team);
    return sgnb_team_agree(team, has_ends ? put_ends(store, header, s.checksum) : SGNB_OK);
}

static sgnb_status refuse(const sgnb_store *store, const char *reason)
{
    return SGNB_FAIL(SGNB_ERR_FORMAT, "cannot load %.400s: %s", store->name, reason);
}

static sgnb_status get_ends(const sgnb_stepper *stepper, const sgnb_store *store,
                            sgnb_header *header, uint64_t *checksum)
{
    uint64_t words[SGNB_HEADER_WORDS] = {0};
    const sgnb_header expected = identity(stepper, store);
    SGNB_TRY(get(store, 0, words, sgnb_min(store->size / WORD, SGNB_HEADER_WORDS)));
    if (sgnb_header_decode(words, store->size, &expected, header) != SGNB_OK)
        return refuse(store, sgnb_last_error());
    if (store->whole && store->size > header->bytes)
        return refuse(store, "it is damaged: more bytes follow its end");
    /* A shape had other masses in release 1.1, and so another potential energy. */
    if (header->medium != expected.medium)
        header->ledger.potential_key = 0;
    return get(store, header->bytes / WORD - 1, checksum, 1);
}

static sgnb_status get_fields(const sgnb_stepper *stepper, const sgnb_store *store,
                              uint64_t checksum, sgnb_field **fields)
{
    for (int i = 0; i < field_count(stepper); i++)
        SGNB_TRY(sgnb_field_ensure(stepper->grid, &fields[i]));
    stream s = {stepper->grid, store, .finite = true};
    SGNB_TRY(stream_fields(&s, fields, field_count(stepper)));
    sgnb_status status = SGNB_OK;
    if (s.checksum != checksum)
        status = refuse(store, "it is damaged: its fields' checksum is wrong");
    else if (!s.finite)
        status = refuse(store, "it is damaged: a field is not finite");
    SGNB_AGREE(stepper->grid->team, status);
    return sgnb_run_reserve(stepper->run);
}

/* In release 1.1 some points outside a mask had mass, and moved. */
static void stop_outside(const sgnb_run *run)
{
    const sgnb_patch whole = sgnb_patch_whole(run->grid);
    sgnb_operator_confine(run->grid, &whole, 0, &run->v->rows);
    if (run->history)
        sgnb_operator_confine(run->grid, &whole, 0, &run->history->rows);
}

static void adopt(sgnb_stepper *stepper, const sgnb_header *header, sgnb_field **fields)
{
    sgnb_run *const run = stepper->run;
    run->phase = SGNB_SETTLED;
    run->ledger = header->ledger;
    run->lifetime = sgnb_lifetime_unpack(header->ledger.boundary_key);
    stepper->loaded = true;
    stepper->loaded_energy = header->stored_energy;
    sgnb_terms_hold(&stepper->keyed, NULL);
    stepper->keyed.well = stepper->model->terms.well;
    stepper->baseline = NAN;
    sgnb_field_swap(&run->u, &fields[0]);
    sgnb_field_swap(&run->v, &fields[1]);
    sgnb_field_swap(&run->history, &fields[2]);
    if (header->medium != stepper->grid->hash)
        stop_outside(run);
    stepper->run->settings.order = (int)header->order;
    stepper->run->settings.tau = header->tau;
    stepper->run->settings.shift = header->shift;
    stepper->planned = false;
}

sgnb_status sgnb_checkpoint_read(sgnb_stepper *stepper, const sgnb_store *store)
{
    sgnb_header header = {0};
    uint64_t checksum = 0;
    const sgnb_ledger *const ledger = &header.ledger;
    SGNB_AGREE_EQUAL(stepper->grid->team, get_ends(stepper, store, &header, &checksum),
                     "the checkpoint's step and settings", (double)header.order, header.tau,
                     header.shift, ledger->origin, (double)ledger->taken, (double)ledger->steps,
                     ledger->memory.words[0], (double)ledger->potential_key,
                     (double)ledger->boundary_key);
    sgnb_field *fields[MAX_FIELDS] = {NULL};
    const sgnb_status status = get_fields(stepper, store, checksum, fields);
    if (status == SGNB_OK)
        adopt(stepper, &header, fields);
    for (int i = 0; i < MAX_FIELDS; i++)
        sgnb_field_release(fields[i]);
    return status;
}
