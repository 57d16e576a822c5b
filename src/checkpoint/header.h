/* A checkpoint's header: everything in it but the fields. */
#ifndef SGNB_CHECKPOINT_HEADER_H
#define SGNB_CHECKPOINT_HEADER_H

#include "stepper/stepper.h"

enum {
    SGNB_HEADER_WORDS = 80
};

typedef struct {
    int64_t bytes;
    int64_t scheme, dim;
    struct {
        double lower, upper;
        int64_t cells, periodic;
    } axes[2];
    int64_t first_row, rows;
    int64_t method, order;
    double tau, shift;
    sgnb_ledger ledger;
    double stored_energy;
    uint64_t medium;        /* the grid's hash */
    uint64_t former_medium; /* not stored: another that an identity accepts */
} sgnb_header;

/* The part that says whose checkpoint it is, for all of a grid's rows or this rank's. */
sgnb_header sgnb_header_identity(const sgnb_stepper *stepper, bool whole, int64_t bytes);

/* The words are in the machine's byte order. */
void sgnb_header_encode(sgnb_header header, uint64_t *words);

/* Decodes the first words of something `size` bytes long, which must be a sound checkpoint with
 * the `expected` identity. */
sgnb_status sgnb_header_decode(uint64_t *words, int64_t size, const sgnb_header *expected,
                               sgnb_header *header);

#endif
