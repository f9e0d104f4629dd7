/* Counter-based random numbers: each is a function of (seed, n, j), so it does not matter which
 * thread or rank asks. Inline, so that the vector kernels can compile them for their own set. */
#ifndef PINTLAB_BASE_RANDOM_H
#define PINTLAB_BASE_RANDOM_H

#include <stdint.h>

/* The SplitMix64 output function (Steele, Lea and Flood, 2014). */
static inline uint64_t pl_random_mix(uint64_t x)
{
    x *= 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

/* The key of time point n. */
static inline uint64_t pl_random_key(uint64_t seed, uint64_t n)
{
    return pl_random_mix(pl_random_mix(seed + 1) + n);
}

/* Number j under a key, uniform in [0, 1) with 31 bits. The mixing has 32-bit products, which
 * every vector instruction set has; the multipliers are those of Wellons's lowbias32 hash. */
static inline double pl_random_uniform(uint64_t key, uint32_t j)
{
    uint32_t x = j + (uint32_t)key;
    x = (x ^ (x >> 16)) * 0x7FEB352DU + (uint32_t)(key >> 32);
    x = (x ^ (x >> 15)) * 0x846CA68BU;
    return (double)(int32_t)(x >> 1) * 0x1p-31;
}

#endif
