/* Static states and modes of a fixture's model. */
#ifndef TESTS_STATICS_H
#define TESTS_STATICS_H

#include "problems.h"

/* The `count` lowest squared frequencies about f->u, in scratch memory. */
double *lowest_modes(const fixture *f, int count, double *shapes);

/* Each works on f->u. */
sgnb_status solve_static(const fixture *f);
sgnb_status relax_static(const fixture *f);
double follow_static(const fixture *f, sgnb_control set, void *user, double from, double to);
double search_static(const fixture *f, sgnb_control set, void *user, double from, double to);
sgnb_status check_static(const fixture *f);

/* A control whose `user` is a model. */
sgnb_status control_bias(double bias, void *model);

/* Makes phi the same everywhere. */
void set_uniform_phi(const fixture *f, double phi);

/* Fixtures on grids derived from that of `s`. A NULL function is 1. */
fixture open_medium(setup s, sgnb_function mass, sgnb_function stiffness, void *user);
fixture open_radial(setup s, int dimension);
fixture open_shape(setup s, sgnb_function level, void *user);

#endif
