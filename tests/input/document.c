#include "support/support.h"

#include "base/buffer.h"
#include "input/document.h"

#include <stdlib.h>

#define BYTES(text) text, sizeof(text) - 1

/* The document on one line, which it gives up. */
static char *flatten(struct pl_document *document, const struct pl_error *reason)
{
    ASSERT_OK(document != NULL, *reason);
    struct pl_error error;
    struct pl_buffer buffer;
    ASSERT_OK(pl_buffer_open(&buffer, &error), error);
    FILE *stream = buffer.stream;
    pl_node_write(stream, pl_document_root(document));
    pl_document_destroy(document);
    return pl_buffer_close(&buffer, &error);
}

static struct pl_document *parse(const char *bytes, size_t size, struct pl_error *error)
{
    return pl_document_parse("f.yaml", bytes, size, PL_MAX_DOCUMENT_BYTES, error);
}

struct sample {
    const char *bytes;
    size_t size;
    const char *expected;
};

#define CLEAN "{a: \"\u20ac\", b: 2}"

static const struct sample forms[] = {
    {BYTES("a: \u20ac\nb: 2\n"), CLEAN},
    {BYTES("\xEF\xBB\xBF"
           "a: \u20ac\nb: 2"),
     CLEAN},
    {BYTES("a: \x80\nb: 2\n"), CLEAN},
    {BYTES("\xFF\xFE"
           "a\0:\0 \0\xAC\x20\r\0\n\0b\0:\0 \0002\0"),
     CLEAN},
    {BYTES("a\0:\0 \0\xAC\x20\n\0b\0:\0 \0002\0"), CLEAN},
    {BYTES("\xFE\xFF\0a\0:\0 \x20\xAC\0\n\0b\0:\0 \0002"), CLEAN},
    {BYTES("\0a\0:\0 \x20\xAC\0\n\0b\0:\0 \0002"), CLEAN},
    {BYTES("\xFF\xFE\0\0a\0\0\0"), "a"},
    {BYTES("\0\0\xFE\xFF\0\0\0a"), "a"},
    {BYTES("a: \u20ac\r\nb: 2\r\n\x1A"), CLEAN},
    {BYTES("a: \u20ac\rb: 2\r"), CLEAN},
    {BYTES("\n\na: \u20ac  \n\t\n\t# note\n\xEF\xBB\xBF"
           "b:\t2 # two\n\n"),
     CLEAN},
    {BYTES("%YAML 1.1\n---\na: \u20ac\nb: !!int 2\n...\n"), CLEAN},
    {BYTES("---\n---\na: '\u20ac'\n\"b\": 2\n---\n"), CLEAN},
    {BYTES("```yaml\na: \u20ac\nb: 2\n```\n"), CLEAN},
    {BYTES("a:\u00a0\u20ac\u00a0\nb:\n\u00a0\u00a02"), CLEAN},
    {BYTES("a: 5\u00a0m"), "{a: \"5\\u00A0m\"}"},
    {BYTES("a: &x [1]\nb: &x [2]\nc: *x"), "{a: [1], b: [2], c: [2]}"},
    {BYTES("- &x {a: 1, b: 1}\n- {B: 2, <<: *x}"), "[{a: 1, b: 1}, {B: 2, a: 1}]"},
    {BYTES("<<: [{a: 1}, {a: 2, b: 2}]\nc: ~"), "{a: 1, b: 2, c: ~}"},
    {BYTES("['max(1, 2)', 'null']"), "[\"max(1, 2)\", \"null\"]"},
};

START_TEST(each_form_reads_as_the_clean_one)
{
    struct pl_error error;
    char *text = flatten(parse(forms[_i].bytes, forms[_i].size, &error), &error);
    ck_assert_str_eq(text, forms[_i].expected);
    free(text);
}
END_TEST

