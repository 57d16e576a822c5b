#include "support.h"

#include <math.h>
#include <stdlib.h>

#ifdef NO_NETCDF
#define WITH_NETCDF false
#define SNAPSHOTS(call) (void)0
#else
#define WITH_NETCDF true
#define SNAPSHOTS(call) check(call)
#endif

enum {
    MOST_PRINTED_ROWS = 20
};

static const char energy_header[] = "t,true_energy,modified_energy";

static double half_angle_sine(double u)
{
    return sin(u / 2);
}

static int64_t steps_taken(const recording *r)
{
    return llround(sgnb_stepper_time(r->s->stepper) / r->o->tau);
}

static void print_heading(const simulation *s, const options *o)
{
    printf("%s, %s at order %d, h = %g, tau = %g\n", scheme_name(o->scheme), method_name(o->method),
           o->order, o->h, o->tau);
    printf("%lld", (long long)sgnb_grid_global_points(s->grid, 0));
    if (s->problem->dim == 2)
        printf(" x %lld", (long long)sgnb_grid_global_points(s->grid, 1));
    printf(" points, %s solver, %s kernels\n\n",
           o->method >= SGNB_EXPLICIT
               ? "no"
               : solver_name((sgnb_solver_kind)sgnb_stepper_solver(s->stepper)),
           sgnb_grid_instruction_set(s->grid));
    printf("%8s %18s %10s %18s %10s\n", "t", "true energy", "deviation", "modified energy",
           "deviation");
}

recording recording_start(const simulation *s, const options *o)
{
    recording r = {.shade = half_angle_sine,
                   .s = s,
                   .o = o,
                   .writer = simulation_leads(s),
                   .fresh = !(o->given & FLAG_RESUME),
                   .last = steps_to_end(o),
                   .stride = steps_between_outputs(o),
                   .initial = {simulation_measure(s, SGNB_TRUE_ENERGY),
                               simulation_measure(s, SGNB_MODIFIED_ENERGY)},
                   .canvas = picture_create(s->grid)};
    /* Whatever can be refused is, before an earlier run's files are touched. */
    if (!WITH_NETCDF && (o->given & FLAG_NETCDF))
        fail(EXIT_USAGE, "--netcdf needs NetCDF, and this program was built without it; "
                         "`make deps examples` installs it and builds again");
    if (r.fresh) {
        folder_require_no_checkpoint(o);
    } else {
        folder_require_same_run(o);
        check(sgnb_stepper_load(s->stepper, path_in(o->output, CHECKPOINT_FILE).text));
    }
    check(sgnb_stepper_prepare(s->stepper));
    const double t = sgnb_stepper_time(s->stepper);
    r.first = steps_taken(&r);
    if (r.first > r.last)
        fail(EXIT_USAGE, "--end is %g, but the checkpoint is already at t = %g", o->end, t);

    if (r.writer && r.fresh) {
        folder_start_run(o);
        r.energy = table_create(o->output, ENERGY_FILE, energy_header);
    } else if (r.writer) {
        r.energy = table_resume(o->output, ENERGY_FILE, energy_header, t);
    }
    if (o->given & FLAG_NETCDF)
        SNAPSHOTS((r.fresh ? sgnb_netcdf_create : sgnb_netcdf_resume)(
            s->stepper, path_in(o->output, SNAPSHOT_FILE).text, &r.netcdf));
    print_heading(s, o);
    return r;
}

static void record_energy(recording *r, int64_t frame)
{
    const double t = sgnb_stepper_time(r->s->stepper);
    const double energy = simulation_measure(r->s, SGNB_TRUE_ENERGY);
    const double modified = simulation_measure(r->s, SGNB_MODIFIED_ENERGY);
    const double deviation = (modified - r->initial[1]) / r->initial[1];
    r->worst_deviation = fmax(r->worst_deviation, fabs(deviation));
    if (r->writer)
        table_row(&r->energy, "%.15g,%.17g,%.17g", t, energy, modified);

    const int64_t thinning = 1 + (r->last / r->stride - 1) / MOST_PRINTED_ROWS;
    if (frame % thinning == 0 || steps_taken(r) == r->last)
        printf("%8.6g %18.12f %10.1e %18.12f %10.1e\n", t, energy,
               (energy - r->initial[0]) / r->initial[0], modified, deviation);
}

