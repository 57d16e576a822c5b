#include "model/terms.h"

#include <math.h>

sgnb_table *sgnb_terms_table(const sgnb_terms *terms, int course)
{
    if (course >= SGNB_WALL_COURSES)
        return sgnb_side_table(&terms->conditions, course - SGNB_WALL_COURSES);
    return sgnb_course_table(course < SGNB_TERMS ? &terms->factors[course] : &terms->drive.course);
}

void sgnb_terms_hold(sgnb_terms *held, const sgnb_terms *terms)
{
    for (int course = 0; terms && course < SGNB_COURSES; course++)
        sgnb_retain(sgnb_terms_table(terms, course));
    for (int course = 0; course < SGNB_COURSES; course++)
        sgnb_table_release(sgnb_terms_table(held, course));
    sgnb_field *const old[] = {held->phi.field, held->alpha.field, held->bias.field,
                               held->drive.profile.field};
    *held = terms ? *terms : (sgnb_terms){0};
    sgnb_retain(held->phi.field);
    sgnb_retain(held->alpha.field);
    sgnb_retain(held->bias.field);
    sgnb_retain(held->drive.profile.field);
    for (size_t i = 0; i < sizeof old / sizeof(sgnb_field *); i++)
        sgnb_field_release(old[i]);
}

bool sgnb_terms_damped(const sgnb_terms *terms)
{
    return terms->alpha.max > 0 || sgnb_any_side(terms->conditions.c);
}

double sgnb_terms_drive_size(const sgnb_terms *terms)
{
    const bool functions =
        terms->source || terms->conditions.functions || terms->drive.course.f || terms->modulated;
    return functions + sgnb_coefficient_size(&terms->bias) +
           sgnb_walls_feed_size(&terms->conditions) +
           sgnb_coefficient_size(&terms->drive.profile) * fabs(terms->drive.amplitude) +
           terms->temperature;
}

double sgnb_terms_stiffness(const sgnb_terms *terms)
{
    return sgnb_coefficient_size(&terms->phi) * terms->well.curvature;
}

/* Collective. A bound on what these numbers on the walls add to any point. */
static double highest_on_walls(const sgnb_grid *grid, const double *values)
{
    if (!sgnb_any_side(values))
        return 0;
    const sgnb_patch whole = sgnb_patch_whole(grid);
    double highest[2] = {0, 0};
    for (int side = 0; side < SGNB_SIDES; side++) {
        const sgnb_box wall = sgnb_patch_wall(grid, &whole, side);
        if (values[side] != 0)
            SGNB_EACH_POINT (i, j, wall)
                highest[side / 2] =
                    fmax(highest[side / 2], values[side] * sgnb_wall_lift(grid, side, i, j));
    }
    sgnb_team_maximum(grid->team, highest, 2);
    return highest[0] + highest[1];
}

sgnb_extremes sgnb_terms_extremes(const sgnb_terms *terms)
{
    const double springs = highest_on_walls(terms->grid, terms->conditions.kappa);
    return (sgnb_extremes){.waves = sgnb_operator_bound(terms->grid),
                           .stiffness = sgnb_terms_stiffness(terms),
                           .springs = springs,
                           .alpha = terms->alpha.max,
                           .loads = highest_on_walls(terms->grid, terms->conditions.c),
                           .beta = terms->beta};
}
