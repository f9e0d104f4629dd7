/* Each reader, fed with any bytes. These abort where a reader breaks a promise. */
#ifndef PINTLAB_TESTS_FUZZ_READERS_H
#define PINTLAB_TESTS_FUZZ_READERS_H

#include "base/error.h"

#include <stddef.h>

/* Each says whether the input was good; `error` has the reason if it was not. */
typedef bool fuzz_reader(const char *bytes, size_t size, struct pl_error *error);

fuzz_reader fuzz_experiment; /* a file, then any key=value, each after a form feed */
fuzz_reader fuzz_formula;    /* in x and t */
fuzz_reader fuzz_operator;
fuzz_reader fuzz_results; /* the files of a folder; see results.c */

/* By the name of its folder in corpus/; NULL if there is none. */
fuzz_reader *fuzz_find(const char *name);

void fuzz_require(bool condition, const char *promise);

#endif
