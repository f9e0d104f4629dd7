#include "config.h"

#include "bench/bench.h"

#include "base/clock.h"

#if defined HAVE_AVX2 || defined HAVE_AVX512
#include <immintrin.h>
#endif

enum { CHAINS = 12, ROUNDS = 200000 }; /* more chains than FMAs in flight */

/* volatile keeps the compiler from working out the result, or dropping it. */
static volatile double factor = 0.5, sink;
#pragma omp threadprivate(sink)

#define DEFINE_CHAINS(name, lanes, fma)                                                            \
    static void name(void)                                                                         \
    {                                                                                              \
        typedef double vector __attribute__((vector_size((lanes) * sizeof(double))));              \
        const vector a = factor + (vector){0};                                                     \
        vector sums[CHAINS];                                                                       \
        _Pragma("GCC unroll 12") for (size_t c = 0; c < CHAINS; c++)                               \
        {                                                                                          \
            sums[c] = factor * a;                                                                  \
        }                                                                                          \
        for (size_t round = 0; round < ROUNDS; round++) {                                          \
            _Pragma("GCC unroll 12") for (size_t c = 0; c < CHAINS; c++)                           \
            {                                                                                      \
                sums[c] = fma(sums[c], a, a);                                                      \
            }                                                                                      \
        }                                                                                          \
        vector total = a;                                                                          \
        _Pragma("GCC unroll 12") for (size_t c = 0; c < CHAINS; c++)                               \
        {                                                                                          \
            total += sums[c];                                                                      \
        }                                                                                          \
        for (size_t lane = 0; lane < (lanes); lane++) {                                            \
            sink = total[lane];                                                                    \
        }                                                                                          \
    }

#define MULTIPLY_ADD(a, b, c) ((a) * (b) + (c))
DEFINE_CHAINS(chains_2, 2, MULTIPLY_ADD)
#ifdef HAVE_AVX2
__attribute__((target("avx2,fma"))) DEFINE_CHAINS(chains_4, 4, _mm256_fmadd_pd)
#endif
#ifdef HAVE_AVX512
    __attribute__((target("avx512f"))) DEFINE_CHAINS(chains_8, 8, _mm512_fmadd_pd)
#endif

        double bench_peak(size_t lanes)
{
    void (*chains)(void) = chains_2;
#ifdef HAVE_AVX2
    chains = lanes == 4 ? chains_4 : chains;
#endif
#ifdef HAVE_AVX512
    chains = lanes == 8 ? chains_8 : chains;
#endif
    const double start = pl_seconds();
    chains();
    return 2.0 * CHAINS * ROUNDS * (double)lanes / (pl_seconds() - start);
}
