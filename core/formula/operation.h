/* The functions and operators of a formula, and their values at one point. */
#ifndef PINTLAB_FORMULA_OPERATION_H
#define PINTLAB_FORMULA_OPERATION_H

#include "formula/token.h"

enum pl_operation {
    /* The functions, each at its place in pl_builtins. Those from PL_MIN on take two operands. */
    PL_SIN,
    PL_COS,
    PL_TAN,
    PL_ASIN,
    PL_ACOS,
    PL_ATAN,
    PL_SINH,
    PL_COSH,
    PL_TANH,
    PL_ASINH,
    PL_ACOSH,
    PL_ATANH,
    PL_EXP,
    PL_EXPM1,
    PL_LOG,
    PL_LN,
    PL_LOG2,
    PL_LOG10,
    PL_LOG1P,
    PL_SQRT,
    PL_CBRT,
    PL_ABS,
    PL_SIGN,
    PL_FLOOR,
    PL_CEIL,
    PL_ROUND,
    PL_RINT,
    PL_ERF,
    PL_ERFC,
    PL_MIN,
    PL_MAX,
    PL_MOD,
    PL_POW,
    PL_ATAN2,
    PL_HYPOT,
    /* Operators with two operands. A truth is 1 or 0, and every number but 0 is true. */
    PL_ADD,
    PL_SUBTRACT,
    PL_MULTIPLY,
    PL_DIVIDE,
    PL_LESS,
    PL_LESS_EQUAL,
    PL_GREATER,
    PL_GREATER_EQUAL,
    PL_EQUAL,
    PL_UNEQUAL,
    PL_AND,
    PL_OR,
    PL_CHOOSE,       /* a ? b : c */
    PL_MULTIPLY_ADD, /* a * b + c, rounded twice */
    PL_NEGATE,
    PL_COPY,
    PL_LITERAL, /* a number */
    PL_VARIABLE,
    PL_OPERATION_COUNT
};

enum { PL_MAX_OPERANDS = 3 };

size_t pl_operand_count(enum pl_operation operation);

/* Whether the value jumps where the operand with this index crosses some number. */
bool pl_operation_jumps(enum pl_operation operation, size_t operand);

/* Whether the result is exact or correctly rounded, and so has the same bits in every library. */
bool pl_operation_is_exact(enum pl_operation operation);

/* The value, by the C library. Operands that the operation does not take are ignored. */
static inline double pl_operation_apply(enum pl_operation operation, double a, double b, double c)
{
    switch (operation) {
    case PL_ADD:
        return a + b;
    case PL_SUBTRACT:
        return a - b;
    case PL_MULTIPLY:
        return a * b;
    case PL_DIVIDE:
        return a / b;
    case PL_LESS:
        return a < b;
    case PL_LESS_EQUAL:
        return a <= b;
    case PL_GREATER:
        return a > b;
    case PL_GREATER_EQUAL:
        return a >= b;
    case PL_EQUAL:
        return a == b;
    case PL_UNEQUAL:
        return a != b;
    case PL_AND:
        return a != 0 && b != 0;
    case PL_OR:
        return a != 0 || b != 0;
    case PL_CHOOSE:
        return a != 0 ? b : c;
    case PL_MULTIPLY_ADD:
        return a * b + c;
    case PL_NEGATE:
        return -a;
    case PL_COPY:
        return a;
    default:
        return operation < PL_MIN ? pl_builtins[operation].unary(a)
                                  : pl_builtins[operation].binary(a, b);
    }
}

#endif
