#include "config.h"

#include "store/provenance.h"

#include "base/number.h"
#include "mgrit/parallel/team.h"
#include "operator/kernels/spaces.h"
#include "store/lines.h"

#include <string.h>
#include <sys/utsname.h>

#if defined(__GNUC__) && !defined(__clang__)
#define COMPILER "GCC " __VERSION__
#else
#define COMPILER __VERSION__ /* which holds the compiler's name */
#endif

const char *const pl_provenance_names[PL_PROVENANCE_COUNT] = {"version", "compiler", "cpu",
                                                              "instruction_set", "threads"};

/* Read once, since that takes as long as a small run. Workers inherit it. */
static const char *cpu_name(void)
{
    static char name[128];
    struct utsname system;
    if (name[0] != '\0') {
        return name;
    }
    if (uname(&system) == 0) { /* not every architecture names its model */
        snprintf(name, sizeof name, "%s", system.machine);
    }
    FILE *stream = fopen("/proc/cpuinfo", "re");
    if (stream != NULL) {
        char line[256];
        while (fgets(line, sizeof line, stream) != NULL &&
               sscanf(line, "model name : %127[^\n]", name) != 1) {
        }
        fclose(stream);
    }
    return name;
}

void pl_provenance_write(FILE *stream, size_t threads)
{
    const struct pl_number_text count = pl_number_format((double)pl_threads_wanted(threads));
    const char *const values[PL_PROVENANCE_COUNT] = {PACKAGE_VERSION, COMPILER, cpu_name(),
                                                     pl_instruction_set(), count.text};
    for (size_t i = 0; i < PL_PROVENANCE_COUNT; i++) {
        pl_line_write(stream, pl_provenance_names[i], values[i]);
    }
}
