#include "coarse/probed/combs.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "base/random.h"
#include "coarse/probed/unfold.h"
#include "mgrit/parallel/team.h"
#include "operator/varying/power.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Combs take w m steps to learn rows of w points, which is as much as the whole run once m is
 * large. Squaring the matrix of one step takes w^2 multiply-adds a row, and pays from this m on. */
enum { FEWEST_SQUARED_STEPS = 64 };

/* Beyond this a response's square could overflow in a fit. */
static const double largest_response = 1e100;

struct stepping_thread {
    void *work;
    bool is_open;
    double *spare; /* two states */
};

struct pl_combs {
    const struct pl_stepper *stepper;
    size_t steps, threads, width;
    bool overflowed, refused;
    struct pl_matrix rows;
    struct pl_power power;
    size_t *colours;
    size_t stride; /* from one vector to the next, which is also room for a state */
    size_t trial_count;
    double *trials;         /* the random vectors, as in struct pl_responses */
    double *base, *stepped; /* states */

    double *vectors; /* the probes, and then their responses */
    size_t capacity; /* of that, in doubles */

    /* The probe at hand. */
    const struct pl_probe *probe;
    size_t first_vector, vector_count; /* the trials before the first are not stepped */
    double height;

    struct stepping_thread of_thread[];
};

static bool differentiates(const struct pl_combs *combs)
{
    return combs->probe->base != NULL && combs->stepper->methods->differentiate != NULL;
}

static bool takes_differences(const struct pl_combs *combs)
{
    return combs->stepper->traits.linearity != PL_LINEAR && !differentiates(combs);
}

static bool open_thread(void *context, size_t index, struct pl_error *error)
{
    struct pl_combs *combs = context;
    struct stepping_thread *thread = &combs->of_thread[index];
    thread->spare = pl_states_create(&combs->stepper->space, 2, error);
    thread->is_open =
        thread->spare != NULL && pl_stepper_open(combs->stepper, &thread->work, error);
    return thread->is_open;
}

static bool close_thread(void *context, size_t index, struct pl_error *error)
{
    (void)error;
    struct pl_combs *combs = context;
    if (combs->of_thread[index].is_open) {
        pl_stepper_close(combs->stepper, combs->of_thread[index].work);
    }
    free(combs->of_thread[index].spare);
    return true;
}

struct pl_combs *pl_combs_create(const struct pl_stepper *stepper, size_t threads,
                                 struct pl_error *error)
{
    struct pl_combs *combs =
        pl_allocate(1, sizeof *combs + threads * sizeof *combs->of_thread, error);
    if (combs == NULL) {
        return NULL;
    }
    const struct pl_space *space = &stepper->space;
    const size_t points = pl_grid_points(&space->grid);
    const size_t line = PL_ALIGNMENT / sizeof(double);
    combs->stepper = stepper;
    combs->threads = threads;
    combs->trial_count = PL_TRIALS_AN_AXIS * pl_most(space->grid.dimensions, 1);
    combs->rows =
        (struct pl_matrix){*space, PL_WINDOWS, .count = points,
                           .windows = pl_allocate(points, sizeof(struct pl_window), error)};
    combs->colours = pl_allocate(points, sizeof *combs->colours, error);
    /* An odd number of cache lines, so that one point of all vectors fits in the cache. */
    combs->stride = (space->length / line | 1) * line;
    combs->trials = pl_allocate(PL_MOST_TRIALS + 2, combs->stride * sizeof(double), error);
    if (combs->rows.windows == NULL || combs->colours == NULL || combs->trials == NULL ||
        !pl_team_run(threads, threads, open_thread, combs, error)) {
        pl_combs_destroy(combs);
        return NULL;
    }
    combs->base = combs->trials + PL_MOST_TRIALS * combs->stride;
    combs->stepped = combs->base + combs->stride;
    for (size_t t = 0; t < combs->trial_count; t++) {
        for (size_t i = 0; i < space->size; i++) {
            combs->trials[i * PL_MOST_TRIALS + t] =
                2 * pl_random_uniform(pl_random_key(0, t), (uint32_t)i) - 1;
        }
    }
    return combs;
}

