#include "formula/random.h"

#include "support/support.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

const char *const test_names[TEST_VARIABLES] = {"x", "y", "t"};

enum { CHOICE, OR, AND, COMPARISON, SUM, PRODUCT, SIGN, POWER, PRIMARY };

#define DEFINE(name, result)                                                                       \
    static double name(double a, double b)                                                         \
    {                                                                                              \
        return result;                                                                             \
    }
DEFINE(plus, a + b)
DEFINE(minus, a - b)
DEFINE(times, (a) * (b))
DEFINE(over, a / b)
DEFINE(less, a < b)
DEFINE(at_most, a <= b)
DEFINE(more, a > b)
DEFINE(at_least, a >= b)
DEFINE(equal, a == b)
DEFINE(unequal, a != b)
DEFINE(both, a != 0 && b != 0)
DEFINE(either, a != 0 || b != 0)
DEFINE(least, isnan(a) || a < b ? a : b)
DEFINE(most, isnan(a) || a > b ? a : b)
DEFINE(modulo, fmod(a, b) != 0 && (a < 0) != (b < 0) ? fmod(a, b) + b : fmod(a, b))

static double negative(double a)
{
    return -a;
}

static double sign(double a)
{
    return a > 0 ? 1 : a < 0 ? -1 : a == 0 ? 0 : a;
}

/* The first few are drawn most often. */
enum { COMMON = 9 };
static const struct rule {
    const char *name;
    double (*unary)(double), (*binary)(double, double);
    int level;
    bool jumps;
} rules[] = {
    {"+", NULL, plus, SUM, false},
    {"-", NULL, minus, SUM, false},
    {"*", NULL, times, PRODUCT, false},
    {"/", NULL, over, PRODUCT, false},
    {"-", negative, NULL, SIGN, false},
    {"^", NULL, pow, POWER, false},
    {"sin", sin, NULL, PRIMARY, false},
    {"cos", cos, NULL, PRIMARY, false},
    {"exp", exp, NULL, PRIMARY, false},
    {"<", NULL, less, COMPARISON, true},
    {"<=", NULL, at_most, COMPARISON, true},
    {">", NULL, more, COMPARISON, true},
    {">=", NULL, at_least, COMPARISON, true},
    {"==", NULL, equal, COMPARISON, true},
    {"!=", NULL, unequal, COMPARISON, true},
    {"&&", NULL, both, AND, true},
    {"||", NULL, either, OR, true},
    {"min", NULL, least, PRIMARY, false},
    {"max", NULL, most, PRIMARY, false},
    {"mod", NULL, modulo, PRIMARY, true},
    {"pow", NULL, pow, PRIMARY, false},
    {"atan2", NULL, atan2, PRIMARY, true},
    {"hypot", NULL, hypot, PRIMARY, false},
    {"sign", sign, NULL, PRIMARY, true},
    {"floor", floor, NULL, PRIMARY, true},
    {"ceil", ceil, NULL, PRIMARY, true},
    {"round", round, NULL, PRIMARY, true},
    {"rint", rint, NULL, PRIMARY, true},
    {"abs", fabs, NULL, PRIMARY, false},
    {"ln", log, NULL, PRIMARY, false},
    {"tan", tan, NULL, PRIMARY, false},
    {"asin", asin, NULL, PRIMARY, false},
    {"acos", acos, NULL, PRIMARY, false},
    {"atan", atan, NULL, PRIMARY, false},
    {"sinh", sinh, NULL, PRIMARY, false},
    {"cosh", cosh, NULL, PRIMARY, false},
    {"tanh", tanh, NULL, PRIMARY, false},
    {"asinh", asinh, NULL, PRIMARY, false},
    {"acosh", acosh, NULL, PRIMARY, false},
    {"atanh", atanh, NULL, PRIMARY, false},
    {"expm1", expm1, NULL, PRIMARY, false},
    {"log", log, NULL, PRIMARY, false},
    {"log2", log2, NULL, PRIMARY, false},
    {"log10", log10, NULL, PRIMARY, false},
    {"log1p", log1p, NULL, PRIMARY, false},
    {"sqrt", sqrt, NULL, PRIMARY, false},
    {"cbrt", cbrt, NULL, PRIMARY, false},
    {"erf", erf, NULL, PRIMARY, false},
    {"erfc", erfc, NULL, PRIMARY, false},
};

static double draw(uint64_t *seed)
{
    const double whole = (double)test_between(seed, 0, 20) - 10;
    const size_t kind = test_between(seed, 0, 2);
    return kind == 0 ? whole / 10 : kind == 1 ? whole / 4 : 4 * test_uniform(seed) - 2;
}

void test_points_make(uint64_t *seed, bool one_time, struct test_points *points)
{
    for (size_t i = 0; i < TEST_VARIABLES; i++) {
        for (size_t j = 0; j < TEST_POINTS; j++) {
            const bool repeats = one_time && i == TEST_VARIABLES - 1 && j > 0;
            points->variables[i][j] = repeats ? points->variables[i][0] : draw(seed);
        }
    }
}

