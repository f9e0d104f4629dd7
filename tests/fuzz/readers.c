#include "fuzz/readers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

fuzz_reader *fuzz_find(const char *name)
{
    if (strcmp(name, "experiment") == 0) {
        return fuzz_experiment;
    }
    if (strcmp(name, "formula") == 0) {
        return fuzz_formula;
    }
    if (strcmp(name, "operator") == 0) {
        return fuzz_operator;
    }
    return strcmp(name, "results") == 0 ? fuzz_results : NULL;
}

void fuzz_require(bool condition, const char *promise)
{
    if (!condition) {
        fprintf(stderr, "broken promise: %s\n", promise);
        abort();
    }
}
