/* Checkpoints in files. The leader writes one, and every rank reads its own rows. */
#include "checkpoint/relay.h"
#include "system/files.h"

#include <errno.h>

/* For the verb that a function of system/files.h gives. */
static sgnb_status status_of(const char *failed, const char *path)
{
    if (!failed)
        return SGNB_OK;
    if (errno == SGNB_NOT_REGULAR)
        return SGNB_FAIL(SGNB_ERR_IO, "cannot use %.500s: it is not a regular file", path);
    if (errno == SGNB_READ_ONLY)
        return SGNB_FAIL(SGNB_ERR_IO,
                         "cannot replace %.500s: it is read-only; change its permissions, or save "
                         "under another name",
                         path);
    return sgnb_fail_io(failed, path);
}

static sgnb_status move_bytes(const sgnb_store *store, int64_t offset, char *bytes, size_t count,
                              bool writing)
{
    while (count > 0) {
        const int64_t moved = sgnb_file_move(store->file, offset, bytes, count, writing);
        if (moved < 0 && errno == EINTR)
            continue;
        if (moved == 0)
            errno = EIO;
        if (moved <= 0)
            return sgnb_fail_io(writing ? "write" : "read", store->name);
        bytes += moved;
        offset += moved;
        count -= (size_t)moved;
    }
    return SGNB_OK;
}

static sgnb_status write_bytes(const sgnb_store *store, int64_t offset, void *bytes, size_t count)
{
    return move_bytes(store, offset, bytes, count, true);
}

static sgnb_status read_bytes(const sgnb_store *store, int64_t offset, void *bytes, size_t count)
{
    return move_bytes(store, offset, bytes, count, false);
}

static sgnb_status check_path(const char *path)
{
    SGNB_TRY(SGNB_NOT_NULL(path));
    return *path ? SGNB_OK : SGNB_FAIL(SGNB_ERR_ARGUMENT, "path is empty; it must name a file");
}

sgnb_status sgnb_stepper_save(const sgnb_stepper *stepper, const char *path)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    sgnb_team *const team = stepper->grid->team;
    SGNB_AGREE(team, check_path(path));
    SGNB_TRY(sgnb_check_has_state(stepper));
    sgnb_draft draft = {.file = -1};
    sgnb_status status = sgnb_team_agree(
        team, sgnb_team_leads(team) ? status_of(sgnb_draft_open(&draft, path), path) : SGNB_OK);
    const sgnb_store store = {
        .name = path, .whole = true, .transfer = write_bytes, .file = draft.file};
    if (status == SGNB_OK)
        status = sgnb_checkpoint_relay(stepper, &store);
    const char *const failed = sgnb_draft_finish(&draft, status == SGNB_OK);
    return sgnb_team_agree(team, status == SGNB_OK ? status_of(failed, path) : status);
}

sgnb_status sgnb_stepper_load(sgnb_stepper *stepper, const char *path)
{
    SGNB_TRY(SGNB_NOT_NULL(stepper));
    SGNB_AGREE(stepper->grid->team, check_path(path));
    sgnb_store store = {.name = path, .whole = true, .transfer = read_bytes, .file = -1};
    sgnb_status status = sgnb_team_agree(
        stepper->grid->team, status_of(sgnb_file_open(path, &store.file, &store.size), path));
    if (status == SGNB_OK)
        status = sgnb_checkpoint_read(stepper, &store);
    if (store.file >= 0)
        sgnb_file_close(store.file);
    return status;
}