static void make_leaf(uint64_t *seed, const struct test_points *points, struct test_formula *leaf)
{
    static const size_t variables[] = {0, 0, 0, 1, 2, 2, 2};
    static const double numbers[] = {1, 2, 3, 0.1, 0.5, M_PI};
    const size_t choice = test_between(seed, 0, COUNT(variables) + COUNT(numbers) - 1);
    const bool is_variable = choice < COUNT(variables);
    const double number = is_variable ? 0 : numbers[choice - COUNT(variables)];
    if (is_variable) {
        snprintf(leaf->text, sizeof leaf->text, "%s", test_names[variables[choice]]);
    } else {
        snprintf(leaf->text, sizeof leaf->text, "%.17g", number);
    }
    leaf->level = PRIMARY;
    for (size_t j = 0; j < TEST_POINTS; j++) {
        leaf->values[j] = is_variable ? points->variables[variables[choice]][j] : number;
        leaf->errors[j] = is_variable ? DBL_EPSILON * fabs(leaf->values[j]) : 0;
    }
}

static void put(struct test_formula *formula, const char *text)
{
    const size_t used = strlen(formula->text), size = strlen(text) + 1;
    if (used + size > sizeof formula->text) {
        ck_abort_msg("a random formula is too long");
    }
    memcpy(formula->text + used, text, size);
}

/* In parentheses only if it binds less tightly than `level`. */
static void put_operand(struct test_formula *formula, const struct test_formula *operand, int level)
{
    put(formula, operand->level < level ? "(" : "");
    put(formula, operand->text);
    put(formula, operand->level < level ? ")" : "");
}

static void write_rule(const struct rule *rule, const struct test_formula *a,
                       const struct test_formula *b, struct test_formula *formula)
{
    formula->level = rule->level;
    if (rule->level == PRIMARY) {
        put(formula, rule->name);
        put(formula, "(");
        put(formula, a->text);
        put(formula, rule->binary != NULL ? ", " : "");
        put(formula, rule->binary != NULL ? b->text : "");
        put(formula, ")");
    } else if (rule->level == SIGN) {
        put(formula, rule->name);
        put_operand(formula, a, POWER);
    } else {
        put_operand(formula, a, rule->level + (rule->level == POWER || rule->level == COMPARISON));
        put(formula, rule->name);
        put_operand(formula, b, rule->level == POWER ? SIGN : rule->level + 1);
    }
}

static double apply(const struct rule *rule, double a, double b)
{
    return rule->unary != NULL ? rule->unary(a) : rule->binary(a, b);
}

/* An operand moves by several times its error, as a smaller move may be rounded away. */
static double spread(const struct rule *rule, double a, double da, double b, double db)
{
    enum { REACH = 8 };
    const double value = apply(rule, a, b);
    double largest = 0;
    for (int i = -REACH; !rule->jumps && i <= REACH; i += REACH) {
        for (int k = -REACH; k <= REACH; k += REACH) {
            const double moved = apply(rule, a + i * da, b + k * db);
            largest = most(largest, moved == value ? 0 : fabs(moved - value) / REACH);
        }
    }
    const bool is_known = rule->jumps || (da < 1e-3 && (rule->unary != NULL || db < 1e-3));
    const double terms = rule->level == SUM ? fabs(a) + fabs(b) : fabs(value);
    return is_known ? largest + DBL_EPSILON * terms : INFINITY;
}

static void make_choice(const struct test_formula operands[3], struct test_formula *formula)
{
    formula->level = CHOICE;
    put_operand(formula, &operands[0], OR);
    put(formula, " ? ");
    put(formula, operands[1].text);
    put(formula, " : ");
    put(formula, operands[2].text);
    for (size_t j = 0; j < TEST_POINTS; j++) {
        const struct test_formula *taken = &operands[operands[0].values[j] != 0 ? 1 : 2];
        formula->values[j] = taken->values[j];
        formula->errors[j] = taken->errors[j];
    }
}

void test_formula_make(uint64_t *seed, const struct test_points *points, size_t depth,
                       struct test_formula *formula)
{
    const double kind = test_uniform(seed);
    if (depth == 0 || kind < 0.1) {
        make_leaf(seed, points, formula);
        return;
    }
    const bool chooses = kind < 0.14;
    const size_t choices = kind < 0.45 ? 3 : kind < 0.8 ? COMMON : COUNT(rules);
    const struct rule *rule = &rules[test_between(seed, 0, choices - 1)];
    const size_t count = chooses ? 3 : rule->binary != NULL ? 2 : 1;
    struct test_formula operands[3];
    for (size_t k = 0; k < count; k++) {
        const bool is_exponent = k == 1 && rule->level == POWER && test_uniform(seed) < 0.7;
        test_formula_make(seed, points, is_exponent ? 0 : depth - 1, &operands[k]);
    }
    formula->text[0] = '\0';
    if (chooses) {
        make_choice(operands, formula);
        return;
    }
    const struct test_formula *a = &operands[0], *b = &operands[count - 1];
    write_rule(rule, a, b, formula);
    for (size_t j = 0; j < TEST_POINTS; j++) {
        formula->values[j] = apply(rule, a->values[j], b->values[j]);
        formula->errors[j] = spread(rule, a->values[j], a->errors[j], b->values[j], b->errors[j]);
    }
}

bool test_formula_allows(const struct test_formula *formula, size_t j, double value)
{
    return !isfinite(formula->errors[j]) ||
           fabs(value - formula->values[j]) <= 8 * formula->errors[j] + DBL_MIN;
}

bool test_same_bits(double a, double b)
{
    return (isnan(a) && isnan(b)) || (a == b && !signbit(a) == !signbit(b));
}
