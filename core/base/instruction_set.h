/* The one choice of vector instructions, for all code that is built for several sets of them. */
#ifndef PINTLAB_BASE_INSTRUCTION_SET_H
#define PINTLAB_BASE_INSTRUCTION_SET_H

#include "base/error.h"

#include <stddef.h>

enum pl_instruction_set { PL_SET_AVX512, PL_SET_AVX2, PL_SET_GENERIC, PL_SET_COUNT };

/* The sets that are built, that this machine runs and that PINTLAB_SIMD allows, best first;
 * PL_SET_COUNT past the last. There is always one. */
enum pl_instruction_set pl_instruction_set_at(size_t index);

/* The name of the best of them. */
const char *pl_instruction_set(void);

/* Fails if PINTLAB_SIMD names no set. */
bool pl_instruction_set_check(struct pl_error *error);

#endif