static const struct sample slips[] = {
    {BYTES(""), "f.yaml:1:1: this is empty"},
    {BYTES("# nothing\n---\n"), "f.yaml:1:1: this is empty"},
    {BYTES("a: 1\nb: 2\nA: 3"), "f.yaml:3:1: the key 'A' is given twice, first on line 1"},
    {BYTES("a:\n\t- 1"), "f.yaml:2:1: this line is indented with a tab; use spaces"},
    {BYTES("a: 1\n\tb: 2"), "f.yaml:2:1: this line is indented with a tab"},
    {BYTES("a: 1\n---\nb: 2"), "f.yaml:2:1: a second document"},
    {BYTES("a: {cfl: 0,5}"), "f.yaml:1:10: cfl: '0,5' has a comma; write 0.5"},
    {BYTES("a: {nx:64}"), "with a space after the colon"},
    {BYTES("a: 1\nnx:64\nb: 2"), "f.yaml:2:1: cannot read 'nx:64'"},
    {BYTES("a: [max(1, 2)]"), "f.yaml:1:5: 'max(1' lacks its ')'"},
    {BYTES("a: {m: max(1, 2)}"), "m: 'max(1' lacks its ')'"},
    {BYTES("a: [1, 2\nb: 3\n"), "f.yaml:1:4: cannot read 'a: [1, 2'"},
    {BYTES("a: x < 0 ? 1 : 2"), "put the value in quotes"},
    {BYTES("a: \"C:\\Users\""), "single quotes"},
    {BYTES("a: \"\\0\""), "zero byte"},
    {BYTES("a: 4\n  - 2"), "f.yaml:1:4: '4 - 2' runs on over lines"},
    {BYTES("a: *x"), "f.yaml:1:4: the alias *x has no anchor"},
    {BYTES("a: &x [*x]"), "the alias *x has no anchor"},
    {BYTES("<<: 1"), "'<<' merges mappings"},
    {BYTES("[a]: 1"), "a key must be one word"},
    {BYTES("a: !include b"), "the tag '!include'"},
    {BYTES("%TAG ! x\n---\na: 1"), "f.yaml:1:1: tags have no meaning"},
    {BYTES("a: 1\nb: \x01"), "f.yaml:2:4: "},
    {BYTES("abc\0def"), "f.yaml: this is not text"},
    {BYTES("a: \x81"), "not text in UTF-8 or WINDOWS-1252"},
    {BYTES("\xFF\xFE"
           "a\0b"),
     "not text in UTF-8 or UTF-16LE"},
    {BYTES("a: \u20ac\nb: \xE9"), "line 2 is not UTF-8"},
};

START_TEST(each_slip_has_its_place_and_cure)
{
    struct pl_error error;
    ck_assert_ptr_null(parse(slips[_i].bytes, slips[_i].size, &error));
    ASSERT_CONTAINS(error.message, slips[_i].expected);
}
END_TEST

START_TEST(an_assignment_is_one_entry)
{
    static const char *const cases[][2] = {
        {" nx = 2^6 ", "{nx: 2^6}"},
        {"m=[[16,4]]", "{m: [[16, 4]]}"},
        {"label=run #3: a=b", "{label: \"run #3: a=b\"}"},
        {"label='a b'", "{label: a b}"},
        {"label=\x80", "{label: \"\u20ac\"}"},
        {"label=", "{label: ~}"},
    };
    struct pl_error error;
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *text = flatten(pl_document_assignment(cases[i][0], &error), &error);
        ck_assert_str_eq(text, cases[i][1]);
        free(text);
    }
    ck_assert_ptr_null(pl_document_assignment("nx", &error));
    ck_assert_str_eq(error.message, "nx: write this as key=value");
    ck_assert_ptr_null(pl_document_assignment("nx=[1", &error));
    ASSERT_CONTAINS(error.message, "nx=[1: cannot read");
}
END_TEST

START_TEST(any_text_is_written_so_that_it_reads_back)
{
    static const char *const pieces[] = {
        "a", "-", " ",    ":",  "#",      "\"",     "\\",       "\n",     "\t",         "~",   "(",
        ",", "*", "null", "<<", "\u00e9", "\u2028", "\xC2\x85", "\uFEFF", "\U0001F600", "\x7F"};
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 500; trial++) {
        char original[32] = "";
        char *end = original;
        for (size_t n = test_between(&seed, 0, 5); n > 0; n--) {
            end = stpcpy(end, pieces[test_between(&seed, 0, COUNT(pieces) - 1)]);
        }
        char text[256];
        FILE *stream = fmemopen(text, sizeof text, "w");
        fputs("a: [", stream);
        pl_scalar_write(stream, original);
        fputs("]", stream);
        fclose(stream);
        struct pl_error error;
        struct pl_document *document = parse(text, strlen(text), &error);
        ASSERT_OK(document != NULL, error);
        ck_assert_str_eq(pl_document_root(document)->items[0]->items[0]->text, original);
        pl_document_destroy(document);
    }
}
END_TEST

TEST_SUITE("document")
{
    tcase_add_loop_test(tests, each_form_reads_as_the_clean_one, 0, COUNT(forms));
    tcase_add_loop_test(tests, each_slip_has_its_place_and_cure, 0, COUNT(slips));
    tcase_add_test(tests, an_assignment_is_one_entry);
    tcase_add_test(tests, any_text_is_written_so_that_it_reads_back);
}
