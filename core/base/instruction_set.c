#include "config.h"

#include "base/instruction_set.h"

#include <stdlib.h>
#include <strings.h>

static const char *const set_names[PL_SET_COUNT] = {"avx512", "avx2", "generic"};

static bool is_runnable(enum pl_instruction_set set)
{
#ifdef HAVE_AVX512
    if (set == PL_SET_AVX512) {
        return __builtin_cpu_supports("avx512f");
    }
#endif
#ifdef HAVE_AVX2
    if (set == PL_SET_AVX2) {
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    }
#endif
    return set == PL_SET_GENERIC;
}

/* The best set that PINTLAB_SIMD allows; PL_SET_COUNT if it names none. */
static enum pl_instruction_set cap(void)
{
    const char *name = getenv("PINTLAB_SIMD");
    enum pl_instruction_set set = PL_SET_AVX512;
    while (name != NULL && *name != '\0' && set < PL_SET_COUNT &&
           strcasecmp(name, set_names[set]) != 0) {
        set++;
    }
    return set;
}

enum pl_instruction_set pl_instruction_set_at(size_t index)
{
    const enum pl_instruction_set best = cap();
    enum pl_instruction_set set = best == PL_SET_COUNT ? PL_SET_AVX512 : best;
    while (set < PL_SET_COUNT && !(is_runnable(set) && index-- == 0)) {
        set++;
    }
    return set;
}

const char *pl_instruction_set(void)
{
    return set_names[pl_instruction_set_at(0)];
}

bool pl_instruction_set_check(struct pl_error *error)
{
    PL_REQUIRE(cap() != PL_SET_COUNT, error,
               "PINTLAB_SIMD is '%s'; set it to avx512, avx2 or generic, or leave it unset",
               getenv("PINTLAB_SIMD"));
    return true;
}
