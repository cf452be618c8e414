#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/format.h"

/* A figure that is missing is NaN, which spreads through sums and which fmin and fmax ignore. */

enum { KIB = 1024 };

typedef struct {
    const char *controller; /* as in /proc/self/cgroup */
    const char *mount, *limit, *usage, *active_cache, *inactive_cache;
} CgroupVersion;

static const CgroupVersion CGROUP_VERSIONS[] = {
    {":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes",
     "total_active_file ", "total_inactive_file "},
    {"0::", "/sys/fs/cgroup", "memory.max", "memory.current", "active_file ", "inactive_file "},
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
    return read_number(folder, version->limit, "") - fmax(usage, 0);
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

static double room_in_address_space(const char *root) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur - fmax(KIB * read_number(root, "proc/self/status", "VmSize:"), 0);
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
