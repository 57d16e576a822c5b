/* A checkpoint is one file in the serial format, whatever the number of ranks. */
#include "netcdf/bytes.h"
#include "pair.h"
#include "safety/disk.h"

#include <glob.h>

static pair pair_after(sgnb_method method, int64_t steps)
{
    setup s = usual_setup();
    s.scheme = SGNB_SBP4;
    s.method = method;
    s.y.periodic = true;
    pair p = pair_open(s, EVERYTHING);
    pair_step(&p, steps);
    return p;
}

TEST(the_file_is_the_serial_one_and_resumes_exactly)
{
    const char *parallel = shared_path("parallel"), *serial = scratch_path("serial");
    for (int method = SGNB_SAV; method < METHODS; method++) {
        pair p = pair_after((sgnb_method)method, 2), resumed = pair_after((sgnb_method)method, 0);
        CHECK_OK(sgnb_stepper_save(p.whole.stepper, serial));
        CHECK_OK(sgnb_stepper_save(p.slab.stepper, parallel));
        CHECK(same_files(parallel, serial));
        CHECK_OK(sgnb_stepper_load(resumed.slab.stepper, parallel));
        pair restart = {p.whole, resumed.slab};
        pair_step(&restart, 2);
        CHECK_PAIR(&restart);
        pair_close(&p);
        pair_close(&resumed);
    }
}

TEST(it_loads_on_another_number_of_ranks)
{
    setup s = usual_setup();
    s.method = SGNB_SAV;
    const char *path = shared_path("run");
    pair p = pair_open(s, EVERYTHING);
    pair_step(&p, 2);
    CHECK_OK(sgnb_stepper_save(p.slab.stepper, path));

    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, my_rank % 2, my_rank, &part);
    pair fewer = {p.whole, slab_open(part, s, EVERYTHING)};
    CHECK_OK(sgnb_stepper_load(fewer.slab.stepper, path));
    pair_step(&fewer, 2);
    CHECK_PAIR(&fewer);
    fixture_close(&fewer.slab);
    MPI_Comm_free(&part);
    pair_close(&p);
}

TEST(a_buffer_holds_this_ranks_rows)
{
    pair p = pair_after(SGNB_SAV, 2), other = pair_after(SGNB_SAV, 0);
    const int64_t size = sgnb_stepper_checkpoint_size(p.slab.stepper);
    unsigned char *buffer = scratch_bytes((size_t)size);
    const bool last = my_rank == ranks - 1;
    CHECK(ranks == 1 || size < sgnb_stepper_checkpoint_size(p.whole.stepper));
    CHECK_ALL_FAIL(sgnb_stepper_save_buffer(p.slab.stepper, buffer, size - last), SGNB_ERR_ARGUMENT,
                   "size");
    CHECK_OK(sgnb_stepper_save_buffer(p.slab.stepper, buffer, size));

    buffer[size / 2] ^= last;
    CHECK_ALL_FAIL(sgnb_stepper_load_buffer(other.slab.stepper, buffer, size), SGNB_ERR_FORMAT,
                   "checksum");
    CHECK_PAIR(&other);
    buffer[size / 2] ^= last;

    /* Each buffer is sound, but the last rank's is from another step. */
    if (ranks > 1) {
        unsigned char *earlier = scratch_bytes((size_t)size);
        CHECK_OK(sgnb_stepper_save_buffer(other.slab.stepper, earlier, size));
        CHECK_ALL_FAIL(sgnb_stepper_load_buffer(other.slab.stepper, last ? earlier : buffer, size),
                       SGNB_ERR_ARGUMENT, "the same on every rank");
        CHECK_PAIR(&other);
    }

    CHECK_OK(sgnb_stepper_load_buffer(other.slab.stepper, buffer, size));
    pair restart = {p.whole, other.slab};
    pair_step(&restart, 1);
    CHECK_PAIR(&restart);
    pair_close(&p);
    pair_close(&other);
}

TEST(a_bad_file_is_refused_by_all)
{
    const char *path = shared_path("run");
    pair p = pair_after(SGNB_SAV, 1);
    CHECK_ALL_FAIL(sgnb_stepper_load(p.slab.stepper, path), SGNB_ERR_IO, "No such file");
    CHECK_ALL_FAIL(sgnb_stepper_save(p.slab.stepper, shared_path("absent/run")), SGNB_ERR_IO,
                   "No such file");
    CHECK_OK(sgnb_stepper_save(p.slab.stepper, path));
    const int64_t size = file_size(path);
    unsigned char *bytes = file_bytes(path);
    bytes[size - 20] ^= 1; /* in the last rank's rows */
    pair_step(&p, 1);
    for (int cut = 0; cut < 2; cut++) {
        if (my_rank == 0)
            write_bytes(path, bytes, size - 30 * cut);
        MPI_Barrier(MPI_COMM_WORLD);
        CHECK_ALL_FAIL(sgnb_stepper_load(p.slab.stepper, path), SGNB_ERR_FORMAT,
                       cut ? "cut" : "checksum");
        CHECK_PAIR(&p);
    }
    pair_close(&p);
}

TEST(a_full_disk_on_one_rank_leaves_a_whole_file)
{
    const char *path = shared_path("run"), *drafts = shared_path(".[!.]*");
    const char *earlier = scratch_path("earlier"), *later = scratch_path("later");
    pair p = pair_after(SGNB_SAV, 1), q = pair_after(SGNB_SAV, 2);
    CHECK_OK(sgnb_stepper_save(p.whole.stepper, earlier));
    CHECK_OK(sgnb_stepper_save(q.whole.stepper, later));
    for (int culprit = 0; culprit<ranks; culprit += ranks> 1 ? ranks - 1 : 1) {
        for (int call = 0;; call++) {
            context("call %d on rank %d", call, culprit);
            CHECK_OK(sgnb_stepper_save(p.slab.stepper, path));
            disk_begin(my_rank == culprit ? DISK_FAILS : DISK_SOUND, call);
            const sgnb_status status = sgnb_stepper_save(q.slab.stepper, path);
            const disk_log seen = disk_end();
            if (!on_any_rank(seen.struck))
                break;
            const bool renamed = on_any_rank(seen.renamed);
            if (!renamed)
                CHECK_ALL_FAIL(status, SGNB_ERR_IO, "No space left");
            CHECK(same_files(path, renamed ? later : earlier));
            glob_t found = {0};
            CHECK(glob(drafts, 0, NULL, &found) == GLOB_NOMATCH);
            globfree(&found);
            MPI_Barrier(MPI_COMM_WORLD);
        }
    }
    pair_close(&p);
    pair_close(&q);
}
