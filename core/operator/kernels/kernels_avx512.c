/* AVX-512: 32 registers of 8 doubles. */
#include <immintrin.h>

#define KERNELS pl_kernels_avx512
#define NAME "avx512"
#define LANES 8
#define REGISTERS 32
#define BLOCK 16
#define TAPS 10
#define FMA(a, b, c) _mm512_fmadd_pd(a, b, c)
#define IF_NEGATIVE(a, x, y)                                                                       \
    _mm512_mask_blend_pd(_mm512_cmplt_pd_mask(a, _mm512_setzero_pd()), y, x)
#define PIN(x) __asm__("" : "+v"(x))

#include "operator/kernels/kernel_body.h"
