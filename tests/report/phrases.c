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

static const struct {
    double values[2];
    const char *shown;
} columns[] = {
    {{31, 0}, "31 0"},
    {{0.5, 0.5}, "0.500 0.500"},
    {{0.012345, 2}, "0.0123 2.0000"},
    {{99.96, 1234.56}, "100 1235"},
    {{-2.5, 0}, "-2.50 0.00"},
    {{0.00317, 2.02e-4}, "3.17e-3 2.02e-4"},
    {{123456.7, 0}, "1.23e5 0"},
    {{7e12, 1}, "7.00e12 1.00e0"},
};

START_TEST(a_column_has_one_format_and_three_digits)
{
    const double *values = columns[_i].values;
    struct pl_phrase phrase = {""};
    pl_phrase_number(&phrase, values[0], pl_decimals_for(values, 2));
    pl_phrase_add(&phrase, " ");
    pl_phrase_number(&phrase, values[1], pl_decimals_for(values, 2));
    const struct pl_phrase plain = pl_phrase_plain(phrase.text);
    ck_assert_str_eq(plain.text, columns[_i].shown);
}
END_TEST

START_TEST(lines_break_between_words_but_not_in_a_setting)
{
    struct pl_phrase phrase = {"heun-u2, m = 2, a_word_longer_than_a_line b"};
    ck_assert_uint_eq(pl_phrase_wrap(&phrase, 12), 4);
    ck_assert_str_eq(phrase.text, "heun-u2,\nm = 2,\na_word_longer_than_a_line\nb");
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
    tcase_add_loop_test(tests, a_column_has_one_format_and_three_digits, 0, COUNT(columns));
    tcase_add_test(tests, lines_break_between_words_but_not_in_a_setting);
    tcase_add_test(tests, a_spread_rises_from_end_to_end);
}
