/* AVX-512: 32 registers of 8 doubles. */
#include <immintrin.h>

#define KERNELS pl_kernels_avx512
#define NAME "avx512"
#define LANES 8
#define REGISTERS 32
#define BLOCK 16
#define TAPS 10
#define FMA(a, b, c) _mm512_fmadd_pd(a, b, c)
#define PIN(x) __asm__("" : "+v"(x))

#include "operator/kernels/kernel_body.h"
