#include "support/support.h"

#include "base/names.h"

static const char *const names[] = {"nx", "nt", "m", "relaxation", "relaxation_weight", "heun-u2"};

START_TEST(case_and_separators_do_not_count)
{
    ck_assert(pl_name_equal("Heun_U2", "heun-u2"));
    ck_assert(!pl_name_equal("heun-u", "heun-u2"));
    ck_assert_int_lt(pl_name_compare("a", "B"), 0);
    ck_assert_uint_eq(pl_name_find("RELAXATION-WEIGHT", names, COUNT(names)), 4);
    ck_assert_uint_eq(pl_name_find("k", names, COUNT(names)), COUNT(names));
}
END_TEST

START_TEST(slips_find_their_name)
{
    static const char *const slips[][2] = {
        {"relaxtion", "relaxation"}, {"realxation", "relaxation"}, {"relax", "relaxation"},
        {"HUEN_U2", "heun-u2"},      {"heun", "heun-u2"},          {"ny", "nx"}};
    for (size_t i = 0; i < COUNT(slips); i++) {
        ck_assert_str_eq(pl_nearest(slips[i][0], names, COUNT(names)), slips[i][1]);
    }
    ck_assert_ptr_null(pl_nearest("q", names, COUNT(names)));
    ck_assert_ptr_null(pl_nearest("colour", names, COUNT(names)));
    ck_assert_ptr_null(pl_nearest("", names, COUNT(names)));
}
END_TEST

START_TEST(a_far_word_gets_the_list)
{
    const struct pl_suggestion near = pl_suggest("nxx", names, 3);
    const struct pl_suggestion far = pl_suggest("colour", names, 3);
    ck_assert_str_eq(near.text, "did you mean 'nx'?");
    ck_assert_str_eq(far.text, "use nx, nt or m");
}
END_TEST

TEST_SUITE("names")
{
    tcase_add_test(tests, case_and_separators_do_not_count);
    tcase_add_test(tests, slips_find_their_name);
    tcase_add_test(tests, a_far_word_gets_the_list);
}
