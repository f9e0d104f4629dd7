#include "formula/operation.h"

#include <math.h>

static double sign(double x)
{
    return isnan(x) ? x : (x > 0) - (x < 0);
}

/* Unlike fmin and fmax, these do not hide a NaN. */
static double lesser(double x, double y)
{
    return isnan(x) || x < y ? x : y;
}

static double greater(double x, double y)
{
    return isnan(x) || x > y ? x : y;
}

/* With the sign of y, so that mod(x - t, 2) is periodic. */
static double modulo(double x, double y)
{
    const double rest = fmod(x, y);
    return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
}

const struct pl_builtin pl_builtins[] = {
    [PL_SIN] = {"sin", .unary = sin},
    [PL_COS] = {"cos", .unary = cos},
    [PL_TAN] = {"tan", .unary = tan},
    [PL_ASIN] = {"asin", .unary = asin},
    [PL_ACOS] = {"acos", .unary = acos},
    [PL_ATAN] = {"atan", .unary = atan},
    [PL_SINH] = {"sinh", .unary = sinh},
    [PL_COSH] = {"cosh", .unary = cosh},
    [PL_TANH] = {"tanh", .unary = tanh},
    [PL_ASINH] = {"asinh", .unary = asinh},
    [PL_ACOSH] = {"acosh", .unary = acosh},
    [PL_ATANH] = {"atanh", .unary = atanh},
    [PL_EXP] = {"exp", .unary = exp},
    [PL_EXPM1] = {"expm1", .unary = expm1},
    [PL_LOG] = {"log", .unary = log},
    [PL_LN] = {"ln", .unary = log},
    [PL_LOG2] = {"log2", .unary = log2},
    [PL_LOG10] = {"log10", .unary = log10},
    [PL_LOG1P] = {"log1p", .unary = log1p},
    [PL_SQRT] = {"sqrt", .unary = sqrt},
    [PL_CBRT] = {"cbrt", .unary = cbrt},
    [PL_ABS] = {"abs", .unary = fabs},
    [PL_SIGN] = {"sign", .unary = sign},
    [PL_FLOOR] = {"floor", .unary = floor},
    [PL_CEIL] = {"ceil", .unary = ceil},
    [PL_ROUND] = {"round", .unary = round},
    [PL_RINT] = {"rint", .unary = rint},
    [PL_ERF] = {"erf", .unary = erf},
    [PL_ERFC] = {"erfc", .unary = erfc},
    [PL_MIN] = {"min", .binary = lesser},
    [PL_MAX] = {"max", .binary = greater},
    [PL_MOD] = {"mod", .binary = modulo},
    [PL_POW] = {"pow", .binary = pow},
    [PL_ATAN2] = {"atan2", .binary = atan2},
    [PL_HYPOT] = {"hypot", .binary = hypot},
    {"pi", .value = M_PI},
    {"e", .value = M_E},
};

_Static_assert(PL_HYPOT + 3 == PL_BUILTIN_COUNT, "the table has the functions and two constants");

size_t pl_operand_count(enum pl_operation operation)
{
    if (operation == PL_LITERAL || operation == PL_VARIABLE) {
        return 0;
    }
    if (operation == PL_CHOOSE || operation == PL_MULTIPLY_ADD) {
        return 3;
    }
    return operation >= PL_MIN && operation <= PL_OR ? 2 : 1;
}

bool pl_operation_jumps(enum pl_operation operation, size_t operand)
{
    return (operation >= PL_SIGN && operation <= PL_RINT) || operation == PL_MOD ||
           operation == PL_ATAN2 || (operation >= PL_LESS && operation <= PL_OR) ||
           (operation == PL_CHOOSE && operand == 0);
}

bool pl_operation_is_exact(enum pl_operation operation)
{
    return operation == PL_SQRT || (operation >= PL_ABS && operation <= PL_RINT) ||
           (operation >= PL_MIN && operation <= PL_MOD) || operation >= PL_ADD;
}
