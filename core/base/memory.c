#include "base/memory.h"

#include "base/control_group.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static void *out_of_memory(double bytes, struct pl_error *error)
{
    pl_error_set(error, NULL, "out of memory: could not get %.1f MiB more", bytes / 0x1p20);
    return NULL;
}

void *pl_allocate_unset(size_t count, size_t size, struct pl_error *error)
{
    void *memory = NULL;
    if ((size != 0 && count > PTRDIFF_MAX / size) ||
        posix_memalign(&memory, PL_ALIGNMENT, count * size + (count * size == 0)) != 0) {
        return out_of_memory((double)count * (double)size, error);
    }
    return memory;
}

void *pl_allocate(size_t count, size_t size, struct pl_error *error)
{
    void *memory = pl_allocate_unset(count, size, error);
    return memory != NULL ? memset(memory, 0, count * size) : NULL;
}

char *pl_copy_text(const char *text, struct pl_error *error)
{
    return pl_format(error, "%s", text);
}

char *pl_format(struct pl_error *error, const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        pl_error_set(error, NULL, "out of memory");
        return NULL;
    }
    return text;
}

void *pl_pages_map(size_t bytes, struct pl_error *error)
{
    void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) { /* NOLINT(performance-no-int-to-ptr): the system's macro */
        return out_of_memory((double)bytes, error);
    }
#ifdef MADV_HUGEPAGE
    (void)madvise(pages, bytes, MADV_HUGEPAGE); /* a hint: small pages work too */
#endif
    return pages;
}

void pl_pages_unmap(void *pages, size_t bytes)
{
    if (pages != NULL) {
        (void)munmap(pages, bytes);
    }
}

double pl_memory_limit(void)
{
    double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
        limit = fmin(limit, (double)address_space.rlim_cur);
    }
    return fmin(limit, pl_control_group_bytes(""));
}
