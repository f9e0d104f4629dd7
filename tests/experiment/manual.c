/* doc/experiments.md against the table of keys and the readers. */
#include "coarse/strategy.h"
#include "experiment/experiments.h"

#include "coarse/operator_file.h"
#include "input/document.h"

#include <stdio.h>
#include <stdlib.h>

static char *read_manual(void)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/doc/experiments.md", getenv("SRCDIR"));
    FILE *file = fopen(path, "re");
    ck_assert_msg(file != NULL, "cannot open %s", path);
    char *text = NULL;
    size_t size = 0;
    ck_assert_int_gt(getdelim(&text, &size, '\0', file), 0);
    fclose(file);
    return text;
}

START_TEST(it_has_the_keys_in_order_with_their_defaults)
{
    char *manual = read_manual();
    const char *row = strstr(manual, "| `scheme` |");
    for (size_t id = 0; id < pl_key_count(); id++) {
        const struct pl_key *key = pl_key_at(id);
        const char *mark = key->default_value != NULL ? "`" : "";
        char start[256];
        snprintf(start, sizeof start, "| `%s` | %s%s%s |", key->name, mark, pl_key_default(key),
                 mark);
        ck_assert_msg(strncmp(row, start, strlen(start)) == 0, "the next row is not %s", start);
        ck_assert_uint_eq(pl_key_find(key->name), id);
        const size_t length = strcspn(row, "\n");
        for (size_t i = 0; i < pl_key_word_count(key); i++) {
            ck_assert_msg(memmem(row, length, key->words[i], strlen(key->words[i])) != NULL,
                          "%s lacks %s", start, key->words[i]);
        }
        for (size_t i = 0; id == PL_KEY_COARSE && i < pl_strategy_count(); i++) {
            const char *name = pl_strategy_at(i)->name;
            ck_assert_ptr_nonnull(memmem(row, length, name, strlen(name)));
            ASSERT_CONTAINS(key->help, name);
        }
        row += length + 1;
    }
    ck_assert_msg(*row == '\n', "the manual has a key too many");
    free(manual);
}
END_TEST

/* Runs take a default formula as it stands, so it must be spelled as a typed one would be. */
START_TEST(typing_a_default_changes_nothing)
{
    static const char base[] = HEUN "coarse: linear-fit\nboundary: inflow\n";
    struct pl_sweep *plain = valid_sweep(base);
    struct pl_error error;
    struct pl_settings *settings = pl_sweep_settings(plain, 0, &error);
    for (size_t id = 0; id < pl_key_count(); id++) {
        const struct pl_key *key = pl_key_at(id);
        if (key->kind == PL_KIND_FORMULA) {
            char text[256];
            snprintf(text, sizeof text, "%s|%s=%s", base, key->name, key->default_value);
            struct pl_sweep *typed = valid_sweep(text);
            assert_runs(typed, key->name, settings->text[id]);
            pl_sweep_destroy(typed);
        }
    }
    pl_settings_destroy(settings);
    pl_sweep_destroy(plain);
}
END_TEST

START_TEST(its_examples_are_valid)
{
    char *manual = read_manual();
    size_t count = 0;
    for (char *block = strstr(manual, "```yaml"); block != NULL; count++) {
        char *text = strchr(block, '\n');
        char *end = strstr(text, "```");
        *end = '\0';
        if (strncmp(block, "```yaml operator", strlen("```yaml operator")) == 0) {
            struct pl_error error;
            struct pl_operators file;
            struct pl_document *document =
                pl_document_parse("manual", text, strlen(text), PL_MAX_DOCUMENT_BYTES, &error);
            ASSERT_OK(pl_operator_file_read(document, &file, &error), error);
            pl_operators_free(&file);
        } else {
            pl_sweep_destroy(valid_sweep(text));
        }
        block = strstr(end + 1, "```yaml");
    }
    ck_assert_uint_ge(count, 4);
    free(manual);
}
END_TEST

TEST_SUITE("manual")
{
    tcase_add_test(tests, it_has_the_keys_in_order_with_their_defaults);
    tcase_add_test(tests, typing_a_default_changes_nothing);
    tcase_add_test(tests, its_examples_are_valid);
}
