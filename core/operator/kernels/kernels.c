/* Chooses among the instruction sets. */
#include "config.h"

#include "operator/kernels/kernels.h"

#include "operator/kernels/spaces.h"

#include <stdlib.h>
#include <strings.h>

enum set { AVX512, AVX2, GENERIC, SET_COUNT };

static const char *const set_names[SET_COUNT] = {"avx512", "avx2", "generic"};

/* NULL where a set is not built, or the processor lacks it. */
static const struct pl_kernels *runnable(enum set set)
{
#ifdef HAVE_AVX512
    if (set == AVX512 && __builtin_cpu_supports("avx512f")) {
        return &pl_kernels_avx512;
    }
#endif
#ifdef HAVE_AVX2
    if (set == AVX2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return &pl_kernels_avx2;
    }
#endif
    return set == GENERIC ? &pl_kernels_generic : NULL;
}

/* The best set that PINTLAB_SIMD allows; SET_COUNT if it names none. */
static enum set cap(void)
{
    const char *name = getenv("PINTLAB_SIMD");
    enum set set = AVX512;
    while (name != NULL && *name != '\0' && set < SET_COUNT &&
           strcasecmp(name, set_names[set]) != 0) {
        set++;
    }
    return set;
}

const struct pl_kernels *pl_kernels_at(size_t index)
{
    const enum set best = cap();
    for (enum set set = best == SET_COUNT ? AVX512 : best; set < SET_COUNT; set++) {
        if (runnable(set) != NULL && index-- == 0) {
            return runnable(set);
        }
    }
    return NULL;
}

const char *pl_instruction_set(void)
{
    return pl_kernels_at(0)->name;
}

bool pl_instruction_set_check(struct pl_error *error)
{
    PL_REQUIRE(cap() != SET_COUNT, error,
               "PINTLAB_SIMD is '%s'; set it to avx512, avx2 or generic, or leave it unset",
               getenv("PINTLAB_SIMD"));
    return true;
}
