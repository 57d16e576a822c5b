/* The limits of cgroups, from a made-up tree of their files. */
#include "support/check.h"
#include "system/system.h"

#ifndef _WIN32

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static void put(const char *name, const char *text)
{
    char path[1024];
    (void)snprintf(path, sizeof path, "%s", scratch_path(name));
    for (char *slash = strchr(path + strlen(scratch_path("")), '/'); slash;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0700);
        *slash = '/';
    }
    FILE *const stream = fopen(path, "w");
    REQUIRE(stream != NULL);
    CHECK(fputs(text, stream) >= 0);
    CHECK(fclose(stream) == 0);
}

TEST(a_quota_or_a_cpuset_on_any_outer_group_counts)
{
    const sgnb_allowance unlimited = sgnb_system_allowance(scratch_path(""));
    CHECK(unlimited.cores >= 1 && unlimited.quota == SGNB_MAX_CORES);
    put("proc/self/cgroup", "0::/a/b\n");
    put("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/a/cpu.max", "250000 100000\n");
    put("sys/fs/cgroup/cpuset.cpus.effective", "0-2000,3000\n");
    CHECK_EQUAL(sgnb_system_allowance(scratch_path("")).quota, 3);
    CHECK_EQUAL(sgnb_system_allowance(scratch_path("")).cores, unlimited.cores);

    put("proc/self/cgroup", "5:cpuset:/c\n4:memory:/a\n3:cpu,cpuacct:/c/d\n");
    put("sys/fs/cgroup/cpu/c/d/cpu.cfs_quota_us", "-1\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "400000\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/cpuset/c/cpuset.cpus", "7\n");
    CHECK_EQUAL(sgnb_system_allowance(scratch_path("")).quota, 4);
    CHECK_EQUAL(sgnb_system_allowance(scratch_path("")).cores, 1);
}

#endif

TEST(a_process_may_run_on_some_core)
{
    int allowed[SGNB_MAX_CORES] = {0}, count = 0;
    sgnb_system_mark_cores(allowed);
    for (int core = 0; core < SGNB_MAX_CORES; core++)
        count += allowed[core];
    CHECK(count >= 1 && count <= sgnb_system_allowance("").cores);
}
