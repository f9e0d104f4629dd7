/* For LD_PRELOAD: the files that describe control groups are read under the folder mock/. */
#define _GNU_SOURCE 1

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

FILE *fopen(const char *filename, const char *modes)
{
    FILE *(*next)(const char *, const char *) = NULL;
    void *symbol = dlsym(RTLD_NEXT, "fopen");
    memcpy(&next, &symbol, sizeof symbol);
    char mocked[4096];
    snprintf(mocked, sizeof mocked, "mock%s", filename);
    return next(strstr(filename, "/cgroup") != NULL ? mocked : filename, modes);
}
