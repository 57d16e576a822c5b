/* The connected pieces of a grid. Only a shape has more than one. */
#ifndef SGNB_EQUILIBRIUM_PIECES_H
#define SGNB_EQUILIBRIUM_PIECES_H

#include "equilibrium/space.h"

typedef struct {
    bool held; /* by a wall that is fixed, or has a spring */
    double area;
    double sum; /* these two are scratch */
    sgnb_extent moved;
} sgnb_piece;

/* It starts as zeros. */
typedef struct {
    const sgnb_space *space;
    int64_t count, *piece_of; /* for each point; -1 outside a shape */
    sgnb_piece *piece;
} sgnb_pieces;

/* Free it even if this fails. */
sgnb_status sgnb_pieces_find(sgnb_pieces *s, const sgnb_space *space);
void sgnb_pieces_free(sgnb_pieces *s);

/* Marks those that are held, and tells whether all are. `springs` may be NULL. */
bool sgnb_pieces_hold(const sgnb_pieces *s, bool pinned, const double *springs);

/* Takes from x its mean on each piece that is not held. */
void sgnb_pieces_remove_means(const sgnb_pieces *s, double *x);

/* The furthest that all of a piece that is not held has moved from `start` to u, either way. */
double sgnb_pieces_run(const sgnb_pieces *s, const double *u, const double *start);

#endif
