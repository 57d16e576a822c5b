#include "snapshots.h"

#include "report.h"

#include <stddef.h>

void snapshots_require(const options *o)
{
    if (o->given & FLAG_NETCDF)
        fail(EXIT_USAGE, "--netcdf needs NetCDF, and this program was built without it; "
                         "`make deps examples` installs it and builds again");
}

sgnb_netcdf_writer *snapshots_open(const sgnb_stepper *stepper, const options *o)
{
    (void)stepper, (void)o;
    return NULL;
}

void snapshots_append(sgnb_netcdf_writer *writer)
{
    (void)writer;
}

void snapshots_close(sgnb_netcdf_writer *writer)
{
    (void)writer;
}
