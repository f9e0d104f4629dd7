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

enum { HEADER_BYTES = 128, PREAMBLE_BYTES = 10 }; /* enough for the sizes of any run */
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

static void write_header(FILE *stream, const struct pintlab_solver *solver, enum pl_save save)
{
    size_t shape[1 + PINTLAB_MAX_SIZES] = {pintlab_steps(solver) + 1};
    const size_t time_axes = save == PL_SAVE_ALL;
    const size_t axes = time_axes + pintlab_shape(solver, shape + time_axes);
    char header[PL_MESSAGE_SIZE];
    snprintf(header, sizeof header, BEFORE_SHAPE "%zu%s", shape[0], axes > 1 ? "," : ",),");
    for (size_t a = 1; a < axes; a++) {
        pl_message_add(header, "%zu%s", shape[a], a + 1 < axes ? "," : "),");
    }
    pl_message_add(header, "}");
    fwrite(preamble, 1, sizeof preamble, stream);
    fprintf(stream, "%-*s\n", HEADER_BYTES - PREAMBLE_BYTES - 1, header);
}

bool pl_solution_write(struct pl_file *file, struct pintlab_solver *solver, enum pl_save save,
                       bool *step_failed, struct pl_error *error)
{
    struct writer writer = {.file = file, .count = pintlab_points(solver), .error = error};
    const size_t nt = pintlab_steps(solver);
    if (file->stream != NULL) {
        write_header(file->stream, solver, save);
    }
    const enum pintlab_code code =
        pintlab_read_solution(solver, save == PL_SAVE_ALL ? 0 : nt, nt,
                              file->stream != NULL ? write_time_point : NULL, &writer);
    *step_failed = code != PINTLAB_OK && code != PINTLAB_STOPPED;
    return !writer.failed && (code == PINTLAB_OK || PL_FAIL(error, "%s", pintlab_error(solver)));
}