void pl_combs_destroy(struct pl_combs *combs)
{
    if (combs == NULL) {
        return;
    }
    struct pl_error ignored;
    if (!pl_team_run(combs->threads, combs->threads, close_thread, combs, &ignored)) {
        pl_team_run(1, combs->threads, close_thread, combs, &ignored); /* OpenMP withheld one */
    }
    pl_matrix_free(&combs->rows);
    pl_power_free(&combs->power);
    free(combs->colours);
    free(combs->trials);
    free(combs->vectors);
    free(combs);
}

/* Sets the base, where the steps take it, and the height. */
static bool step_base(struct pl_combs *combs, struct pl_error *error)
{
    const struct pl_probe *probe = combs->probe;
    const struct pl_stepper *stepper = combs->stepper;
    const struct pl_space *space = &stepper->space;
    if (probe->base != NULL) {
        pl_state_copy(space, probe->base, combs->base);
    } else {
        pl_state_clear(space, combs->base);
    }
    if (probe->stepped != NULL) {
        pl_state_copy(space, probe->stepped, combs->stepped);
    } else {
        combs->steps += probe->count;
        if (!stepper->methods->advance(stepper, combs->of_thread[0].work, probe->first,
                                       probe->count, combs->base, combs->stepped, error)) {
            return false;
        }
    }
    combs->height = probe->height * fmax(1, fmax(pl_largest(combs->base, space->length),
                                                 pl_largest(combs->stepped, space->length)));
    return true;
}

/* Makes vector v as a state: a trial or a comb, on top of the base. */
static void make_vector(const struct pl_combs *combs, size_t v, double *values, double *state)
{
    const struct pl_space *space = &combs->stepper->space;
    const size_t components = combs->rows.space.grid.components;
    if (v < combs->trial_count) {
        for (size_t i = 0; i < space->size; i++) {
            values[i] = combs->trials[i * PL_MOST_TRIALS + v];
        }
        pl_state_pack(space, values, state);
    } else {
        const size_t colour = (v - combs->trial_count) / components;
        const size_t component = (v - combs->trial_count) % components;
        pl_state_clear(space, values);
        for (size_t j = 0; j < combs->rows.count; j++) {
            values[j * components + component] = combs->colours[j] == colour;
        }
        pl_state_pack(space, values, state);
    }
    for (size_t i = 0; takes_differences(combs) && i < space->length; i++) {
        state[i] = combs->base[i] + combs->height * state[i];
    }
}

/* From a stepped state to the response in the natural layout, in place. */
static void make_response(const struct pl_combs *combs, double *spare, double *state)
{
    const struct pl_space *space = &combs->stepper->space;
    for (size_t i = 0; takes_differences(combs) && i < space->length; i++) {
        state[i] = (state[i] - combs->stepped[i]) / combs->height;
    }
    pl_state_copy(space, state, spare);
    pl_state_unpack(space, spare, state);
}

/* Where the steps depend on time, all vectors take one step before any takes the next: a stepper
 * may keep the coefficients of its last step. */
static bool advance_vectors(const struct pl_combs *combs, const struct stepping_thread *thread,
                            double *vectors, size_t count, struct pl_error *error)
{
    const struct pl_stepper *stepper = combs->stepper;
    const struct pl_probe *probe = combs->probe;
    const size_t at_once = stepper->traits.autonomous ? probe->count : 1;
    for (size_t n = probe->first; n < probe->first + probe->count; n += at_once) {
        for (double *x = vectors; x < vectors + count * combs->stride; x += combs->stride) {
            pl_state_copy(&stepper->space, x, thread->spare);
            if (!stepper->methods->advance(stepper, thread->work, n, at_once, thread->spare, x,
                                           error)) {
                return false;
            }
        }
    }
    return true;
}

/* The chain rule, along the steps from the base. */
static bool differentiate_vectors(const struct pl_combs *combs,
                                  const struct stepping_thread *thread, double *vectors,
                                  size_t count, struct pl_error *error)
{
    const struct pl_stepper *stepper = combs->stepper;
    const struct pl_probe *probe = combs->probe;
    const size_t end = probe->first + probe->count;
    const double *u = probe->base;
    bool ok = true;
    for (size_t n = probe->first; ok && n < end; n++) {
        for (size_t v = 0; ok && v < count; v++) {
            ok = stepper->methods->differentiate(stepper, thread->work, n, u,
                                                 vectors + v * combs->stride, error);
        }
        double *next = thread->spare + n % 2 * stepper->space.length;
        ok = ok && (n + 1 == end ||
                    stepper->methods->advance(stepper, thread->work, n, 1, u, next, error));
        u = next;
    }
    return ok;
}