/* In one dimension the field fills the band of the space-time picture since step `previous`. */
static void record_picture(const recording *r, int64_t frame, int64_t previous)
{
    const double *u = simulation_field(r->s);
    if (r->s->problem->dim == 1) {
        const double span = (double)(r->last - r->first);
        picture_draw_band(&r->canvas, r->s->grid, u, r->shade, (double)(previous - r->first) / span,
                          (double)(steps_taken(r) - r->first) / span);
        return;
    }
    picture_draw_plane(&r->canvas, r->s->grid, u, r->shade);
    if (r->sum_ranks)
        r->sum_ranks(&r->canvas);
    if (r->writer)
        picture_write(&r->canvas, folder_picture(r->o, "frame", frame).text);
}

static int64_t frame_at(const recording *r, int64_t step)
{
    return (step + r->stride - 1) / r->stride;
}

bool recording_next(recording *r)
{
    const int64_t previous = steps_taken(r);
    if (previous == r->last)
        return false;
    const int64_t to_output = r->fresh ? 0 : r->stride - previous % r->stride;
    const int64_t to_end = r->last - previous;
    simulation_step(r->s, to_output < to_end ? to_output : to_end);
    r->fresh = false;

    const int64_t frame = frame_at(r, steps_taken(r));
    record_energy(r, frame);
    if (!(r->o->given & FLAG_NO_PICTURES))
        record_picture(r, frame, previous);
    if (r->netcdf)
        SNAPSHOTS(sgnb_netcdf_append(r->netcdf));
    /* Last, so that the other files always reach at least as far as the checkpoint. */
    if (r->o->given & (FLAG_CHECKPOINT | FLAG_RESUME))
        check(sgnb_stepper_save(r->s->stepper, path_in(r->o->output, CHECKPOINT_FILE).text));
    return true;
}

void recording_finish(const recording *r)
{
    const options *o = r->o;
    if (r->writer)
        table_close(&r->energy);
    if (!(o->given & FLAG_NO_PICTURES) && r->first < r->last) {
        if (r->s->problem->dim == 1) {
            const path file = folder_picture(o, "spacetime", frame_at(r, r->first));
            picture_write(&r->canvas, file.text);
            printf("Picture:    %s\n", file.text);
        } else {
            printf("Pictures:   %s/frame_*.png\n", o->output);
        }
    }
    free(r->canvas.pixels);
    SNAPSHOTS(sgnb_netcdf_close(r->netcdf));
    if (o->given & FLAG_NETCDF)
        printf("Snapshots:  %s\n", path_in(o->output, SNAPSHOT_FILE).text);
    if (o->given & (FLAG_CHECKPOINT | FLAG_RESUME))
        printf("Checkpoint: %s\n", path_in(o->output, CHECKPOINT_FILE).text);

    if (o->method != SGNB_MIDPOINT && o->method < SGNB_EXPLICIT)
        expect_within("deviation of the conserved energy", r->worst_deviation, 1e-11);
    const double strayed = simulation_measure(r->s, SGNB_TRUE_ENERGY) / r->initial[0] - 1;
    if (fabs(strayed) > 0.02)
        printf("warning: the true energy is off by %.0f %%; try %s\n", 100 * fabs(strayed),
               o->method == SGNB_SAV ? "--method sav-symmetric" : "a smaller --tau");
}

int run_experiment(const problem *p, double end, double every, const char *summary, int argc,
                   char **argv)
{
    options o = {SGNB_CC,  SGNB_SAV,    .order = 2, .shift = 0,
                 .h = 0.5, .tau = 0.01, .end = end, .every = every};
    options_parse(&o, FLAGS_NUMERICS | FLAGS_RECORDING, summary, argc, argv);
    const simulation s = simulation_create(p, &o);
    recording r = recording_start(&s, &o);
    while (recording_next(&r))
        continue;
    recording_finish(&r);
    simulation_destroy(&s);
    return verdict();
}
