#include "support/support.h"

#include "coarse/operator_file.h"
#include "input/document.h"

#include <math.h>
#include <stdlib.h>

static bool parse(const char *text, struct pl_operators *file, struct pl_error *error)
{
    return pl_operator_file_read(
        pl_document_parse("op.yaml", text, strlen(text), PL_MAX_OPERATOR_FILE_BYTES, error), file,
        error);
}

/* Of any size, with zeros of both signs, even at the ends. */
static void randomize(uint64_t *seed, struct pl_stencil *stencil)
{
    struct pl_error error;
    const ptrdiff_t first = (ptrdiff_t)test_between(seed, 0, 600) - 500;
    ASSERT_OK(pl_stencil_make(first, test_between(seed, 1, 40), NULL, stencil, &error), error);
    for (size_t k = 0; k < stencil->shape.count[0]; k++) {
        const int exponent = (int)test_between(seed, 0, 2400) - 1400;
        stencil->weights[k] = ldexp(test_uniform(seed) - 0.5, exponent);
    }
}

static void assert_same(const struct pl_stencil *a, const struct pl_stencil *b)
{
    ck_assert(a->shape.first[0] == b->shape.first[0] && a->shape.count[0] == b->shape.count[0]);
    for (size_t k = 0; k < a->shape.count[0]; k++) {
        ck_assert(a->weights[k] == b->weights[k] &&
                  !signbit(a->weights[k]) == !signbit(b->weights[k]));
    }
}

START_TEST(operators_read_back_to_the_bit)
{
    uint64_t seed = 1000 * (uint64_t)_i;
    struct pl_operators operators = {
        .grid = pl_grid_line(100, 1), .count = (size_t)_i, .m = {16, 4, 3}};
    for (size_t l = 0; l < operators.count; l++) {
        randomize(&seed, &operators.levels[l].explicit_part);
        randomize(&seed, &operators.levels[l].implicit_part);
    }
    struct pl_error error;
    struct pl_operators file;
    char *text = pl_operator_file_text(&operators, &error);
    ASSERT_OK(parse(text, &file, &error), error);
    ck_assert(pl_grid_points(&file.grid) == 100 && file.count == operators.count);
    for (size_t l = 0; l < operators.count; l++) {
        ck_assert(l == 0 || file.m[l - 1] == operators.m[l - 1]);
        assert_same(&file.levels[l].explicit_part, &operators.levels[l].explicit_part);
        assert_same(&file.levels[l].implicit_part, &operators.levels[l].implicit_part);
    }
    pl_operators_free(&file);
    pl_operators_free(&operators);
    free(text);
}
END_TEST

START_TEST(pairs_read_back_and_zeros_are_left_out)
{
    double weights[] = {0.1, 0, -1.0 / 3, 0, 0, 1e-300};
    const struct pl_stencil stencil = {{{-4, 7}, {3, 2}}, weights};
    struct pl_error error;
    struct pl_operator op;
    ASSERT_OK(pl_operator_make(&stencil, NULL, &op, &error), error);
    const struct pl_operators operators = {
        pl_grid_make(2, (size_t[]){12, 10}, 1), 2, {4}, {op, op}};
    char *text = pl_operator_file_text(&operators, &error);
    ASSERT_CONTAINS(text, "format: 3\nnx: 12\nny: 10\n");
    ASSERT_CONTAINS(text, "(-4, 7): 0.1\n      (-2, 7): -0.33");
    struct pl_operators file;
    ASSERT_OK(parse(text, &file, &error), error);
    ck_assert(file.grid.dimensions == 2 && file.grid.axes[1].size == 10);
    const struct pl_stencil *read = &file.levels[1].explicit_part;
    ck_assert(memcmp(&read->shape, &stencil.shape, sizeof stencil.shape) == 0);
    for (size_t i = 0; i < COUNT(weights); i++) {
        ck_assert_double_eq(read->weights[i], weights[i]);
    }
    pl_operators_free(&file);
    pl_operator_free(&op);
    free(text);
}
END_TEST

static const char *const typed[] = {
    "explicit: {-2: 0.25, 0: 0.75}",
    "\xEF\xBB\xBF---\r\nExplicit:\r\n  0: 3/4\r\n  -2.0: 2**-2\r\n...\r\n",
    "psi: {explicit: {-2: 2.5d-1, -1: 0, 0: .75}, implicit: {0: 1}}",
    "FORMAT: 1\nPsi:\n- <<: {explicit: {'-2': 25e-2, +0: 0.75}}",
};

