/* A table on terminals of several widths. */
#include "report/table/table.h"
#include "support/support.h"

#include <stdlib.h>

enum { LINES = 3, COLUMNS = 5 };

/* NULL continues the head on its left. */
static const char *const texts[LINES * COLUMNS] = {
    "",   "a long head", NULL, "B", NULL, /* the upper heads */
    "k",  "p",           "q",  "p", "q",  /* the lower ones */
    "日", "1",           "22", "3", "4",
};

static const struct {
    size_t width;
    const char *drawn;
} cases[] = {
    {21, "─────────────────────\n"
         "    a long head   B\n"
         "    ───────────  ────\n"
         "k      p      q  p  q\n"
         "─────────────────────\n"
         "日     1     22  3  4\n"
         "─────────────────────\n"},
    /* A third column would fit, but its group would be cut. */
    {20, "───────────────\n"
         "    a long head\n"
         "    ───────────\n"
         "k      p      q\n"
         "───────────────\n"
         "日     1     22\n"
         "───────────────\n\n"
         "────────\n"
         "     B\n"
         "    ────\n"
         "k   p  q\n"
         "────────\n"
         "日  3  4\n"
         "────────\n"},
};

START_TEST(a_wide_table_is_cut_between_groups)
{
    struct pl_phrase phrases[LINES * COLUMNS];
    struct pl_cell cells[LINES * COLUMNS];
    for (size_t i = 0; i < COUNT(cells); i++) {
        phrases[i].text[0] = '\0';
        pl_phrase_add(&phrases[i], "%s", texts[i] != NULL ? texts[i] : phrases[i - 1].text);
        cells[i] = (struct pl_cell){phrases[i].text, 0, texts[i] == NULL};
    }
    const struct pl_table table = {LINES, COLUMNS, .heads = 2, .stubs = 1, .cells = cells};
    struct pl_error error;
    char *drawn = pl_table_terminal(&table, cases[_i].width, &error);
    ASSERT_OK(drawn != NULL, error);
    ck_assert_str_eq(drawn, cases[_i].drawn);
    free(drawn);
}
END_TEST

TEST_SUITE("panels")
{
    tcase_add_loop_test(tests, a_wide_table_is_cut_between_groups, 0, COUNT(cases));
}
