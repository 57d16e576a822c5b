/** @file
 *  @brief Version, status codes and error messages. */
#ifndef SGNB_STATUS_H
#define SGNB_STATUS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup status Status and version
 *  How calls report failure. The library never prints, aborts or exits.
 *  @{ */

#define SGNB_VERSION_MAJOR 1 /**< Major version of these headers. */
#define SGNB_VERSION_MINOR 2 /**< Minor version: it grows when the API gains something. */
#define SGNB_VERSION_PATCH 0 /**< Patch level. */

/** The outcome of a call. */
typedef enum {
    SGNB_OK = 0,                 /**< Success. */
    SGNB_ERR_ARGUMENT = 1,       /**< A pointer is NULL, or a number is NaN or out of range. */
    SGNB_ERR_STATE = 2,          /**< The call came too early, such as a step with no state. */
    SGNB_ERR_UNSUPPORTED = 3,    /**< The settings are valid, but not together. */
    SGNB_ERR_MEMORY = 4,         /**< An allocation failed. */
    SGNB_ERR_NO_CONVERGENCE = 5, /**< An iteration cannot reach round-off. */
    SGNB_ERR_NOT_FINITE = 6,     /**< A field, a callback or a step has NaN or infinity. */
    SGNB_ERR_IO = 7,             /**< A file could not be read or written. */
    SGNB_ERR_FORMAT = 8,         /**< A file is cut, damaged, too new or for another problem. */
    SGNB_ERR_UNRESOLVED = 9      /**< sgnb_stepper_check() does not trust the state. */
} sgnb_status;

/** The version of the linked library, as "major.minor.patch". */
const char *sgnb_version(void);

/** The enumerator's name, such as "SGNB_ERR_MEMORY", or NULL if there is none. */
const char *sgnb_status_name(sgnb_status status);

/** The message of this thread's latest failed call, or "" if none has failed.
 *  The text stays valid until the thread's next failure. */
const char *sgnb_last_error(void);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
