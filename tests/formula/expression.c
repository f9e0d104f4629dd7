#include "support/support.h"

#include "formula/expression.h"
#include "formula/token.h"

#include <math.h>
#include <stdlib.h>

static const char *const names[] = {"x", "abs_lambda"};
static const double values[] = {7, 0.5};

static const struct {
    const char *text;
    double value;
} good[] = {
    {"2**5", 32},
    {"5d-1", 0.5},
    {"1E3", 1000},
    {"-2^2", -4},
    {"2^-1*4", 2},
    {"2^3^2", 512},
    {"pi", M_PI},
    {"log(E)", 1},
    {"3*x/10", 3.0 * 7 / 10},
    {"1 - -X", 8},
    {"ABS_LAMBDA^2", 0.25},
    {"x < 8 ? 1 : 2", 1},
    {"0 < x && x < 1", 0},
    {"(0 < x) == (x < 9)", 1},
    {"0.5 && 1", 1},
    {"max(min(x,3), 2)", 3},
    {"mod(-x, 2)", 1},
    {"sign(-x) + floor(x/2) + ceil(x/2)", 6},
    {"log2(2^29)", 29},
    {"2\u00a0\u00d7 x \u2212 1", 13},
};

START_TEST(expressions_have_their_value)
{
    struct pl_error error;
    struct pl_expression *expression = pl_expression_create(good[_i].text, names, 2, &error);
    ASSERT_OK(expression != NULL, error);
    ck_assert_double_eq(pl_expression_evaluate(expression, values), good[_i].value);
    pl_expression_destroy(expression);
}
END_TEST

static const char *const bad[][2] = {
    {"0,5", "write a decimal point"},
    {"(0,5)", "write a decimal point"},
    {"sin(0,5)", "write a decimal point"},
    {"min(0,5*x, 1)", "write a decimal point"},
    {"max(1)", "second argument"},
    {"2x", "missing between '2' and 'x'"},
    {"1 000", "missing between"},
    {"x = 3", "'=' has no meaning"},
    {"50%", "'%' has no meaning"},
    {"x\u00b2", "'\u00b2' has no meaning"},
    {"0 < x < 1", "do not chain"},
    {"1:4", "a list is written"},
    {"abs_lamda", "unknown variable 'abs_lamda'; did you mean 'abs_lambda'?"},
    {"sqr(x)", "did you mean 'sqrt'?"},
    {"sin x", "write sin(...)"},
    {"(x", "')' is missing"},
    {"x)", "'(' is missing"},
    {"x +", "must follow"},
    {"* x", "missing before '*'"},
    {"--x", "do not fit together"},
    {" ", "empty"},
    {"1e999", "too large"},
};

START_TEST(slips_are_named)
{
    struct pl_error error;
    ck_assert_ptr_null(pl_expression_create(bad[_i][0], names, 2, &error));
    ASSERT_CONTAINS(error.message, bad[_i][1]);
}
END_TEST

START_TEST(nan_is_not_hidden)
{
    static const char *const texts[] = {"0/0", "min(0/0, 1)", "max(1, 0/0)", "sign(0/0)"};
    struct pl_error error;
    for (size_t i = 0; i < COUNT(texts); i++) {
        double value;
        ck_assert(pl_expression_constant(texts[i], &value, &error) && isnan(value));
    }
}
END_TEST

START_TEST(length_is_limited)
{
    char text[PL_MAX_TOKENS + 2] = "";
    for (size_t i = 0; i <= PL_MAX_TOKENS; i++) {
        text[i] = "1+"[i % 2];
    }
    struct pl_error error;
    double value;
    ck_assert(!pl_expression_constant(text, &value, &error));
    ASSERT_CONTAINS(error.message, "too long");
    ASSERT_OK(pl_expression_constant(text + 2, &value, &error), error);
    ck_assert_double_eq(2 * value, PL_MAX_TOKENS);
}
END_TEST

static bool look_up(void *context, const char *name, double *value, struct pl_error *error)
{
    (void)context;
    *value = name[0] == 'a' ? -2 : INFINITY;
    return name[0] != 'z' || PL_FAIL(error, "no z");
}

START_TEST(rewriting_gives_one_spelling)
{
    struct pl_error error;
    char *text = pl_expression_rewrite(" SIN( Pi*X )**4.0-a^2+min(big,1d-6)", names, 2, look_up,
                                       NULL, &error);
    ck_assert_str_eq(text, "sin(pi*x)^4 - (-2)^2 + min((1/0), 1e-6)");
    free(text);
    ck_assert_ptr_null(pl_expression_rewrite("z", names, 2, look_up, NULL, &error));
    ck_assert_str_eq(error.message, "no z");
}
END_TEST

TEST_SUITE("expression")
{
    tcase_add_loop_test(tests, expressions_have_their_value, 0, COUNT(good));
    tcase_add_loop_test(tests, slips_are_named, 0, COUNT(bad));
    tcase_add_test(tests, nan_is_not_hidden);
    tcase_add_test(tests, length_is_limited);
    tcase_add_test(tests, rewriting_gives_one_spelling);
}
