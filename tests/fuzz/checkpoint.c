/* A libFuzzer target for the checkpoint reader. A refused checkpoint must leave the stepper as it
 * was, and an accepted one must give a stepper that can be run, saved and loaded again.
 *
 * The first byte of an input chooses the method, and what to do with the other bytes. */
#include "checkpoint/header.h"
#include "core/numbers.h"

#include <math.h>
#include <sgnb.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    METHOD = 7,
    OVERLAY = 8, /* flip bits of a good checkpoint, in place of being the whole of one */
    MEND = 16,   /* make both checksums valid */
    WORDS = 256,
    POINTS = 5 * 4
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition, const char *what)
{
    if (!condition) {
        (void)fprintf(stderr, "%s (latest error: %s)\n", what, sgnb_last_error());
        abort();
    }
}

static sgnb_stepper *running_stepper(sgnb_method method)
{
    const sgnb_axis axes[2] = {{0, 2, 4, false}, {0, 2, 4, true}};
    double u[POINTS];
    for (int i = 0; i < POINTS; i++)
        u[i] = 0.1 * i;
    sgnb_grid *grid = NULL;
    sgnb_model *model = NULL;
    sgnb_stepper *stepper = NULL;
    require(!(sgnb_grid_create(SGNB_SBP2, 2, axes, &grid) || sgnb_model_create(grid, &model) ||
              sgnb_model_set_bias(model, 0.1) ||
              sgnb_stepper_create(model, method, 0.05, &stepper) ||
              sgnb_stepper_set_state(stepper, 0, u, u) || sgnb_stepper_step(stepper, 2)),
            "the set-up failed");
    sgnb_model_destroy(model);
    sgnb_grid_destroy(grid);
    return stepper;
}

/* Sets words[last] to the checksum of those from `first` on, on a little-endian machine. */
static void mend(uint64_t *words, int64_t first, int64_t last)
{
    words[last] = 0;
    for (int64_t i = first; i < last; i++)
        words[last] += sgnb_hash(words[i], i);
}

static void save(const sgnb_stepper *stepper, uint64_t *words)
{
    require(!sgnb_stepper_save_buffer(stepper, words, WORDS * sizeof *words), "a save failed");
}

/* A step may well fail, as from a phase of 1e300, but whatever is saved must load. */
static void use(sgnb_stepper *stepper)
{
    uint64_t words[WORDS];
    double value = 0;
    for (int quantity = SGNB_TRUE_ENERGY; quantity <= SGNB_SAV_DRIFT; quantity++)
        if (sgnb_stepper_measure(stepper, (sgnb_quantity)quantity, &value) == SGNB_OK)
            require(isfinite(value), "a measure is not finite");
    (void)sgnb_stepper_step(stepper, 2);
    const sgnb_status saved = sgnb_stepper_save_buffer(stepper, words, sizeof words);
    require(saved == SGNB_ERR_NOT_FINITE || !sgnb_stepper_load_buffer(stepper, words, sizeof words),
            "our own save is refused");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint64_t before[WORDS] = {0}, after[WORDS] = {0}, input[WORDS] = {0};
    if (size < 1 || size > sizeof input)
        return 0;
    sgnb_stepper *const stepper = running_stepper((sgnb_method)((data[0] & METHOD) % 6));
    const int64_t whole = sgnb_stepper_checkpoint_size(stepper);
    save(stepper, before);

    if (data[0] & OVERLAY)
        memcpy(input, before, sizeof input);
    for (size_t i = 1; i < size; i++)
        ((uint8_t *)input)[i - 1] ^= data[i];
    if (data[0] & MEND) {
        mend(input, 0, SGNB_HEADER_WORDS - 1);
        mend(input, SGNB_HEADER_WORDS, whole / 8 - 1);
    }

    /* A block of just this size lets the sanitizer see a read past its end. */
    const size_t length = data[0] & OVERLAY ? (size_t)whole : size - 1;
    void *const bytes = malloc(length ? length : 1);
    require(bytes != NULL, "no memory");
    const sgnb_status status =
        sgnb_stepper_load_buffer(stepper, memcpy(bytes, input, length), (int64_t)length);
    free(bytes);

    if (status == SGNB_OK) {
        use(stepper);
    } else {
        save(stepper, after);
        require(status == SGNB_ERR_FORMAT, "a refusal has the wrong status");
        require(memcmp(before, after, sizeof after) == 0, "a refusal changed the stepper");
    }
    sgnb_stepper_destroy(stepper);
    return 0;
}
