/* The lines of the manifest and the records. */
#include "store/lines.h"
#include "support/support.h"

#include <stdlib.h>

enum { FIELDS = 4, LENGTH = 8 };

START_TEST(any_text_reads_back_and_no_part_of_a_file_passes_for_it)
{
    static const char alphabet[] = "\t\n\r\\tnr end\xC3";
    uint64_t seed = (uint64_t)_i << 32;
    char fields[FIELDS][LENGTH + 1] = {""};
    const char *names[FIELDS];
    for (size_t i = 0; i < FIELDS; i++) {
        names[i] = fields[i];
        for (size_t j = test_between(&seed, 0, LENGTH); j-- > 0;) {
            fields[i][j] = alphabet[test_between(&seed, 0, sizeof alphabet - 2)];
        }
    }
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    pl_lines_begin(stream);
    pl_line_write_names(stream, "tag", (struct pl_names){FIELDS, names});
    pl_lines_end(stream);
    fclose(stream);

    struct pl_error error;
    struct pl_lines lines;
    for (size_t length = 0; length + 1 < size; length++) {
        ck_assert(!pl_lines_parse(strndup(text, length), &lines, &error));
    }
    ASSERT_OK(pl_lines_parse(text, &lines, &error), error);
    const struct pl_names read = pl_lines_names(&lines, "tag");
    ck_assert_uint_eq(read.count, FIELDS);
    for (size_t i = 0; i < FIELDS; i++) {
        ck_assert_str_eq(read.names[i], fields[i]);
    }
    pl_lines_free(&lines);
}
END_TEST

START_TEST(a_copy_with_other_line_ends_reads_the_same)
{
    struct pl_error error;
    struct pl_lines lines;
    ASSERT_OK(pl_lines_parse(strdup("pintlab-results\t1\r\na\tb\r\nend\r\n"), &lines, &error),
              error);
    ck_assert_str_eq(pl_lines_text(&lines, "a"), "b");
    pl_lines_free(&lines);
}
END_TEST

TEST_SUITE("syntax")
{
    tcase_add_loop_test(tests, any_text_reads_back_and_no_part_of_a_file_passes_for_it, 0, 30);
    tcase_add_test(tests, a_copy_with_other_line_ends_reads_the_same);
}
