/* AVX-512. */
#include "config.h"

#include <immintrin.h>

#define BLOCKS pl_blocks_avx512
#define LANES 8
#define SQRT(x) _mm512_sqrt_pd(x)
#ifdef HAVE_SLEEF
#define SLEEF(function, accuracy) Sleef_finz_##function##d8_##accuracy##avx512f
#endif

#include "formula/blocks_body.h"
