#include "support/support.h"

#include "base/number.h"
#include "base/random.h"

#include <math.h>
#include <stdio.h>

START_TEST(numbers_have_one_short_spelling)
{
    static const struct {
        double value;
        const char *text;
    } cases[] = {{0.4, "0.4"},   {4096, "4096"}, {1e-10, "1e-10"},
                 {1e-6, "1e-6"}, {1e20, "1e20"}, {0.1 + 0.2, "0.30000000000000004"},
                 {-0.0, "-0"},   {NAN, "nan"},   {-INFINITY, "-inf"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct pl_number_text number = pl_number_format(cases[i].value);
        ck_assert_str_eq(number.text, cases[i].text);
    }
}
END_TEST

START_TEST(any_double_reads_back)
{
    for (uint64_t i = 1; i <= 5000; i++) {
        const uint64_t bits = pl_random_mix(i) >> (i % 50 == 0 ? 13 : 0); /* some subnormal */
        double value;
        double again;
        memcpy(&value, &bits, sizeof value);
        if (isfinite(value)) {
            ck_assert(pl_number_parse(pl_number_format(value).text, &again) && again == value);
        }
    }
}
END_TEST

START_TEST(only_whole_texts_are_numbers)
{
    static const char *const texts[] = {"",    ".",   "-",   "1e", "0x10",
                                        "1,5", "inf", "nan", "1 ", "--1"};
    double value;
    for (size_t i = 0; i < COUNT(texts); i++) {
        ck_assert_msg(!pl_number_parse(texts[i], &value), "%s", texts[i]);
    }
    ck_assert(pl_number_parse("+.5D+1", &value) && value == 5);
    ck_assert(pl_number_parse("1e-99999999999999999999", &value) && value == 0);
}
END_TEST

/* 2^53 + 1 lies midway between two doubles, so the least excess decides. */
START_TEST(the_last_of_many_digits_counts)
{
    char text[1100];
    double value;
    snprintf(text, sizeof text, "9007199254740993.%01000d", 0);
    ck_assert(pl_number_parse(text, &value) && value == 0x1p53);
    snprintf(text, sizeof text, "9007199254740993.%01000d", 1);
    ck_assert(pl_number_parse(text, &value) && value == 0x1p53 + 2);
}
END_TEST

TEST_SUITE("number")
{
    tcase_add_test(tests, numbers_have_one_short_spelling);
    tcase_add_test(tests, any_double_reads_back);
    tcase_add_test(tests, only_whole_texts_are_numbers);
    tcase_add_test(tests, the_last_of_many_digits_counts);
}
