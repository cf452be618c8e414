#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/format.h"
#include "base/numeric.h"

/* A figure that is missing is NaN, which spreads through sums and which fmin and fmax ignore. */

enum { KIB = 1024 };

/* Several times what the stack and the small allocations of libraries come to. */
static const double RESERVE = 8.0 * KIB * KIB;
/* The rest of the room is left to the work itself. */
static const double SHARE_FOR_THREADS = 0.25;

typedef struct {
    const char *controller; /* as in /proc/self/cgroup */
    const char *mount, *usage, *active_cache, *inactive_cache;
    const char *limits[2]; /* past memory.high a process is not killed, but brought to a crawl */
} CgroupVersion;

static const CgroupVersion CGROUP_VERSIONS[] = {
    {":memory:",
     "/sys/fs/cgroup/memory",
     "memory.usage_in_bytes",
     "total_active_file ",
     "total_inactive_file ",
     {"memory.limit_in_bytes"}},
    {"0::",
     "/sys/fs/cgroup",
     "memory.current",
     "active_file ",
     "inactive_file ",
     {"memory.max", "memory.high"}},
};

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    format_text(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, "re");
}

/* The number after `key` on the first line that starts with it. */
static double read_number(const char *folder, const char *name, const char *key) {
    FILE *file = open_in(folder, name);
    if (!file)
        return NAN;
    double number = NAN;
    for (char line[256]; isnan(number) && fgets(line, sizeof line, file);) {
        if (strncmp(line, key, strlen(key)) != 0)
            continue;
        char *end;
        const unsigned long long value = strtoull(line + strlen(key), &end, 10);
        if (end > line + strlen(key))
            number = (double)value;
    }
    fclose(file);
    return number;
}

/* Appends this process's group to `folder`. */
static void find_cgroup(const char *root, const CgroupVersion *version, char folder[PATH_MAX]) {
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file)
        return;
    const size_t length = strlen(folder);
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        const char *found = strstr(line, version->controller);
        if (found)
            format_text(folder + length, PATH_MAX - length, "%s",
                        found + strlen(version->controller));
    }
    fclose(file);
}

/* Cached files count as used, but the kernel drops them before it kills. */
static double room_in_group(const CgroupVersion *version, const char *folder) {
    const double cache = read_number(folder, "memory.stat", version->active_cache) +
                         read_number(folder, "memory.stat", version->inactive_cache);
    const double usage = read_number(folder, version->usage, "") - fmax(cache, 0);
    double limit = NAN;
    for (int i = 0; i < COUNT(version->limits) && version->limits[i]; i++)
        limit = fmin(limit, read_number(folder, version->limits[i], ""));
    return limit - fmax(usage, 0);
}

/* Every ancestor's limit binds. In a container, only the top of the path may exist. */
static double room_in_cgroups(const char *root, const CgroupVersion *version) {
    char folder[PATH_MAX];
    format_text(folder, sizeof folder, "%s%s", root, version->mount);
    char *const group = folder + strlen(folder);
    find_cgroup(root, version, folder);
    double room = room_in_group(version, folder);
    for (char *slash = strrchr(group, '/'); slash; slash = strrchr(group, '/')) {
        *slash = '\0';
        room = fmin(room, room_in_group(version, folder));
    }
    return room;
}

static double cap_on(int resource) {
    struct rlimit limit;
    const bool capped = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return capped ? (double)limit.rlim_cur : INFINITY;
}

static double room_under_cap(const char *root, int resource, const char *usage) {
    const double cap = cap_on(resource);
    return isinf(cap) ? cap : cap - fmax(KIB * read_number(root, "proc/self/status", usage), 0);
}

static double room_in_address_space(const char *root) {
    return fmin(room_under_cap(root, RLIMIT_AS, "VmSize:"),
                room_under_cap(root, RLIMIT_DATA, "VmData:"));
}

bool memory_is_capped(void) {
    return isfinite(cap_on(RLIMIT_AS)) || isfinite(cap_on(RLIMIT_DATA));
}

bool memory_can_map(double bytes) {
    return bytes + RESERVE <= room_in_address_space("");
}

double memory_for_threads(void) {
    return SHARE_FOR_THREADS * fmax(room_in_address_space("") - RESERVE, 0);
}

double memory_available_under(const char *root, double untouched) {
    double room = room_in_address_space(root) + untouched;
    room = fmin(room, KIB * read_number(root, "proc/meminfo", "MemAvailable:"));
    for (size_t v = 0; v < sizeof CGROUP_VERSIONS / sizeof *CGROUP_VERSIONS; v++)
        room = fmin(room, room_in_cgroups(root, &CGROUP_VERSIONS[v]));
    return fmax(room, 0);
}

double memory_available(double untouched) {
    return memory_available_under("", untouched);
}

/* getrusage comes second, because its figure starts from that of the process that ran this one. */
double memory_peak(void) {
    const double peak = read_number("", "proc/self/status", "VmHWM:");
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return KIB * (isnan(peak) ? (double)usage.ru_maxrss : peak);
}
