#include "equilibrium/pieces.h"

#include <math.h>

/* Fills one piece after another from its first point. */
static void label_pieces(sgnb_pieces *s, int64_t *stack)
{
    const sgnb_grid *const grid = s->space->grid;
    for (int64_t i = 0; i < s->space->size; i++)
        s->piece_of[i] = -1;
    for (int64_t first = 0; first < s->space->size; first++) {
        if (s->piece_of[first] >= 0 || s->space->weights[first] == 0)
            continue;
        s->piece_of[stack[0] = first] = s->count;
        for (int64_t count = 1; count > 0;) {
            const int64_t i = stack[--count];
            sgnb_neighbour next[SGNB_MAX_NEIGHBOURS];
            for (int k = sgnb_operator_row(grid, i % grid->nx, i / grid->nx, next) - 1; k >= 0;
                 k--) {
                const int64_t other = next[k].y * grid->nx + next[k].x;
                if (next[k].stiffness != 0 && s->piece_of[other] < 0)
                    s->piece_of[stack[count++] = other] = s->count;
            }
        }
        s->count++;
    }
}

sgnb_status sgnb_pieces_find(sgnb_pieces *s, const sgnb_space *space)
{
    s->space = space;
    s->piece_of = sgnb_allocate(NULL, "a static problem", s->space->size, sizeof *s->piece_of);
    int64_t *const stack =
        s->piece_of ? sgnb_allocate(NULL, "a static problem", s->space->size, sizeof *stack) : NULL;
    if (!stack)
        return SGNB_ERR_MEMORY;
    if (sgnb_shape_mask(s->space->grid))
        label_pieces(s, stack);
    else
        s->count = 1;
    free(stack);
    s->piece = sgnb_allocate(NULL, "a static problem", s->count, sizeof *s->piece);
    for (int64_t i = 0; s->piece && i < s->space->size; i++)
        if (s->piece_of[i] >= 0)
            s->piece[s->piece_of[i]].area += s->space->weights[i];
    return s->piece ? SGNB_OK : SGNB_ERR_MEMORY;
}

void sgnb_pieces_free(sgnb_pieces *s)
{
    free(s->piece_of);
    free(s->piece);
}

bool sgnb_pieces_hold(const sgnb_pieces *s, bool pinned, const double *springs)
{
    for (int64_t k = 0; k < s->count; k++)
        s->piece[k].held = pinned;
    for (int64_t i = 0; springs && i < s->space->size; i++)
        if (springs[i] > 0)
            s->piece[s->piece_of[i]].held = true;
    bool all = true;
    for (int64_t k = 0; k < s->count; k++)
        all &= s->piece[k].held;
    return all;
}

void sgnb_pieces_remove_means(const sgnb_pieces *s, double *x)
{
    for (int64_t k = 0; k < s->count; k++)
        s->piece[k].sum = 0;
    for (int64_t i = 0; i < s->space->size; i++)
        if (s->space->weights[i] > 0)
            s->piece[s->piece_of[i]].sum += s->space->weights[i] * x[i];
    for (int64_t i = 0; i < s->space->size; i++)
        if (s->space->weights[i] > 0 && !s->piece[s->piece_of[i]].held)
            x[i] -= s->piece[s->piece_of[i]].sum / s->piece[s->piece_of[i]].area;
}

double sgnb_pieces_run(const sgnb_pieces *s, const double *u, const double *start)
{
    for (int64_t k = 0; k < s->count; k++)
        s->piece[k].moved = (sgnb_extent){HUGE_VAL, -HUGE_VAL};
    for (int64_t i = 0; i < s->space->size; i++) {
        if (s->space->weights[i] == 0)
            continue;
        sgnb_extent *const moved = &s->piece[s->piece_of[i]].moved;
        if (u[i] - start[i] < moved->low)
            moved->low = u[i] - start[i];
        if (u[i] - start[i] > moved->high)
            moved->high = u[i] - start[i];
    }
    double run = 0;
    for (int64_t k = 0; k < s->count; k++)
        if (!s->piece[k].held)
            run = fmax(run, fmax(s->piece[k].moved.low, -s->piece[k].moved.high));
    return run;
}
