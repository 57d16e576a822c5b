#include <sgnb/status.h>

#define QUOTE(text) #text
#define VERSION(major, minor, patch) QUOTE(major) "." QUOTE(minor) "." QUOTE(patch)

const char *sgnb_version(void)
{
    return VERSION(SGNB_VERSION_MAJOR, SGNB_VERSION_MINOR, SGNB_VERSION_PATCH);
}
