/* solution.npy, in version 1.0 of NumPy's format: a magic string, the length of a header in two
 * bytes, the header as a Python dictionary padded to 64 bytes, and the doubles row by row. */
#include "store/results.h"

#include "base/memory.h"
#include "input/npy.h"
#include "store/layout.h"
#include "store/outputs.h"

#include <stdlib.h>

#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define DOUBLE_TYPE ">f8"
#else
#define DOUBLE_TYPE "<f8"
#endif
#define BEFORE_SHAPE "{'descr': '" DOUBLE_TYPE "', 'fortran_order': False, 'shape': ("

enum { HEADER_BYTES = 128, PREAMBLE_BYTES = 10 }; /* enough for any two sizes */
static const char preamble[PREAMBLE_BYTES] = {
    '\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER_BYTES - PREAMBLE_BYTES, 0};

struct writer {
    const struct pl_file *file;
    size_t count;
    bool failed;
    struct pl_error *error;
};

static int write_time_point(void *context, size_t n, const double *values)
{
    struct writer *writer = context;
    (void)n;
    if (fwrite(values, sizeof *values, writer->count, writer->file->stream) != writer->count) {
        writer->failed = !pl_file_blame("write", writer->file->path, writer->error);
    }
    return writer->failed;
}

bool pl_solution_write(struct pl_file *file, struct pintlab_solver *solver, enum pl_save save,
                       bool *step_failed, struct pl_error *error)
{
    struct writer writer = {.file = file, .count = pintlab_points(solver), .error = error};
    const size_t nt = pintlab_steps(solver);
    if (file->stream != NULL) {
        char header[HEADER_BYTES];
        if (save == PL_SAVE_ALL) {
            snprintf(header, sizeof header, BEFORE_SHAPE "%zu, %zu), }", nt + 1, writer.count);
        } else {
            snprintf(header, sizeof header, BEFORE_SHAPE "%zu,), }", writer.count);
        }
        fwrite(preamble, 1, sizeof preamble, file->stream);
        fprintf(file->stream, "%-*s\n", HEADER_BYTES - PREAMBLE_BYTES - 1, header);
    }
    const enum pintlab_code code =
        pintlab_read_solution(solver, save == PL_SAVE_ALL ? 0 : nt, nt,
                              file->stream != NULL ? write_time_point : NULL, &writer);
    *step_failed = code != PINTLAB_OK && code != PINTLAB_STOPPED;
    return !writer.failed && (code == PINTLAB_OK || PL_FAIL(error, "%s", pintlab_error(solver)));
}

static bool read_sample(FILE *stream, size_t limit, struct pl_solution_sample *sample,
                        struct pl_error *error)
{
    struct pl_npy npy;
    if (!pl_npy_open(stream, &npy, error)) {
        return false;
    }
    sample->times = npy.rows;
    sample->points = npy.columns;
    struct pl_numbers *numbers = &sample->numbers;
    sample->row_stride = (sample->times - 1) / limit + 1;
    sample->column_stride = (sample->points - 1) / limit + 1;
    numbers->rows = (sample->times - 1) / sample->row_stride + 1;
    numbers->columns = (sample->points - 1) / sample->column_stride + 1;
    numbers->values = pl_allocate(numbers->rows * numbers->columns, sizeof(double), error);
    double *row = pl_allocate(sample->points, sizeof *row, error);
    bool ok = numbers->values != NULL && row != NULL;
    for (size_t i = 0; ok && i < numbers->rows; i++) {
        ok = pl_npy_rows(&npy, i * sample->row_stride, 1, row, error);
        for (size_t j = 0; ok && j < numbers->columns; j++) {
            numbers->values[i * numbers->columns + j] = row[j * sample->column_stride];
        }
    }
    free(row);
    return ok;
}

bool pl_npy_read(const char *folder, size_t limit, struct pl_solution_sample *sample,
                 struct pl_error *error)
{
    FILE *stream = pl_file_open(folder, PL_SOLUTION_FILE, error);
    if (stream == NULL) {
        return false;
    }
    const bool ok = read_sample(stream, limit, sample, error);
    fclose(stream);
    if (!ok) {
        pl_error_prefix(error, "cannot read '%s/" PL_SOLUTION_FILE "': ", folder);
        free(sample->numbers.values);
        *sample = (struct pl_solution_sample){0};
    }
    return ok;
}
