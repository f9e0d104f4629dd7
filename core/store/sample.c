/* Reading as much of a run's solution.npy as a picture needs. */
#include "store/results.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "input/npy.h"
#include "store/files/file.h"
#include "store/layout.h"
#include "store/record.h"

#include <stdlib.h>
#include <string.h>

enum { SNAPSHOTS = 4 }; /* the times taken of a solution in two dimensions */

/* A size from a record; 0 for any other text. */
static size_t read_size(const char *text)
{
    const unsigned long size = strtoul(text, NULL, 10);
    return size <= 1UL << 30 ? size : 0;
}

/* Releases 1.0.0 and 1.1.0 stored no components, so of their systems only the shipped ones are
 * known. The size of a state does not tell: one that is on no grid may have 2 nx values too. */
static size_t find_components(const struct pl_lines *record)
{
    const char *scheme = pl_record_key_text(record, "scheme");
    const size_t stored = read_size(pl_lines_text(record, PL_COMPONENTS_LINE));
    const bool is_shipped =
        strcmp(scheme, "acoustics") == 0 || strcmp(scheme, "shallow-water") == 0;
    return stored > 0 ? stored : is_shipped ? 2 : 1;
}

/* The grid that the run's keys describe. Its states need not lie on it. */
static struct pl_grid find_grid(const char *folder)
{
    struct pl_lines record = {0};
    struct pl_error ignored;
    (void)pl_lines_read(folder, pl_task_record_file(PL_TASK_RUN), &record, &ignored);
    const size_t sizes[] = {pl_most(read_size(pl_record_key_text(&record, "nx")), 1),
                            read_size(pl_record_key_text(&record, "ny"))};
    const size_t components = find_components(&record);
    pl_lines_free(&record);
    return pl_grid_make(sizes[1] > 0 ? 2 : 1, sizes, components);
}

/* Sets the sample's grid and times. In two dimensions a state may take several of the file's rows.
 */
static bool find_layout(const struct pl_npy *npy, struct pl_solution_sample *sample,
                        struct pl_error *error)
{
    const struct pl_grid *grid = &sample->grid;
    const size_t total = npy->rows * npy->columns;
    const bool is_large_enough = pl_grid_points(grid) <= total / grid->components;
    if (grid->dimensions == 1 && !(is_large_enough && pl_grid_values(grid) == npy->columns)) {
        sample->grid = pl_grid_none(npy->columns);
    } else {
        PL_REQUIRE(is_large_enough && total % pl_grid_values(grid) == 0 &&
                       pl_grid_values(grid) % npy->columns == 0,
                   error, "its shape is not that of the run's grid");
    }
    sample->times = total / pl_grid_values(grid);
    return true;
}

static struct pl_sampling every_few(size_t size, size_t limit)
{
    const size_t stride = (size - 1) / limit + 1;
    return (struct pl_sampling){(size - 1) / stride + 1, stride};
}

static void choose_points(size_t limit, struct pl_solution_sample *sample)
{
    const struct pl_grid *grid = &sample->grid;
    sample->time = every_few(sample->times, limit);
    if (grid->dimensions == 2 && sample->times > 1) {
        sample->time = (struct pl_sampling){sample->times < SNAPSHOTS ? 2 : SNAPSHOTS, 0};
        limit = (limit + 1) / 2;
    }
    sample->x = every_few(grid->dimensions > 0 ? grid->axes[0].size : grid->components, limit);
    sample->y = every_few(grid->axes[1].size, limit);
    sample->components = grid->dimensions > 0 ? grid->components : 1;
    sample->numbers.rows = sample->time.count;
    sample->numbers.columns = sample->x.count * sample->y.count * sample->components;
}

size_t pl_sample_time_point(const struct pl_solution_sample *sample, size_t i)
{
    const struct pl_sampling *time = &sample->time;
    return time->stride > 0 ? i * time->stride : i * (sample->times - 1) / (time->count - 1);
}

static void take_points(const struct pl_solution_sample *sample, const double *state, double *taken)
{
    const size_t nx = sample->grid.axes[0].size, components = sample->components;
    for (size_t k = 0; k < sample->y.count; k++) {
        for (size_t j = 0; j < sample->x.count; j++, taken += components) {
            const size_t point = k * sample->y.stride * nx + j * sample->x.stride;
            memcpy(taken, state + point * components, components * sizeof *taken);
        }
    }
}

static bool read_sample(FILE *stream, size_t limit, struct pl_solution_sample *sample,
                        struct pl_error *error)
{
    struct pl_npy npy;
    if (!pl_npy_open(stream, &npy, error) || !find_layout(&npy, sample, error)) {
        return false;
    }
    choose_points(limit, sample);
    struct pl_numbers *numbers = &sample->numbers;
    const size_t values = pl_grid_values(&sample->grid), rows = values / npy.columns;
    numbers->values = pl_allocate(numbers->rows * numbers->columns, sizeof(double), error);
    double *state = pl_allocate(values, sizeof *state, error);
    bool ok = numbers->values != NULL && state != NULL;
    for (size_t i = 0; ok && i < numbers->rows; i++) {
        ok = pl_npy_rows(&npy, pl_sample_time_point(sample, i) * rows, rows, state, error);
        take_points(sample, state, numbers->values + i * numbers->columns);
    }
    free(state);
    return ok;
}

bool pl_npy_read(const char *folder, size_t limit, struct pl_solution_sample *sample,
                 struct pl_error *error)
{
    FILE *stream = pl_file_open(folder, PL_SOLUTION_FILE, error);
    if (stream == NULL) {
        return false;
    }
    sample->grid = find_grid(folder);
    const bool ok = read_sample(stream, limit, sample, error);
    fclose(stream);
    if (!ok) {
        pl_error_prefix(error, "cannot read '%s/" PL_SOLUTION_FILE "': ", folder);
        free(sample->numbers.values);
        *sample = (struct pl_solution_sample){0};
    }
    return ok;
}
