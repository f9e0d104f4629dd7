#include "store/scratch.h"

#include "store/files/file.h"

#include <ftw.h>
#include <stdlib.h>
#include <unistd.h>

static char path[] = "/tmp/pintlab-store-XXXXXX";

static void enter(void)
{
    memset(path + strlen(path) - 6, 'X', 6);
    ck_assert(mkdtemp(path) != NULL && chdir(path) == 0);
}

static int remove_entry(const char *name, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(name);
}

static void leave(void)
{
    ck_assert(chdir("/") == 0 && nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
}

void scratch_use(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter, leave);
}

void scratch_write(const char *folder, const char *name, const char *bytes, size_t size)
{
    struct pl_error error;
    struct pl_file file;
    ASSERT_OK(pl_folder_make(folder, &error), error);
    ASSERT_OK(pl_file_begin(&file, folder, name, &error), error);
    fwrite(bytes, 1, size, file.stream);
    ASSERT_OK(pl_file_commit(&file, &error), error);
}

void scratch_write_text(const char *folder, const char *name, const char *text)
{
    scratch_write(folder, name, text, strlen(text));
}
