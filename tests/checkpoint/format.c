/* The bytes of a checkpoint: their layout, the files that are refused, and those that never will
 * be. */
#include "support/equation.h"
#include "support/geometry.h"
#include "support/problems.h"

#include <stdio.h>
#include <string.h>

enum {
    VERSION_WORD = 1,
    HEADER_WORDS = 80
};

typedef struct {
    unsigned char *bytes;
    int64_t size;
} image;

static uint64_t word_at(image file, int64_t position)
{
    uint64_t word = 0;
    for (int k = 7; k >= 0; k--)
        word = word << 8 | file.bytes[8 * position + k];
    return word;
}

static void set_word(image file, int64_t position, uint64_t word)
{
    for (int k = 0; k < 8; k++)
        file.bytes[8 * position + k] = (unsigned char)(word >> 8 * k);
}

static const double *doubles_at(image file, int64_t position, int64_t count)
{
    double *values = scratch(count);
    for (int64_t i = 0; i < count; i++)
        memcpy(&values[i], &(uint64_t){word_at(file, position + i)}, sizeof(double));
    return values;
}

/* Each word seeds SplitMix64, and adds the output whose number is the word's position. */
static uint64_t checksum(image file, int64_t first, int64_t end)
{
    uint64_t sum = 0;
    for (int64_t i = first; i < end; i++)
        sum += random_bits(&(rng){word_at(file, i) + (uint64_t)i * 0x9e3779b97f4a7c15U});
    return sum;
}

static image sealed(image file)
{
    const int64_t last = file.size / 8 - 1;
    set_word(file, HEADER_WORDS - 1, checksum(file, 0, HEADER_WORDS - 1));
    set_word(file, last, checksum(file, HEADER_WORDS, last));
    return file;
}

/* With a zero byte after the end. */
static image image_of(const fixture *f)
{
    const int64_t size = sgnb_stepper_checkpoint_size(f->stepper);
    const image file = {scratch_bytes((size_t)size + 1), size};
    REQUIRE_OK(sgnb_stepper_save_buffer(f->stepper, file.bytes, size));
    return file;
}

static image read_file(const char *path)
{
    enum {
        ROOM = 1 << 14
    };
    image file = {scratch_bytes(ROOM), 0};
    FILE *stream = fopen(path, "rb");
    REQUIRE(stream != NULL);
    file.size = (int64_t)fread(file.bytes, 1, ROOM, stream);
    REQUIRE(fclose(stream) == 0 && file.size < ROOM);
    return file;
}

static const char *write_file(image file)
{
    const char *path = scratch_path("given");
    FILE *stream = fopen(path, "wb");
    REQUIRE(stream != NULL);
    CHECK_EQUAL((int64_t)fwrite(file.bytes, 1, (size_t)file.size, stream), file.size);
    REQUIRE(fclose(stream) == 0);
    return path;
}

static const setup small = {SGNB_SBP2, {0, 3, 3, true}, {-1, 1, 2, false}, .tau = 0.125};

static fixture open_after(setup s, int64_t steps)
{
    fixture f = open_random(s, ALL_TERMS, 40);
    fixture_step(&f, steps);
    return f;
}

TEST(a_file_and_a_buffer_hold_the_documented_words)
{
    for (int method = 0; method < METHODS; method++) {
        setup s = small;
        s.method = (sgnb_method)method;
        fixture f = open_after(s, 3);
        CHECK_OK(sgnb_stepper_save(f.stepper, scratch_path("run")));
        const image file = read_file(scratch_path("run"));
        REQUIRE(file.size == 8 * (HEADER_WORDS + (method == SGNB_SAV ? 3 : 2) * f.size + 1));
        CHECK(memcmp(file.bytes, "SGNBCKPT\1\0\0\0\0\0\0\0", 16) == 0);
        CHECK_SAME_BITS(doubles_at(file, HEADER_WORDS, f.size), f.u, f.size);
        CHECK_SAME_BITS(doubles_at(file, HEADER_WORDS + f.size, f.size), f.v, f.size);
        CHECK(memcmp(sealed(image_of(&f)).bytes, file.bytes, (size_t)file.size) == 0);
        fixture_close(&f);
    }
}

/* Both as a buffer and as a file, with the cause, and with no mark on the stepper. */
static void check_refused(const fixture *f, image file, const char *cause)
{
    const image before = image_of(f);
    CHECK_FAILS(sgnb_stepper_load_buffer(f->stepper, file.bytes, file.size), SGNB_ERR_FORMAT,
                cause);
    CHECK_FAILS(sgnb_stepper_load(f->stepper, write_file(file)), SGNB_ERR_FORMAT, cause);
    CHECK(memcmp(image_of(f).bytes, before.bytes, (size_t)before.size) == 0);
}

