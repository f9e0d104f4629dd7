/* The operations of blocks.h. The file that includes this defines
 *   BLOCKS                     the table to define
 *   LANES                      doubles in a vector
 *   SQRT(x)                    the square root of a vector, if the set has one
 *   SLEEF(function, accuracy)  SLEEF's name of a function for this set, if SLEEF is to be used.
 * That must be a "finz" name: SLEEF's usual sin, cos and tan choose their method by the largest
 * lane, so that a result would depend on its neighbours. */
#include "formula/blocks.h"

#include <string.h>

#ifdef SLEEF
#include <sleef.h>
#endif

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 4")

typedef double vector __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t mask __attribute__((vector_size(LANES * sizeof(double))));

INLINE vector load(const double *values)
{
    vector x;
    memcpy(&x, values, sizeof x);
    return x;
}

INLINE vector choose(mask condition, vector if_true, vector if_false)
{
    return (vector)((condition & (mask)if_true) | (~condition & (mask)if_false));
}

#define WHERE(comparison) ((mask)(comparison))
#define TRUTH(comparison) ((vector)(WHERE(comparison) & (mask)((vector){0} + 1)))

INLINE vector magnitude(vector x)
{
    return (vector)((mask)x & INT64_MAX);
}

INLINE mask is_nan(vector x)
{
    const vector same = x;
    return WHERE(x != same);
}

/* Defines the block operation `name`, whose result is an expression in the vectors A, B and C. */
#define OPERATION(name, result)                                                                    \
    static void name(const struct pl_operand operands[PL_MAX_OPERANDS], double *out, size_t count) \
    {                                                                                              \
        const struct pl_operand in[] = {operands[0], operands[1], operands[2]};                    \
        UNROLL                                                                                     \
        for (size_t j = 0; j < count; j += LANES) {                                                \
            const vector value = result;                                                           \
            memcpy(out + j, &value, sizeof value);                                                 \
        }                                                                                          \
    }
#define A load(in[0].values + j * in[0].stride)
#define B load(in[1].values + j * in[1].stride)
#define C load(in[2].values + j * in[2].stride)

OPERATION(block_add, A + B)
OPERATION(block_subtract, A - B)
OPERATION(block_multiply, (A) * (B))
OPERATION(block_divide, A / B)
OPERATION(block_less, TRUTH(A < B))
OPERATION(block_less_equal, TRUTH(A <= B))
OPERATION(block_greater, TRUTH(A > B))
OPERATION(block_greater_equal, TRUTH(A >= B))
OPERATION(block_equal, TRUTH(A == B))
OPERATION(block_unequal, TRUTH(A != B))
OPERATION(block_and, TRUTH((A != 0) & (B != 0)))
OPERATION(block_or, TRUTH((A != 0) | (B != 0)))
OPERATION(block_choose, choose(WHERE(A != 0), B, C))
OPERATION(block_multiply_add, (A) * (B) + C)
OPERATION(block_negate, -A)
OPERATION(block_copy, A)
OPERATION(block_abs, magnitude(A))
OPERATION(block_sign, choose(is_nan(A), A, TRUTH(A > 0) - TRUTH(A < 0)))
OPERATION(block_min, choose(is_nan(A) | WHERE(A < B), A, B))
OPERATION(block_max, choose(is_nan(A) | WHERE(A > B), A, B))

#ifdef SQRT
OPERATION(block_sqrt, SQRT(A))
#endif

#ifdef SLEEF
/* SLEEF's fmod is exact, but only where |x / y| is below 1e300. */
INLINE vector modulo(vector x, vector y)
{
    const vector rest = SLEEF(fmod, )(x, y);
    return choose(WHERE((rest != 0) & ((rest < 0) ^ (y < 0))), rest + y, rest);
}

/* Those with u10 are within 1 ulp, and the others exact. The functions that are left out are no
 * faster in SLEEF (erf, erfc), or overflow early there (asinh, acosh, log1p). */
