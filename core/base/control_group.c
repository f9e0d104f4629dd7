#include "base/control_group.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The limit that one group's folder sets. Anything but a positive number stands for none. */
typedef double read_limit(const char *folder, bool version_2);

static FILE *open_in(const char *folder, const char *name)
{
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* A file's first number, or its second. NaN without the file, and 0 for the word "max". */
static double read_number(const char *folder, const char *name, bool second)
{
    FILE *file = open_in(folder, name);
    if (file == NULL) {
        return NAN;
    }
    char line[64];
    const bool found = fgets(line, sizeof line, file) != NULL;
    fclose(file);
    return found ? strtod(line + (second ? strcspn(line, " ") : 0), NULL) : NAN;
}

static double read_bytes(const char *folder, bool version_2)
{
    return read_number(folder, version_2 ? "memory.max" : "memory.limit_in_bytes", false);
}

static double read_cpus(const char *folder, bool version_2)
{
    const double quota = read_number(folder, version_2 ? "cpu.max" : "cpu.cfs_quota_us", false);
    return quota / read_number(folder, version_2 ? "cpu.max" : "cpu.cfs_period_us", version_2);
}

/* Version 1 mounts each controller under its name; for version 2, `controller` is "". A container
 * may see only the top folder, which then holds its limits. Shortens `group`. */
static double least_in_ancestors(const char *root, const char *controller, char *group,
                                 read_limit *read)
{
    double least = INFINITY;
    for (char *end = group + strlen(group); end != NULL; end = strrchr(group, '/')) {
        *end = '\0';
        char folder[PATH_MAX];
        const int length =
            snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, controller, group);
        const double limit = length < PATH_MAX ? read(folder, *controller == '\0') : NAN;
        least = limit > 0 ? fmin(least, limit) : least;
    }
    return least;
}

/* Each line is NUMBER:CONTROLLER,...:GROUP, where version 2 has one empty name of a controller. */
static double least_limit(const char *root, const char *controller, read_limit *read)
{
    double least = INFINITY;
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (groups == NULL) {
        return least;
    }
    char line[PATH_MAX];
    while (fgets(line, sizeof line, groups) != NULL) {
        line[strcspn(line, "\n")] = '\0';
        char *group = line;
        (void)strsep(&group, ":");
        for (char *names = strsep(&group, ":"); group != NULL && names != NULL;) {
            const char *name = strsep(&names, ",");
            if (*name == '\0' || strcmp(name, controller) == 0) {
                least = fmin(least, least_in_ancestors(root, name, group, read));
            }
        }
    }
    fclose(groups);
    return least;
}

double pl_control_group_bytes(const char *root)
{
    return least_limit(root, "memory", read_bytes);
}

double pl_control_group_cpus(const char *root)
{
    return least_limit(root, "cpu", read_cpus);
}
