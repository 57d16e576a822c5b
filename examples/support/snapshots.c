#include "snapshots.h"

#include "folder.h"
#include "report.h"

void snapshots_require(const options *o)
{
    (void)o;
}

sgnb_netcdf_writer *snapshots_open(const sgnb_stepper *stepper, const options *o)
{
    if (!(o->given & FLAG_NETCDF))
        return NULL;
    const path file = path_in(o->output, SNAPSHOT_FILE);
    sgnb_netcdf_writer *writer = NULL;
    if (o->given & FLAG_RESUME)
        check(sgnb_netcdf_resume(stepper, file.text, &writer));
    else
        check(sgnb_netcdf_create(stepper, file.text, &writer));
    return writer;
}

void snapshots_append(sgnb_netcdf_writer *writer)
{
    if (writer)
        check(sgnb_netcdf_append(writer));
}

void snapshots_close(sgnb_netcdf_writer *writer)
{
    check(sgnb_netcdf_close(writer));
}
