#include "kernel/loops.h"

#define QUOTE(text) #text
#define NAME(isa) QUOTE(isa)

const sgnb_kernels KERNEL(kernels) = {
    .name = NAME(SGNB_ISA),
    .cost = STENCIL_COST,
    .stencil = KERNEL(stencil),
    .combine = KERNEL(combine),
    .multiply_add = KERNEL(multiply_add),
    .dot = KERNEL(dot),
    .compare = KERNEL(compare),
    .update = KERNEL(update),
    .medium = KERNEL(medium),
    .band = KERNEL(band),
    .mask = KERNEL(mask),
    .force = KERNEL(force),
    .powers = KERNEL(powers),
    .noise = KERNEL(noise),
    .series = KERNEL(series),
    .potential = KERNEL(potential),
    .sav_force = KERNEL(sav_force),
    .implicit_force = KERNEL(implicit_force),
    .pull = KERNEL(pull),
    .storing_pull = KERNEL(storing_pull),
    .kick = KERNEL(kick),
    .leap = KERNEL(leap),
    .stage = KERNEL(stage),
    .glide = KERNEL(glide),
    .decay = KERNEL(decay),
};