static bool step_vectors(void *context, size_t index, struct pl_error *error)
{
    const struct pl_combs *combs = context;
    const struct stepping_thread *thread = &combs->of_thread[index];
    const size_t all = combs->vector_count - combs->first_vector;
    const size_t begin = combs->first_vector + all * index / combs->threads;
    const size_t count = combs->first_vector + all * (index + 1) / combs->threads - begin;
    double *const vectors = combs->vectors + begin * combs->stride;
    for (size_t v = 0; v < count; v++) {
        make_vector(combs, begin + v, thread->spare, vectors + v * combs->stride);
    }
    pl_state_clear(&combs->stepper->space, thread->spare);
    const bool ok = differentiates(combs)
                        ? differentiate_vectors(combs, thread, vectors, count, error)
                        : advance_vectors(combs, thread, vectors, count, error);
    for (size_t v = 0; ok && v < count; v++) {
        make_response(combs, thread->spare, vectors + v * combs->stride);
    }
    return ok;
}

static bool reserve(double **storage, size_t *capacity, size_t needed, struct pl_error *error)
{
    if (needed > *capacity) {
        free(*storage);
        *storage = pl_allocate(needed, sizeof(double), error);
        *capacity = *storage != NULL ? needed : 0;
    }
    return *storage != NULL;
}

static bool make_room(struct pl_combs *combs, size_t colours, struct pl_error *error)
{
    const size_t points = combs->rows.count;
    const size_t components = combs->rows.space.grid.components;
    const double bytes = pl_combs_bytes(&combs->rows.space.grid, colours);
    PL_REQUIRE_KEY(
        bytes <= combs->probe->bytes, error, "coarse",
        "no narrow Psi exists: learning rows of %zu points would take %.0f MiB, which is "
        "more than there is; lower nx or m, or use coarse: rediscretize",
        colours, bytes / 0x1p20);
    return reserve(&combs->vectors, &combs->capacity, combs->vector_count * combs->stride, error) &&
           reserve(&combs->rows.weights, &combs->rows.capacity,
                   points * colours * components * components, error);
}

/* Cuts each axis into stretches of at least `width` points, or leaves it whole, and colours a point
 * by its places in them. A comb is the points of one colour. Returns the number of colours, and
 * sets `window` to the largest centred box that never holds a colour twice. */
static size_t colour_points(const struct pl_grid *grid, size_t width, size_t *colours,
                            struct pl_shape *window)
{
    size_t count = 1;
    size_t slice = 1; /* the points of the axes before a */
    colours[0] = 0;
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        const size_t size = a < grid->dimensions ? grid->axes[a].size : 1;
        const size_t teeth = pl_most(size / pl_most(width, 1), 1);
        for (size_t tooth = 0, j = 0; tooth < teeth; tooth++) {
            for (size_t place = 0; place < size / teeth + (tooth < size % teeth); place++) {
                for (size_t i = 0; i < slice; i++) {
                    colours[j++] = colours[i] + place * count;
                }
            }
        }
        window->count[a] = size / teeth;
        window->first[a] = -(ptrdiff_t)(window->count[a] / 2);
        count *= (size + teeth - 1) / teeth;
        slice *= size;
    }
    return count;
}

/* The least distance between two teeth; the grid's longest side if a comb has one tooth. */
static size_t spacing_of(const struct pl_shape *window, const struct pl_grid *grid)
{
    size_t spacing = pl_most(grid->axes[0].size, grid->axes[1].size);
    for (size_t a = 0; a < grid->dimensions; a++) {
        if (window->count[a] < grid->axes[a].size) {
            spacing = pl_least(spacing, window->count[a]);
        }
    }
    return spacing;
}

