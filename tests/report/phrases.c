/* UTF-8, phrases, and numbers as a reader sees them. */
#include "report/groups.h"
#include "report/value.h"
#include "support/support.h"

#include <stdlib.h>

#define BAD "\uFFFD"

static const struct {
    const char *given, *shown;
    size_t width;
} quotations[] = {
    {"Größe Ψ", "Größe Ψ", 7},
    {"日本😀", "日本😀", 6},
    {"e\u0301", "e\u0301", 1},
    {"a\tb\r\nc", "a b  c", 6},
    {"\033[2J\x7f\xc2\x9b", BAD "[2J" BAD BAD, 6},
    {"a\xe2\x80\xae\xe2\x80\xac", "a" BAD BAD, 3}, /* an override of the direction, and its end */
    {"\xff\xc0\x80 \xe6\x97", BAD BAD BAD " " BAD BAD, 6},
    {PL_MATH "x_{1}" PL_MATH_END, BAD "x_{1}" BAD, 7},
    {"0123456789", "0123456789", 10},
    {"0123456789a", "012345678…", 10},
};

START_TEST(users_text_is_printable)
{
    struct pl_phrase phrase = {""};
    pl_phrase_quote(&phrase, quotations[_i].given, 10);
    const struct pl_phrase plain = pl_phrase_plain(phrase.text);
    ck_assert_str_eq(plain.text, quotations[_i].shown);
    ck_assert_uint_eq(pl_phrase_width(phrase.text), quotations[_i].width);
}
END_TEST

START_TEST(a_full_phrase_has_whole_characters_and_formulas)
{
    struct pl_phrase phrase = {""};
    pl_phrase_add(&phrase, "%*s", _i, "");
    for (size_t i = 0; i < PL_PHRASE_SIZE; i++) {
        pl_phrase_add(&phrase, "日" PL_MATH "2^{10}" PL_MATH_END);
    }
    size_t marks = 0;
    for (const char *at = phrase.text; *at != '\0';) {
        const uint32_t code = pl_utf8_next(&at);
        ck_assert_uint_ne(code, PL_REPLACEMENT);
        marks += code < ' ';
    }
    ck_assert_uint_eq(marks % 2, 0);
    ASSERT_CONTAINS(phrase.text, "…");
}
END_TEST

static const char *const numbers[][2] = {
    {"31", "31"},
    {"0", "0"},
    {"0.5", "0.500"},
    {"0.012345", "0.0123"},
    {"99.96", "100"},
    {"1234.56", "1235"},
    {"1.2345e-10", "1.23e-10"},
    {"-2.5", "-2.50"},
    {"123456.7", "1.23e5"},
    {"inf", "inf"},
    {"7000000000000", "7.00e12"},
    {"1d3", "1d3"},
};

START_TEST(results_have_three_digits)
{
    struct pl_phrase phrase = {""};
    pl_phrase_number(&phrase, numbers[_i][0]);
    const struct pl_phrase plain = pl_phrase_plain(phrase.text);
    ck_assert_str_eq(plain.text, numbers[_i][1]);
}
END_TEST

START_TEST(a_spread_rises_from_end_to_end)
{
    for (size_t count = 2; count < 50; count++) {
        for (size_t taken = 2; taken <= count; taken++) {
            bool rising = pl_spread(0, taken, count) == 0;
            for (size_t i = 1; i < taken; i++) {
                rising = rising && pl_spread(i - 1, taken, count) < pl_spread(i, taken, count);
            }
            ck_assert(rising && pl_spread(taken - 1, taken, count) == count - 1);
        }
    }
}
END_TEST

TEST_SUITE("phrases")
{
    tcase_add_loop_test(tests, users_text_is_printable, 0, COUNT(quotations));
    tcase_add_loop_test(tests, a_full_phrase_has_whole_characters_and_formulas, 0, 11);
    tcase_add_loop_test(tests, results_have_three_digits, 0, COUNT(numbers));
    tcase_add_test(tests, a_spread_rises_from_end_to_end);
}
