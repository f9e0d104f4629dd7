/* AVX2 with FMA: 16 registers of 4 doubles. */
#include <immintrin.h>

#define KERNELS pl_kernels_avx2
#define NAME "avx2"
#define LANES 4
#define REGISTERS 16
#define BLOCK 8
#define TAPS 5
#define FMA(a, b, c) _mm256_fmadd_pd(a, b, c)
#define IF_NEGATIVE(a, x, y)                                                                       \
    _mm256_blendv_pd(y, x, _mm256_cmp_pd(a, _mm256_setzero_pd(), _CMP_LT_OQ))
#define PIN(x) __asm__("" : "+x"(x))

#include "operator/kernels/kernel_body.h"
