/* Replays the fuzzer's seeds and finds. Those named bad-* must be refused, and the others read. */
#include "fuzz/readers.h"
#include "support/support.h"

#include "base/memory.h"
#include "store/files/file.h"

#include <dirent.h>
#include <stdlib.h>

static const char *const readers[] = {"experiment", "formula", "operator", "results"};

static void replay(const char *reader, const char *folder, const char *name)
{
    struct pl_error error = {0};
    size_t size;
    char *bytes = pl_file_read(folder, name, &size, &error);
    ASSERT_OK(bytes != NULL, error);
    const bool good = fuzz_find(reader)(bytes, size, &error);
    ck_assert_msg(good == (strncmp(name, "bad-", 4) != 0), "%s/%s: %s", reader, name,
                  good ? "was read" : error.message);
    free(bytes);
}

START_TEST(each_input_is_read_or_refused)
{
    struct pl_error error;
    char *folder = pl_format(&error, "%s/tests/fuzz/corpus/%s", getenv("SRCDIR"), readers[_i]);
    DIR *directory = opendir(folder);
    ck_assert_ptr_nonnull(directory);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(directory)) != NULL;) {
        if (entry->d_name[0] != '.') {
            replay(readers[_i], folder, entry->d_name);
            count++;
        }
    }
    ck_assert_uint_gt(count, 0);
    closedir(directory);
    free(folder);
}
END_TEST

TEST_SUITE("corpus")
{
    tcase_add_loop_test(tests, each_input_is_read_or_refused, 0, COUNT(readers));
}
