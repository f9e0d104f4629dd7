/* solution.npy, in version 1.0 of NumPy's format: a magic string, the length of a header in two
 * bytes, the header as a Python dictionary padded to 64 bytes, and the doubles row by row. */
#include "store/results.h"

#include "store/outputs.h"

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