TEST(a_cut_or_a_flipped_bit_anywhere_is_refused)
{
    fixture writer = open_after(small, 5), reader = open_after(small, 2),
            twin = open_after(small, 2);
    image file = image_of(&writer);
    for (int64_t at = 0; at < file.size; at++) {
        context("byte %d", (int)at);
        check_refused(&reader, (image){file.bytes, at}, "cut");
        const unsigned char bit = (unsigned char)(1 << (at + at / 8) % 8);
        file.bytes[at] ^= bit;
        check_refused(&reader, file, word_at(file, VERSION_WORD) > 1 ? "newer" : "damaged");
        file.bytes[at] ^= bit;
    }
    file.size++;
    CHECK_FAILS(sgnb_stepper_load(reader.stepper, write_file(file)), SGNB_ERR_FORMAT, "damaged");
    fixture_step(&reader, 3);
    fixture_step(&twin, 3);
    CHECK_SAME_RUN(&reader, &twin);
    fixture_close(&writer);
    fixture_close(&reader);
    fixture_close(&twin);
}

TEST(a_newer_or_impossible_file_is_refused_despite_its_checksums)
{
    const uint64_t not_a_number = 0x7ff8000000000000U;
    const struct {
        int position;
        uint64_t word;
        const char *cause;
    } rows[] = {{VERSION_WORD, 2, "newer"},
                {VERSION_WORD, 0, "damaged"},
                {2, 8, "damaged"},                    /* the length */
                {16, 4, "damaged"},                   /* the order, which SAV lacks */
                {17, 0, "damaged"},                   /* tau */
                {19, not_a_number, "damaged"},        /* the time */
                {28, 0x6fe0000000000000U, "damaged"}, /* an R whose square overflows */
                {HEADER_WORDS + 4, not_a_number, "not finite"}};
    fixture f = open_after(small, 2);
    for (int i = 0; i < COUNT(rows); i++) {
        const image file = image_of(&f);
        context("word %d", rows[i].position);
        set_word(file, rows[i].position, rows[i].word);
        check_refused(&f, sealed(file), rows[i].cause);
    }

    const image swapped = image_of(&f);
    const uint64_t first = word_at(swapped, HEADER_WORDS);
    set_word(swapped, HEADER_WORDS, word_at(swapped, HEADER_WORDS + 1));
    set_word(swapped, HEADER_WORDS + 1, first);
    check_refused(&f, swapped, "damaged");
    fixture_close(&f);
}

/* From the largest count and the largest work that a file may hold, a step has nowhere to go. */
TEST(a_step_that_would_overflow_its_sums_fails_and_still_saves)
{
    for (int i = 0; i < VARIANTS; i++) {
        setup s = with_variant(small, i);
        fixture f = open_after(s, 2);
        const image file = image_of(&f);
        if (is_explicit(s.method)) {
            set_word(file, 24, 0x7fefffffffffffffU);
            CHECK_OK(sgnb_model_set_bias(f.model, 1e150));
        } else {
            set_word(file, 22, INT64_MAX / 2 - 1);
        }
        REQUIRE_OK(sgnb_stepper_load_buffer(f.stepper, sealed(file).bytes, file.size));
        CHECK_FAILS(sgnb_stepper_step(f.stepper, 1), SGNB_ERR_NOT_FINITE, "not finite");
        CHECK(memcmp(image_of(&f).bytes, file.bytes, (size_t)file.size) == 0);
        fixture_close(&f);
    }
}

/* Only a forged file can hold a velocity whose drift overflows. */
TEST(a_state_that_has_overflowed_never_replaces_a_file)
{
    setup s = small;
    s.method = SGNB_MIDPOINT;
    s.tau = 1.5;
    fixture f = open_after(s, 0);
    const image file = image_of(&f);
    for (int64_t p = 0; p < f.size; p++)
        set_word(file, HEADER_WORDS + f.size + p, 0x7fea000000000000U);
    const char *path = write_file(sealed(file));
    REQUIRE_OK(sgnb_stepper_load(f.stepper, path));
    if (sgnb_stepper_step(f.stepper, 1) == SGNB_OK)
        CHECK_FAILS(sgnb_stepper_save(f.stepper, path), SGNB_ERR_NOT_FINITE, "overflowed");
    CHECK_OK(sgnb_stepper_load(f.stepper, path));
    fixture_close(&f);
}

TEST(a_file_for_another_grid_or_method_is_refused)
{
    setup others[] = {small, small, small, small, small, small, small};
    others[0].method = SGNB_SAV_SYMMETRIC;
    others[1].scheme = SGNB_CC;
    others[2].y.cells = 0;
    others[3].x.cells = 4;
    others[4].x.upper = nextafter(3, 4);
    others[5].y.lower = -2;
    others[6].x = walls(0, 3, 2); /* as many points */
    fixture f = open_after(small, 2);
    for (int i = 0; i < COUNT(others); i++) {
        fixture other = open_after(others[i], 2);
        check_refused(&f, image_of(&other), i == 0 ? "SAV_SYMMETRIC" : "another grid");
        check_refused(&other, image_of(&f), i == 0 ? "method" : "another grid");
        fixture_close(&other);
    }
    fixture_close(&f);
}