OPERATION(block_sin, SLEEF(sin, u10)(A))
OPERATION(block_cos, SLEEF(cos, u10)(A))
OPERATION(block_tan, SLEEF(tan, u10)(A))
OPERATION(block_asin, SLEEF(asin, u10)(A))
OPERATION(block_acos, SLEEF(acos, u10)(A))
OPERATION(block_atan, SLEEF(atan, u10)(A))
OPERATION(block_sinh, SLEEF(sinh, u10)(A))
OPERATION(block_cosh, SLEEF(cosh, u10)(A))
OPERATION(block_tanh, SLEEF(tanh, u10)(A))
OPERATION(block_atanh, SLEEF(atanh, u10)(A))
OPERATION(block_exp, SLEEF(exp, u10)(A))
OPERATION(block_expm1, SLEEF(expm1, u10)(A))
OPERATION(block_log, SLEEF(log, u10)(A))
OPERATION(block_log2, SLEEF(log2, u10)(A))
OPERATION(block_log10, SLEEF(log10, u10)(A))
OPERATION(block_cbrt, SLEEF(cbrt, u10)(A))
OPERATION(block_pow, SLEEF(pow, u10)(A, B))
OPERATION(block_atan2, SLEEF(atan2, u10)(A, B))
OPERATION(block_hypot, SLEEF(hypot, u05)(A, B))
OPERATION(block_floor, SLEEF(floor, )(A))
OPERATION(block_ceil, SLEEF(ceil, )(A))
OPERATION(block_round, SLEEF(round, )(A))
OPERATION(block_rint, SLEEF(rint, )(A))
OPERATION(block_mod, modulo(A, B))
#endif

/* 0 x is a zero where x is finite, and NaN elsewhere. */
static bool are_finite(const double *values, size_t count)
{
    mask seen = {0};
    UNROLL
    for (size_t j = 0; j < count; j += LANES) {
        seen |= (mask)(0 * load(values + j));
    }
    int64_t bits = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        bits |= seen[lane];
    }
    return (bits & INT64_MAX) == 0;
}

const struct pl_block_operations BLOCKS = {
    .operations =
        {
            [PL_ADD] = block_add,           [PL_SUBTRACT] = block_subtract,
            [PL_MULTIPLY] = block_multiply, [PL_DIVIDE] = block_divide,
            [PL_LESS] = block_less,         [PL_LESS_EQUAL] = block_less_equal,
            [PL_GREATER] = block_greater,   [PL_GREATER_EQUAL] = block_greater_equal,
            [PL_EQUAL] = block_equal,       [PL_UNEQUAL] = block_unequal,
            [PL_AND] = block_and,           [PL_OR] = block_or,
            [PL_CHOOSE] = block_choose,     [PL_MULTIPLY_ADD] = block_multiply_add,
            [PL_NEGATE] = block_negate,     [PL_COPY] = block_copy,
            [PL_ABS] = block_abs,           [PL_SIGN] = block_sign,
            [PL_MIN] = block_min,           [PL_MAX] = block_max,
#ifdef SQRT
            [PL_SQRT] = block_sqrt,
#endif
#ifdef SLEEF
            [PL_SIN] = block_sin,           [PL_COS] = block_cos,
            [PL_TAN] = block_tan,           [PL_ASIN] = block_asin,
            [PL_ACOS] = block_acos,         [PL_ATAN] = block_atan,
            [PL_SINH] = block_sinh,         [PL_COSH] = block_cosh,
            [PL_TANH] = block_tanh,         [PL_ATANH] = block_atanh,
            [PL_EXP] = block_exp,           [PL_EXPM1] = block_expm1,
            [PL_LOG] = block_log,           [PL_LN] = block_log,
            [PL_LOG2] = block_log2,         [PL_LOG10] = block_log10,
            [PL_CBRT] = block_cbrt,         [PL_POW] = block_pow,
            [PL_ATAN2] = block_atan2,       [PL_HYPOT] = block_hypot,
            [PL_FLOOR] = block_floor,       [PL_CEIL] = block_ceil,
            [PL_ROUND] = block_round,       [PL_RINT] = block_rint,
            [PL_MOD] = block_mod,
#endif
        },
    .are_finite = are_finite,
};
