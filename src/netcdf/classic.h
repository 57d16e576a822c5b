/* Where the data lie in a classic NetCDF file (CDF-1, CDF-2 or CDF-5), which libnetcdf does not
 * tell. It reads the lost end of a cut file as zeros, so only the header's offsets can show a cut.
 */
#ifndef SGNB_NETCDF_CLASSIC_H
#define SGNB_NETCDF_CLASSIC_H

#include <sgnb/status.h>

enum {
    SGNB_NC_COUNT_OFFSET = 4 /* of the number of records, a big-endian integer */
};

/* Offsets and sizes are in bytes. */
typedef struct {
    int count_size; /* 4 or 8; all is 0 if the file is not classic */
    int64_t records;
    int64_t fixed_start, record_start, record_size;
    int64_t end, file_size; /* what the header promises, and what there is */
} sgnb_nc_layout;

/* Fails if the header itself is cut or damaged. */
sgnb_status sgnb_nc_read_layout(int fd, const char *path, sgnb_nc_layout *layout);

/* Also fails if the data are cut. */
sgnb_status sgnb_nc_check_whole(int fd, const char *path, sgnb_nc_layout *layout);

#endif