START_TEST(one_can_be_typed)
{
    struct pl_error error;
    struct pl_operators file;
    double weights[] = {0.25, 0, 0.75};
    ASSERT_OK(parse(typed[_i], &file, &error), error);
    ck_assert(file.count == 2 && file.grid.dimensions == 0 && file.m[0] == 0);
    assert_same(&file.levels[1].explicit_part, &(struct pl_stencil){PL_LINE_SHAPE(-2, 3), weights});
    ck_assert(pl_operator_is_explicit(&file.levels[1]));
    pl_operators_free(&file);
}
END_TEST

/* Backward Euler: Q = 1 - Z. */
START_TEST(one_can_be_typed_as_a_rational_function)
{
    struct pl_error error;
    struct pl_operators file;
    double one = 1;
    double weights[] = {-4, 5};
    ASSERT_OK(parse("{z: {-1: 4, 0: -4}, p: [1], q: [1, -1]}", &file, &error), error);
    assert_same(&file.levels[1].explicit_part, &(struct pl_stencil){PL_LINE_SHAPE(0, 1), &one});
    assert_same(&file.levels[1].implicit_part, &(struct pl_stencil){PL_LINE_SHAPE(-1, 2), weights});
    pl_operators_free(&file);
}
END_TEST

static const char *const bad[][2] = {
    {"format: 3\nexplicit: {0: 1}", "in two dimensions an offset is a pair"},
    {"format: 3\nexplicit: {'(0, 0.5)': 1}", "in two dimensions an offset is a pair"},
    {"format: 3\nexplicit: {'(0, 0)': 1, '(2000, 2000)': 1}", "explicit is too wide"},
    {"format: 3\nexplicit: {'(0, 1)': 1, '(0,1)': 1}", "twice"},
    {"explicit: {'(0, 1)': 1}", "only an operator file with format: 3"},
    {"ny: 4\nexplicit: {0: 1}", "with ny needs format: 3"},
    {"format: 4\nnew: 1", "op.yaml:1:9: format 4 is from a later pintlab"},
    {"explict: {0: 1}", "op.yaml:1:1: unknown key 'explict'; did you mean 'explicit'?"},
    {"[1]", "op.yaml:1:1: an operator file must be a mapping"},
    {"implicit: {0: 1}", "op.yaml:1:1: the key 'explicit' is missing"},
    {"explicit: {}", "op.yaml:1:11: explicit must map offsets to coefficients"},
    {"explicit: {0: 0,5}", "op.yaml:1:15: 0: '0,5' has a comma; write 0.5"},
    {"explicit:\n  0: 0,5", "op.yaml:2:6: explicit: cannot read '0,5'"},
    {"explicit: {0: 0/0}", "op.yaml:1:15: explicit: '0/0' is not a number"},
    {"explicit: {0: x}", "op.yaml:1:15: explicit: unknown variable 'x'"},
    {"psi: []", "op.yaml:1:6: psi is an empty list"},
    {"psi: [{m: 1, explicit: {0: 1}}]", "op.yaml:1:11: m must be at least 2"},
    {"m: 2\npsi: {explicit: {0: 1}}", "op.yaml:1:1: unknown key 'm'"},
    {"explicit:\n  -1:\n  0: 1", "op.yaml:2:3: explicit: the offset -1 has no coefficient"},
    {"psi: [&a {explicit: {0: 1, 2e6: 1}}, *a, *a]", "for all together"},
    {"z: {0: 1}\np: [1]", "op.yaml:1:1: z, p and q go together"},
    {"z: {0: 1}\np: 1\nq: [1]", "op.yaml:2:4: p must be a list"},
    {"z: {1e6: 1}\np: [1, 1]\nq: [1]", "op.yaml:1:4: the offsets of z must lie within"},
    {"z: {0: 1e200}\np: [1]\nq: [1, 1, 1]", "q(z) overflows"},
    {"z: {0: 2}\np: [1, 1]\nq: [1]\nexplicit: {0: 3.001}", "op.yaml:4:11: explicit is not p(z)"},
    {"z: {-1: 2}\np: [1]\nq: [1, 1]\nimplicit: {0: 1}", "op.yaml:4:11: implicit is not q(z)"},
    {"phi: {m: 2}", "op.yaml:1:7: unknown key 'm'"},
};

START_TEST(a_mistake_has_its_place)
{
    struct pl_error error;
    struct pl_operators file;
    ck_assert(!parse(bad[_i][0], &file, &error));
    ASSERT_CONTAINS(error.message, bad[_i][1]);
}
END_TEST

TEST_SUITE("operator file")
{
    tcase_add_loop_test(tests, operators_read_back_to_the_bit, 1, 5);
    tcase_add_test(tests, pairs_read_back_and_zeros_are_left_out);
    tcase_add_loop_test(tests, one_can_be_typed, 0, COUNT(typed));
    tcase_add_test(tests, one_can_be_typed_as_a_rational_function);
    tcase_add_loop_test(tests, a_mistake_has_its_place, 0, COUNT(bad));
}