static bool step_combs(struct pl_combs *combs, size_t colours, struct pl_error *error)
{
    const size_t points = combs->rows.count;
    combs->vector_count = combs->trial_count + colours * combs->rows.space.grid.components;
    combs->first_vector =
        points > 1 ? 0 : combs->trial_count; /* one point leaves no window to place */
    combs->steps += (combs->vector_count - combs->first_vector) * combs->probe->count +
                    (differentiates(combs) ? combs->probe->count - 1 : 0);
    if (!make_room(combs, colours, error)) {
        return false;
    }
    combs->refused = !pl_team_run(combs->threads, combs->threads, step_vectors, combs, error);
    return !combs->refused;
}

/* Widens the combs until every row is good. */
static struct pl_matrix *search(struct pl_combs *combs, const struct pl_probe *probe,
                                struct pl_error *error)
{
    struct pl_matrix *rows = &combs->rows;
    const size_t block = rows->space.grid.components * rows->space.grid.components;
    combs->probe = probe;
    combs->refused = false;
    if (takes_differences(combs) && !step_base(combs, error)) {
        return NULL;
    }
    const size_t parts = 2 * pl_most(rows->space.grid.dimensions, 1);
    for (size_t width = probe->width;; width += (width + parts - 1) / parts) {
        const bool is_widest = probe->widest > 0 && width >= probe->widest;
        width = is_widest ? probe->widest : width;
        struct pl_shape window;
        const size_t colours = colour_points(&rows->space.grid, width, combs->colours, &window);
        combs->width = width = spacing_of(&window, &rows->space.grid);
        if (!step_combs(combs, colours, error)) {
            return NULL;
        }
        combs->overflowed = false;
        const size_t tested = combs->first_vector > 0 ? combs->vector_count : combs->trial_count;
        for (size_t t = combs->first_vector; t < tested; t++) {
            const double *response = combs->vectors + t * combs->stride;
            combs->overflowed |=
                !(pl_largest(response, combs->stepper->space.size) < largest_response);
        }
        if (combs->overflowed) {
            memset(combs->vectors, 0, combs->vector_count * combs->stride * sizeof(double));
        }
        for (size_t j = 0; j < rows->count; j++) {
            rows->windows[j].weights = rows->weights + j * pl_shape_size(&window) * block;
        }
        const struct pl_responses responses = {window,         combs->stride, combs->trial_count,
                                               combs->colours, combs->trials, combs->vectors};
        bool placed = false;
        if (!pl_unfold(&responses, is_widest ? INFINITY : probe->tolerance, combs->threads, rows,
                       &placed, error)) {
            return NULL;
        }
        if (placed) {
            return rows;
        }
    }
}

struct pl_matrix *pl_combs_probe(struct pl_combs *combs, const struct pl_probe *probe,
                                 struct pl_error *error)
{
    const struct pl_traits *traits = &combs->stepper->traits;
    pl_power_free(&combs->power);
    if (traits->autonomous && traits->linearity != PL_NONLINEAR && probe->base == NULL &&
        combs->rows.space.grid.dimensions < 2 && combs->rows.space.grid.components == 1 &&
        probe->count >= FEWEST_SQUARED_STEPS) {
        struct pl_probe one = *probe;
        one.count = 1;
        one.tolerance = fmax(pl_power_tolerance(probe->tolerance, probe->count, 1), 1e-15);
        if (search(combs, &one, error) == NULL ||
            (!combs->overflowed && !pl_power_make(&combs->rows, probe->count, probe->tolerance,
                                                  combs->threads, &combs->power, error))) {
            return NULL;
        }
    }
    return combs->power.pages != NULL ? &combs->power.rows : search(combs, probe, error);
}

bool pl_combs_overflowed(const struct pl_combs *combs)
{
    return combs->overflowed;
}

bool pl_combs_refused(const struct pl_combs *combs)
{
    return combs->refused;
}

size_t pl_combs_steps(const struct pl_combs *combs)
{
    return combs->steps;
}

size_t pl_combs_width(const struct pl_combs *combs)
{
    return combs->width;
}

double pl_combs_bytes(const struct pl_grid *grid, size_t width)
{
    /* For each weight a response, the weight, and its copy in a transpose. */
    enum { OTHER_STATES = 16 }; /* the trials, the base and the windows */
    const double states =
        3 * (double)(pl_least(width, pl_grid_points(grid)) * grid->components) + OTHER_STATES;
    return states * (double)pl_grid_values(grid) * sizeof(double);
}
