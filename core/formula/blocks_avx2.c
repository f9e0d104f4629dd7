/* AVX2 with FMA. */
#include "config.h"

#include <immintrin.h>

#define BLOCKS pl_blocks_avx2
#define LANES 4
#define SQRT(x) _mm256_sqrt_pd(x)
#ifdef HAVE_SLEEF
#define SLEEF(function, accuracy) Sleef_finz_##function##d4_##accuracy##avx2
#endif

#include "formula/blocks_body.h"
