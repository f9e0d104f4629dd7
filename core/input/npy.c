/* The format: a magic string, a version, the header's length in two bytes (four from version 2),
 * the header as a Python dictionary, and the values. */
#include "input/npy.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define SPACES " \t\f\r\n"

enum { MAGIC_BYTES = 6, LONGEST_HEADER = 1 << 14 };

static bool read_magic(FILE *stream)
{
    char magic[MAGIC_BYTES];
    return fread(magic, sizeof magic, 1, stream) == 1 &&
           memcmp(magic, "\x93NUMPY", sizeof magic) == 0;
}

static bool read_header(FILE *stream, char header[LONGEST_HEADER], struct pl_error *error)
{
    unsigned char versions[2]; /* major and minor */
    PL_REQUIRE(read_magic(stream) && fread(versions, sizeof versions, 1, stream) == 1, error,
               "it is not a .npy file; write one with save: final, or with numpy.save");
    const unsigned version = versions[0];
    PL_REQUIRE(version >= 1 && version <= 3, error,
               "it has version %u of the .npy format; write it in version 1, 2 or 3", version);
    unsigned char digits[4] = {0};
    const bool has_length = fread(digits, version == 1 ? 2 : 4, 1, stream) == 1;
    size_t length = 0;
    for (size_t i = sizeof digits; i > 0; i--) {
        length = 256 * length + digits[i - 1];
    }
    PL_REQUIRE(has_length && length < LONGEST_HEADER && fread(header, 1, length, stream) == length,
               error, "it is damaged or cut short");
    header[length] = '\0';
    return true;
}

/* Where the value of a quoted key begins; "" if there is none. */
static const char *value_of(const char *header, const char *key)
{
    const char *found = strstr(header, key);
    const char *colon = found != NULL ? strchr(found, ':') : NULL;
    return colon != NULL ? colon + 1 + strspn(colon + 1, SPACES) : "";
}

/* The size of the type that NumPy calls `name`; 0 unless it is float64 or float32. */
static size_t bytes_of(const char *name)
{
    static const struct {
        const char *name;
        size_t bytes;
    } types[] = {{"f8", 8}, {"d", 8}, {"float64", 8}, {"double", 8}, {"float", 8},
                 {"f4", 4}, {"f", 4}, {"float32", 4}, {"single", 4}};
    for (size_t i = 0; i < PL_COUNT(types); i++) {
        if (strcmp(name, types[i].name) == 0) {
            return types[i].bytes;
        }
    }
    return 0;
}

/* A quoted name, which may start with the byte order. */
static bool read_type(const char *text, struct pl_npy *npy, struct pl_error *error)
{
    char name[16] = "";
    char quote = 0;
    const bool is_quoted =
        sscanf(text, "%*1['\"]%15[^'\"]%c", name, &quote) == 2 && quote == text[0];
    npy->value_bytes = is_quoted ? bytes_of(name + (strchr("<>=|", name[0]) != NULL)) : 0;
    PL_REQUIRE(npy->value_bytes > 0, error,
               "its values have the type %.*s; write them as float64 or float32",
               (int)strcspn(text, ",}"), text);
    npy->is_swapped = name[0] == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '<' : '>');
    return true;
}

static bool read_shape(const char *text, struct pl_npy *npy, struct pl_error *error)
{
    PL_REQUIRE(*text == '(', error, "it is damaged or cut short");
    const char *next = text + 1 + strspn(text + 1, SPACES);
    bool fits = true;
    npy->rows = npy->columns = 1;
    for (; isdigit((unsigned char)*next); npy->axes++) {
        char *end = NULL;
        fits &= !__builtin_mul_overflow(npy->rows, npy->columns, &npy->rows);
        npy->shape[npy->axes % PL_NPY_AXES] = npy->columns = strtoul(next, &end, 10);
        next = end + strspn(end, "L," SPACES);
    }
    PL_REQUIRE(*next == ')' && fits, error, "it is damaged or cut short");
    PL_REQUIRE(npy->axes >= 1 && npy->axes <= PL_NPY_AXES && npy->rows > 0 && npy->columns > 0,
               error,
               "it has the shape %.*s; give one state as a vector, or one in each row of a matrix",
               (int)(next + 1 - text), text);
    return true;
}

bool pl_npy_open(FILE *stream, struct pl_npy *npy, struct pl_error *error)
{
    char header[LONGEST_HEADER];
    *npy = (struct pl_npy){.stream = stream};
    if (!read_header(stream, header, error) || !read_shape(value_of(header, "shape"), npy, error) ||
        !read_type(value_of(header, "descr"), npy, error)) {
        return false;
    }
    npy->is_by_columns = *value_of(header, "fortran_order") == 'T';
    npy->start = ftello(stream);
    struct stat status;
    PL_REQUIRE(fstat(fileno(stream), &status) == 0 && status.st_size >= npy->start &&
                   npy->rows <=
                       (size_t)(status.st_size - npy->start) / npy->value_bytes / npy->columns,
               error, "it is damaged or cut short");
    const off_t end = npy->start + (off_t)(npy->rows * npy->columns * npy->value_bytes);
    PL_REQUIRE(fseeko(stream, end, SEEK_SET) != 0 || !read_magic(stream), error,
               "it holds several arrays, as repeated calls of numpy.save leave them; save the "
               "states in one call, as the rows of a matrix");
    return true;
}

static double decode(const struct pl_npy *npy, const unsigned char *stored)
{
    union {
        unsigned char bytes[sizeof(double)];
        float narrow;
        double wide;
    } value = {{0}};
    for (size_t i = 0; i < npy->value_bytes; i++) {
        value.bytes[i] = stored[npy->is_swapped ? npy->value_bytes - 1 - i : i];
    }
    return npy->value_bytes == sizeof(float) ? value.narrow : value.wide;
}

/* `count` values that follow each other in the file, to every `stride`-th place of `values`. */
static bool read_values(const struct pl_npy *npy, size_t first, size_t count, size_t stride,
                        double *values)
{
    bool ok = fseeko(npy->stream, npy->start + (off_t)(first * npy->value_bytes), SEEK_SET) == 0;
    for (size_t i = 0; ok && i < count; i++) {
        unsigned char stored[sizeof(double)] = {0};
        ok = fread(stored, npy->value_bytes, 1, npy->stream) == 1;
        values[i * stride] = decode(npy, stored);
    }
    return ok;
}

/* Where a row starts in a file that is stored by columns, in which the first axis varies fastest.
 */
static size_t row_start(const struct pl_npy *npy, size_t row)
{
    size_t start = 0;
    for (size_t a = npy->axes - 1; a-- > 0; row /= npy->shape[a]) {
        start = start * npy->shape[a] + row % npy->shape[a];
    }
    return start;
}

bool pl_npy_rows(const struct pl_npy *npy, size_t first, size_t count, double *values,
                 struct pl_error *error)
{
    bool ok = npy->is_by_columns ||
              read_values(npy, first * npy->columns, count * npy->columns, 1, values);
    const size_t adjacent = npy->axes <= 2 ? count : 1; /* the rows that follow each other there */
    for (size_t j = 0; ok && npy->is_by_columns && j < npy->columns; j++) {
        for (size_t i = 0; ok && i < count; i += adjacent) {
            ok = read_values(npy, j * npy->rows + row_start(npy, first + i), adjacent, npy->columns,
                             values + i * npy->columns + j);
        }
    }
    PL_REQUIRE(ok, error, "it is cut short");
    return true;
}