/* The runs behind the files in tests/fixtures, each saved after 12 steps. Neither the files nor
 * these runs may ever change. Every input is exact in binary, so it is the same on any machine. */
static const struct {
    const char *path;
    setup setup;
    bool driven;
    double shift; /* 0 leaves the default */
} kept[] = {{"tests/fixtures/v1-sav.ckpt",
             {SGNB_SBP4, {0, 4, 8, true}, {-2, 2, 8, false}, SGNB_SAV, 2, .tau = 0.125},
             true,
             16},
            {"tests/fixtures/v1-sav-symmetric.ckpt",
             {SGNB_CC, {0, 3, 6, true}, {-1, 1, 4, false}, SGNB_SAV_SYMMETRIC, 6, .tau = 0.25},
             false,
             0},
            {"tests/fixtures/v1-midpoint.ckpt",
             {SGNB_SBP6, {0, 8, 16, true}, .method = SGNB_MIDPOINT, 4, .tau = 0.125},
             false,
             0},
            {"tests/fixtures/v1-avf.ckpt",
             {SGNB_SBP2, {0, 4, 4, true}, {0, 3, 3, false}, SGNB_AVF, 2, .tau = 0.125},
             true,
             0},
            {"tests/fixtures/v1-explicit.ckpt",
             {SGNB_SBP8, {0, 8, 16, true}, .method = SGNB_EXPLICIT, 2, .tau = 0.0625},
             true,
             0}};

FUNCTION(kept_phi, 1 + x / 8 - y / 4)
FUNCTION(kept_u, x + y * y / 2)
FUNCTION(kept_v, (x - y) / 4)
FUNCTION(kept_source, (x - t) / 16)

static fixture open_kept_model(int which, setup s)
{
    fixture f = fixture_open(s);
    CHECK_OK(sgnb_model_set_phi(f.model, fixture_sample(&f, kept_phi, 0, NULL)));
    CHECK_OK(sgnb_boundary_set_winding(f.boundary, 0, 1));
    if (kept[which].driven) {
        CHECK_OK(sgnb_model_set_damping(f.model, 0.125, 0));
        CHECK_OK(sgnb_model_set_bias(f.model, 0.25));
        CHECK_OK(sgnb_model_set_source(f.model, kept_source, NULL));
    }
    if (kept[which].driven && s.y.cells)
        CHECK_OK(sgnb_boundary_set_robin(f.boundary, SGNB_Y_UPPER, 0.5, 0.25, kept_source, NULL));
    return f;
}

static fixture kept_run(int which)
{
    fixture f = open_kept_model(which, kept[which].setup);
    if (kept[which].shift > 0)
        CHECK_OK(sgnb_stepper_set_sav_shift(f.stepper, kept[which].shift));
    fixture_start(&f, -0.5, kept_u, kept_v, NULL);
    fixture_step(&f, 12);
    return f;
}

TEST(version_1_files_resume_on_every_instruction_set)
{
    for (int i = 0; i < COUNT(kept) * INSTRUCTION_SETS; i++) {
        const int which = i / INSTRUCTION_SETS;
        use_instruction_set(i % INSTRUCTION_SETS);
        setup blank = kept[which].setup;
        blank.tau = 1;
        blank.order = 0;
        fixture fresh = kept_run(which), resumed = open_kept_model(which, blank);
        REQUIRE_OK(sgnb_stepper_load(resumed.stepper, kept[which].path));
        fixture_read(&resumed);
        CHECK_SAME_BITS(resumed.u,
                        doubles_at(read_file(kept[which].path), HEADER_WORDS, fresh.size),
                        fresh.size);

        fixture_step(&fresh, 4);
        fixture_step(&resumed, 4);
        CHECK_SAME_MOTION(&resumed, &fresh, 1e-11);
        CHECK_NEAR(sgnb_stepper_time(resumed.stepper), sgnb_stepper_time(fresh.stepper), 0);
        CHECK_EQUAL(sgnb_stepper_count(resumed.stepper, SGNB_COUNT_STEPS), 16);
        for (int quantity = 0; quantity <= SGNB_SAV_DRIFT; quantity++)
            CHECK_NEAR(measure(&resumed, (sgnb_quantity)quantity),
                       measure(&fresh, (sgnb_quantity)quantity), 1e-11);
        fixture_close(&fresh);
        fixture_close(&resumed);
    }
    restore_instruction_set();
}
