/* The cores that a process may use. Only Linux has affinities and cgroups. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* for sched_getaffinity */
#endif

#include "system/system.h"

#ifndef _WIN32

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef _OPENMP
#include <omp.h>
#endif

enum {
    LINE_SIZE = 1024
};

static int online_cores(void)
{
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : count > SGNB_MAX_CORES ? SGNB_MAX_CORES : (int)count;
}

/* With OMP_PROC_BIND the calling thread is already pinned, and only the places tell the rest. */
static bool mark_places(int *allowed)
{
#ifdef _OPENMP
    for (int place = 0; place < omp_get_num_places(); place++) {
        int cores[SGNB_MAX_CORES];
        const int count = omp_get_place_num_procs(place);
        if (count > SGNB_MAX_CORES)
            return false;
        omp_get_place_proc_ids(place, cores);
        for (int i = 0; i < count; i++)
            allowed[cores[i] % SGNB_MAX_CORES] = 1;
    }
    return omp_get_num_places() > 0;
#else
    (void)allowed;
    return false;
#endif
}

static bool mark_affinity(int *allowed)
{
#ifdef CPU_SETSIZE
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) != 0)
        return false;
    for (size_t core = 0; core < SGNB_MAX_CORES; core++)
        allowed[core] = CPU_ISSET(core, &set) != 0;
    return true;
#else
    (void)allowed;
    return false;
#endif
}

void sgnb_system_mark_cores(int *allowed)
{
    if (!mark_places(allowed) && !mark_affinity(allowed))
        for (int core = online_cores() - 1; core >= 0; core--)
            allowed[core] = 1;
}

/* The first line of a cgroup's file, or "". */
static char *read_limit(const char *root, const char *controller, const char *group,
                        const char *file, char *line)
{
    char path[2 * LINE_SIZE];
    (void)snprintf(path, sizeof path, "%.500s/sys/fs/cgroup/%s%s/%s", root, controller, group,
                   file);
    FILE *const stream = fopen(path, "re");
    if (!stream || !fgets(line, LINE_SIZE, stream))
        *line = '\0';
    if (stream)
        (void)fclose(stream);
    return line;
}

/* In a list such as "0-3,8". */
static long count_listed(char *list)
{
    long count = 0;
    for (char *next = list; *next >= '0' && *next <= '9'; next += *next == ',') {
        const long first = strtol(next, &next, 10);
        count += (*next == '-' ? strtol(next + 1, &next, 10) : first) - first + 1;
    }
    return count;
}

static void lower(int *limit, long other)
{
    *limit = other > 0 && other < *limit ? (int)other : *limit;
}

/* The first version of cgroups has a tree for each controller, and the second has one for all. */
static void heed_group(const char *root, const char *group, sgnb_allowance *found)
{
    char line[LINE_SIZE], *rest = NULL;
    long time = strtol(read_limit(root, "", group, "cpu.max", line), &rest, 10);
    long period = strtol(rest, NULL, 10);
    if (time <= 0) {
        time = strtol(read_limit(root, "cpu", group, "cpu.cfs_quota_us", line), NULL, 10);
        period = strtol(read_limit(root, "cpu", group, "cpu.cfs_period_us", line), NULL, 10);
    }
    if (time > 0 && period > 0)
        lower(&found->quota, (time - 1) / period + 1);
    lower(&found->cores, count_listed(read_limit(root, "", group, "cpuset.cpus.effective", line)));
    lower(&found->cores, count_listed(read_limit(root, "cpuset", group, "cpuset.cpus", line)));
}

/* A limit may be set on any group above the process's own. */
sgnb_allowance sgnb_system_allowance(const char *root)
{
    sgnb_allowance found = {online_cores(), SGNB_MAX_CORES};
    char line[LINE_SIZE];
    (void)snprintf(line, sizeof line, "%.500s/proc/self/cgroup", root);
    FILE *const groups = fopen(line, "re");
    while (groups && fgets(line, sizeof line, groups)) {
        char *const group = strchr(line, '/');
        if (!group || !(strstr(line, "::") || strstr(line, "cpu")))
            continue;
        for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
            *end = '\0';
            heed_group(root, group, &found);
        }
    }
    if (groups)
        (void)fclose(groups);
    return found;
}

#endif
