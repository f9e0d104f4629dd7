/* Files that appear whole or not at all. */
#include "store/files/file.h"
#include "store/files/owner.h"
#include "store/layout.h"
#include "store/scratch.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static void assert_holds(const char *name, const char *expected)
{
    struct pl_error error;
    size_t size = 0;
    char *text = pl_file_read(".", name, &size, &error);
    ASSERT_OK(text != NULL, error);
    ck_assert_str_eq(text, expected);
    ck_assert_uint_eq(size, strlen(expected));
    free(text);
}

static size_t count_drafts(void)
{
    glob_t found = {0};
    const size_t count = glob(".pintlab-draft-*", 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

/* Leaves a draft, and returns its writer, which has ended but is not reaped. */
static pid_t abandon_a_draft(void)
{
    const pid_t child = fork();
    if (child == 0) {
        struct pl_error error;
        struct pl_file file;
        _exit(!pl_file_begin(&file, ".", "a", &error));
    }
    siginfo_t ending = {0};
    ck_assert_int_eq(waitid(P_PID, (id_t)child, &ending, WEXITED | WNOWAIT), 0);
    ck_assert_int_eq(ending.si_status, 0);
    return child;
}

START_TEST(a_draft_of_another_node_stays_for_a_day)
{
    /* No process has this number, here. */
    static const char name[] = ".pintlab-draft-0123456789abcdef-99999999-1";
    scratch_write_text(".", name, "");
    for (time_t hours = 23; hours <= 25; hours += 2) {
        const struct timespec then = {.tv_sec = time(NULL) - hours * 3600};
        ck_assert_int_eq(utimensat(AT_FDCWD, name, (struct timespec[]){then, then}, 0), 0);
        pl_folder_remove_drafts(".");
        ck_assert_uint_eq(count_drafts(), hours < 24);
    }
}
END_TEST

START_TEST(a_turn_passes_on_when_its_holder_has_ended)
{
    const pid_t child = fork();
    if (child == 0) {
        _exit(pl_turn_take(".") < 0);
    }
    ck_assert_int_eq(waitpid(child, NULL, 0), child);
    struct pl_owner holder = {""};
    pl_turn_end(".", -1); /* which is not this process's to end */
    ck_assert_int_gt(readlink(PL_TURN_FILE, holder.text, sizeof holder.text - 1), 0);
    ck_assert(pl_owner_has_ended(holder.text));
    const int lock = pl_turn_take(".");
    holder = (struct pl_owner){""};
    ck_assert_int_gt(readlink(PL_TURN_FILE, holder.text, sizeof holder.text - 1), 0);
    ck_assert(strcmp(holder.text, pl_owner_self().text) == 0);
    pl_turn_end(".", lock);
    ck_assert_int_lt(readlink(PL_TURN_FILE, holder.text, sizeof holder.text - 1), 0);
}
END_TEST

START_TEST(only_dead_drafts_are_removed)
{
    struct pl_error error;
    struct pl_file file;
    scratch_write_text(".", "a", "old");
    ck_assert_int_gt(waitpid(abandon_a_draft(), NULL, 0), 0);
    (void)abandon_a_draft();
    ck_assert_uint_eq(count_drafts(), 2);
    ASSERT_OK(pl_file_begin(&file, ".", "a", &error), error);
    fputs("new", file.stream);
    fflush(file.stream);
    pl_folder_remove_drafts(".");
    ck_assert_uint_eq(count_drafts(), 1);
    assert_holds("a", "old");
    ASSERT_OK(pl_file_commit(&file, &error), error);
    assert_holds("a", "new");
    ck_assert_uint_eq(count_drafts(), 0);
}
END_TEST

START_TEST(one_failed_file_keeps_all_back)
{
    struct pl_error error;
    struct pl_file files[3] = {0};
    scratch_write_text(".", "a", "old");
    ASSERT_OK(pl_file_begin(&files[0], ".", "a", &error), error);
    ASSERT_OK(pl_file_begin(&files[2], ".", "b", &error), error);
    struct rlimit limit;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &limit), 0);
    signal(SIGXFSZ, SIG_IGN);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 16, limit.rlim_max}), 0);
    fputs("new", files[0].stream);
    fprintf(files[2].stream, "%*s", 1 << 17, "");
    const bool ok = pl_files_commit(files, COUNT(files), &error);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &limit), 0);
    ck_assert(!ok);
    ASSERT_CONTAINS(error.message, "'./b': File too large; make room");
    assert_holds("a", "old");
    ck_assert(!pl_file_exists(".", "b"));
    ck_assert_uint_eq(count_drafts(), 0);
}
END_TEST

START_TEST(errors_name_the_path)
{
    struct pl_error error;
    struct pl_file file;
    ck_assert(!pl_file_begin(&file, "missing", "a", &error));
    ASSERT_CONTAINS(error.message, "cannot write 'missing/a'");
    ck_assert(!pl_sync_folder("missing", &error));
    ASSERT_CONTAINS(error.message, "'missing'");
    const struct pl_sync closed[] = {{-1, "first"}, {-1, "second"}};
    ck_assert(!pl_sync_files(closed, COUNT(closed), &error));
    ASSERT_CONTAINS(error.message, "'first': Bad file descriptor");
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    ck_assert_ptr_null(pl_file_read(".", "pipe", NULL, &error));
    ASSERT_CONTAINS(error.message, "not a regular file");
}
END_TEST

TEST_SUITE("files")
{
    scratch_use(tests);
    tcase_add_test(tests, a_draft_of_another_node_stays_for_a_day);
    tcase_add_test(tests, a_turn_passes_on_when_its_holder_has_ended);
    tcase_add_test(tests, only_dead_drafts_are_removed);
    tcase_add_test(tests, one_failed_file_keeps_all_back);
    tcase_add_test(tests, errors_name_the_path);
}
