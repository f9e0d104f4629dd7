/* bench kernels | formulas | plane | solves | model | command PROGRAM ARGUMENT... */
#include "bench/bench.h"

#include "base/clock.h"

#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Prints the seconds that a command takes, and the MiB of the largest of its processes. */
static void measure_command(char **arguments)
{
    pid_t child = 0;
    int status = -1;
    struct rusage usage = {0};
    const double start = pl_seconds();
    BENCH_REQUIRE(posix_spawnp(&child, arguments[0], NULL, NULL, arguments, environ) == 0 &&
                      wait4(child, &status, 0, &usage) == child && status == 0,
                  "the command failed");
    printf("%.2f %.0f\n", pl_seconds() - start, (double)usage.ru_maxrss / 1024);
}

int main(int argc, char **argv)
{
    const char *what = argc > 1 ? argv[1] : "";
    if (strcmp(what, "kernels") == 0) {
        bench_kernels();
    } else if (strcmp(what, "formulas") == 0) {
        bench_formulas();
    } else if (strcmp(what, "plane") == 0) {
        bench_plane();
    } else if (strcmp(what, "solves") == 0) {
        bench_solves();
    } else if (strcmp(what, "model") == 0) {
        bench_model();
    } else {
        BENCH_REQUIRE(strcmp(what, "command") == 0 && argc > 2,
                      "usage: bench kernels | formulas | plane | solves | model | command PROGRAM "
                      "ARGUMENT...");
        measure_command(argv + 2);
    }
    return 0;
}
