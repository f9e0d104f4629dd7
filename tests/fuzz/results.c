/* The input is the files below, with two form feeds between them. They are written to a scratch
 * folder, the first as the manifest and the others as the files of its first run. */
#include "fuzz/readers.h"

#include "base/memory.h"
#include "store/layout.h"
#include "store/results.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FILE_COUNT = 6, SAMPLE_SIZE = 8 };

struct scratch {
    char folder[PATH_MAX];
    char *paths[FILE_COUNT + 2]; /* of all that is made in it, in that order */
    size_t count;
    const char *rest;
    size_t rest_size;
};

static const char *add_path(struct scratch *scratch, const char *folder, const char *name)
{
    struct pl_error error;
    char *path = pl_format(&error, "%s/%s", folder, name);
    fuzz_require(path != NULL, "there is memory for a path");
    return scratch->paths[scratch->count++] = path;
}

static void write_next(struct scratch *scratch, const char *folder, const char *name)
{
    const char *end = memmem(scratch->rest, scratch->rest_size, "\f\f", 2);
    const size_t size = end != NULL ? (size_t)(end - scratch->rest) : scratch->rest_size;
    if (size > 0) {
        FILE *file = fopen(add_path(scratch, folder, name), "wbe");
        fuzz_require(file != NULL && fwrite(scratch->rest, 1, size, file) == size &&
                         fclose(file) == 0,
                     "the scratch folder can be written");
    }
    const size_t taken = end != NULL ? size + 2 : size;
    scratch->rest += taken;
    scratch->rest_size -= taken;
}

static void write_run(struct scratch *scratch, const struct pl_results *results,
                      struct pl_error *error)
{
    const char *runs = add_path(scratch, scratch->folder, PL_RUNS_FOLDER);
    char *run = pl_results_run_folder(results, 0, error);
    const size_t length = strlen(runs);
    const bool inside = run != NULL && strncmp(run, runs, length) == 0 && run[length] == '/' &&
                        strpbrk(run + length + 1, "/.") == NULL;
    fuzz_require(inside, "a run's folder lies in runs/");
    scratch->paths[scratch->count++] = run;
    fuzz_require(inside && mkdir(runs, 0700) == 0 && mkdir(run, 0700) == 0,
                 "a run's folder can be made");
    write_next(scratch, run, pl_task_record_file(PL_TASK_RUN));
    write_next(scratch, run, pl_task_record_file(PL_TASK_ANALYZE));
    write_next(scratch, run, PL_HISTORY_FILE);
    write_next(scratch, run, PL_MODES_FILE);
    write_next(scratch, run, PL_SOLUTION_FILE);
}

/* Looks at every value, so that the sanitizer does. */
static bool consume(bool read, struct pl_numbers *numbers)
{
    volatile double last = 0;
    for (size_t i = 0; read && i < numbers->rows * numbers->columns; i++) {
        last = numbers->values[i];
    }
    (void)last;
    if (read) {
        free(numbers->values);
    }
    return read;
}

static bool read_all(const struct pl_results *results, struct pl_error *error)
{
    const struct pl_names columns = pl_results_columns(results);
    for (size_t row = 0; row < pl_results_count(results); row++) {
        for (size_t i = 0; i < columns.count; i++) {
            fuzz_require(strlen(pl_results_cell(results, row, columns.names[i])) < INT_MAX,
                         "each cell is a text");
        }
    }
    struct pl_numbers numbers;
    struct pl_solution_sample sample;
    const bool history = consume(pl_results_history(results, 0, &numbers, error), &numbers);
    const bool modes = consume(pl_results_modes(results, 0, &numbers, error), &numbers);
    const bool solution =
        consume(pl_results_solution(results, 0, SAMPLE_SIZE, &sample, error), &sample.numbers);
    return history && modes && solution;
}

bool fuzz_results(const char *bytes, size_t size, struct pl_error *error)
{
    struct scratch scratch = {.rest = bytes, .rest_size = size};
    const char *temporary = getenv("TMPDIR");
    snprintf(scratch.folder, sizeof scratch.folder, "%s/pintlab-fuzz-XXXXXX",
             temporary != NULL ? temporary : "/tmp");
    fuzz_require(mkdtemp(scratch.folder) != NULL, "a scratch folder can be made");
    write_next(&scratch, scratch.folder, PL_MANIFEST_FILE);
    struct pl_results *results = pl_results_open(scratch.folder, NULL, error);
    bool good = results != NULL;
    if (good && pl_results_count(results) > 0) {
        write_run(&scratch, results, error);
        pl_results_close(results);
        results = pl_results_open(scratch.folder, NULL, error);
        good = results != NULL && read_all(results, error);
    }
    pl_results_close(results);
    while (scratch.count-- > 0) {
        remove(scratch.paths[scratch.count]);
        free(scratch.paths[scratch.count]);
    }
    rmdir(scratch.folder);
    return good;
}
