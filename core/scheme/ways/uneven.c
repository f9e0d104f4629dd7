/* Uneven steps of a plugin that gives Phi_E and Phi_I. A stepper for each length of step could take
 * as much memory as nt states, so each step asks the plugin anew and refills one workspace.
 *
 * The n unknown values are numbered downstream. With inflow, value 0 lies one cell from the inflow
 * end, and the ends are those that inflow/inflow.h describes. */
#include "scheme/ways/way.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "operator/circulant/factors.h"
#include "problem/data.h"
#include "scheme/band.h"
#include "scheme/differences.h"
#include "scheme/direct.h"

#include <stdlib.h>
#include <string.h>

struct stepper {
    struct pl_stepper base;
    const struct pintlab_plugin *plugin;
    const struct pl_problem *problem;
    size_t stride, n;
    size_t nodes; /* the values from which the outflow end is extrapolated */
    size_t reach; /* of the band of Phi_I, in the step where it is widest */
    size_t steps;
    ptrdiff_t shifts[]; /* for each step, the offset in Phi_I that goes on the diagonal */
};

struct work {
    struct pl_context context;
    struct pl_expression *inflow; /* NULL where zero flows in */
    double *band;                 /* the entries of Phi_I */
    double *u, *next, *window;    /* n values each; the window has room for a stencil more */
    double memory[];              /* first a state in the natural layout, which ends in `u` */
};

static void close_work(const struct pl_stepper *base, void *opaque)
{
    (void)base;
    struct work *work = opaque;
    pl_context_close(&work->context);
    pl_expression_destroy(work->inflow);
    free(work);
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    const struct pl_band band = {.n = self->n, .reach = self->reach};
    const size_t size = base->space.size;
    const size_t length = (3 + pl_band_width(&band)) * size + PINTLAB_MAX_WEIGHTS;
    struct work *work = pl_allocate(1, sizeof *work + length * sizeof(double), error);
    if (work == NULL) {
        return false;
    }
    work->u = work->memory + size - self->n;
    work->next = work->memory + size;
    work->window = work->next + size;
    work->band = work->window + size + PINTLAB_MAX_WEIGHTS;
    if (!pl_problem_context(self->problem, self->plugin, 0, 1, &work->context, error) ||
        (base->traits.linearity == PL_AFFINE &&
         (work->inflow = pl_inflow_create(self->problem, error)) == NULL)) {
        close_work(base, work);
        return false;
    }
    *opaque = work;
    return true;
}

/* With inflow, the value i < 0 at a time point. */
static bool ghost(const struct stepper *self, struct work *work, ptrdiff_t i, size_t point,
                  double *value, struct pl_error *error)
{
    const struct pl_problem *problem = self->problem;
    *value = 0;
    return work->inflow == NULL ||
           pl_inflow_at(work->inflow, problem, (double)(i + 1) * problem->grid.axes[0].spacing,
                        pl_problem_time(problem, self->stride, point), value, error);
}

/* With inflow, the weight of value n - 1 - l in the value i >= n. */
static double outflow_weight(const struct stepper *self, ptrdiff_t i, size_t l)
{
    return pl_lagrange_weight(self->nodes, l, (double)((ptrdiff_t)self->n - 1 - i));
}

/* next = Phi_E u, at a time point. */
static bool multiply(const struct stepper *self, struct work *work, const struct pintlab_stencil *e,
                     ptrdiff_t first, size_t point, struct pl_error *error)
{
    const size_t n = self->n;
    bool ok = true;
    for (size_t k = 0, run = 1; ok && k < n + e->count - 1; k += run) {
        const ptrdiff_t i = first + (ptrdiff_t)k;
        const size_t wrapped = pl_wrap(i, n);
        run = 1;
        if (!self->base.traits.has_ends || i == (ptrdiff_t)wrapped) {
            run = pl_least(n - wrapped, n + e->count - 1 - k);
            memcpy(work->window + k, work->u + wrapped, run * sizeof(double));
        } else if (i < 0) {
            ok = ghost(self, work, i, point, &work->window[k], error);
        } else {
            work->window[k] = 0;
            for (size_t l = 0; l < self->nodes; l++) {
                work->window[k] += outflow_weight(self, i, l) * work->u[n - 1 - l];
            }
        }
    }
    double *next = memset(work->next, 0, n * sizeof(double));
    for (size_t k = 0; k < e->count; k++) {
        const double weight = e->weights[k];
        const double *in = work->window + k;
#pragma omp simd
        for (size_t i = 0; i < n; i++) {
            next[i] += weight * in[i];
        }
    }
    return ok;
}

/* The row of value i in the band. The sequence 0, n - 1, 1, n - 2, ... keeps periodic neighbours
 * close, and so turns a periodic band into a plain one of twice the reach. */
static size_t band_row(const struct stepper *self, size_t i)
{
    return self->base.traits.has_ends ? i : pl_least(2 * i, 2 * (self->n - 1 - i) + 1);
}

static size_t band_reach(const struct stepper *self, ptrdiff_t first, size_t count)
{
    const size_t reach = pl_most((size_t)labs(first), (size_t)labs(first + (ptrdiff_t)count - 1));
    return pl_least(self->base.traits.has_ends ? pl_most(reach, self->nodes) : 2 * reach, self->n);
}

/* u = Phi_I^-1 next, at a time point. */
static bool solve(const struct stepper *self, struct work *work, struct pintlab_stencil *phi_i,
                  ptrdiff_t first, size_t point, struct pl_error *error)
{
    const size_t n = self->n;
    const struct pl_band band = {n, band_reach(self, first, phi_i->count), work->band};
    PL_REQUIRE_KEY(band.reach <= self->reach, error, "scheme",
                   "phi of the plugin '%s' gave two different stencils for one step; it must "
                   "depend only on its arguments",
                   self->plugin->name);
    memset(band.entries, 0, n * pl_band_width(&band) * sizeof(double));
    double *x = work->window;
    for (size_t i = 0; i < n; i++) {
        const size_t row = band_row(self, i);
        x[row] = work->next[i];
        for (size_t k = 0; k < phi_i->count; k++) {
            const ptrdiff_t j = first + (ptrdiff_t)(i + k);
            const double weight = phi_i->weights[k];
            double value = 0;
            if (j >= 0 && j < (ptrdiff_t)n) {
                *pl_band_at(&band, row, band_row(self, (size_t)j)) += weight;
            } else if (!self->base.traits.has_ends) {
                *pl_band_at(&band, row, band_row(self, pl_wrap(j, n))) += weight;
            } else if (j < 0 && !ghost(self, work, j, point, &value, error)) {
                return false;
            }
            x[row] -= weight * value;
            for (size_t l = 0; self->base.traits.has_ends && j >= (ptrdiff_t)n && l < self->nodes;
                 l++) {
                *pl_band_at(&band, row, n - 1 - l) += weight * outflow_weight(self, j, l);
            }
        }
    }
    const struct pl_stencil stencil = pl_stencil_view(phi_i);
    PL_REQUIRE_KEY(pl_band_solve(&band, 1e-14 * pl_weights_size(&stencil), x), error, "scheme",
                   "the implicit step to t = %g is singular; take another time step",
                   pl_problem_time(self->problem, self->stride, point));
    for (size_t i = 0; i < n; i++) {
        work->u[i] = x[band_row(self, i)];
    }
    return true;
}

static bool take_step(const struct stepper *self, struct work *work, size_t point,
                      struct pl_error *error)
{
    const double dt = pl_problem_step(self->problem, self->stride, point);
    const ptrdiff_t shift = self->shifts[pl_least(point, self->steps - 1)];
    struct pintlab_stencil e;
    struct pintlab_stencil i;
    if (!pl_direct_stencils(&work->context, self->problem, dt, &e, &i, error) ||
        !multiply(self, work, &e, e.first_offset - shift, point, error)) {
        return false;
    }
    if (i.count > 1 || i.weights[0] != 1 || i.first_offset != shift) {
        return solve(self, work, &i, i.first_offset - shift, point + 1, error);
    }
    memcpy(work->u, work->next, self->n * sizeof(double));
    return true;
}

/* Turns values in the sequence of the grid's points into the downstream one, or back. */
static void orient(const struct stepper *self, double *values)
{
    for (size_t i = 0; self->problem->speed < 0 && i < self->n / 2; i++) {
        const double kept = values[i];
        values[i] = values[self->n - 1 - i];
        values[self->n - 1 - i] = kept;
    }
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    struct work *work = opaque;
    pl_state_unpack(&base->space, from, work->memory);
    orient(self, work->u);
    bool ok = true;
    for (size_t point = first; ok && point < first + count; point++) {
        ok = take_step(self, work, point, error);
    }
    orient(self, work->u);
    ok = ok &&
         (work->u == work->memory || ghost(self, work, -1, first + count, work->memory, error));
    pl_state_pack(&base->space, work->memory, to);
    return ok;
}

/* Finds each step's shift, and the widest band. Cut off at the ends, Phi_I has a bounded inverse
 * only for the shift of its factors. A step that the plugin refuses fails when it is taken. */
static bool survey(struct stepper *self, struct pl_error *error)
{
    struct pl_context context;
    const bool ok = pl_problem_context(self->problem, self->plugin, 0, 1, &context, error);
    for (size_t point = 0; ok && point < self->steps; point++) {
        const double dt = pl_problem_step(self->problem, self->stride, point);
        struct pintlab_stencil e;
        struct pintlab_stencil i;
        struct pl_error ignored;
        if (!pl_direct_stencils(&context, self->problem, dt, &e, &i, &ignored)) {
            continue;
        }
        struct pl_stencil implicit_part = pl_stencil_view(&i);
        struct pl_factors factors;
        if (!self->base.traits.has_ends) {
            self->shifts[point] = i.first_offset + (ptrdiff_t)(i.count / 2);
        } else {
            pl_stencil_trim(&implicit_part);
            self->shifts[point] =
                pl_stencil_factor(&implicit_part, (size_t)1 << 16, &factors) ? factors.shift : 0;
        }
        self->reach =
            pl_most(self->reach, band_reach(self, i.first_offset - self->shifts[point], i.count));
    }
    pl_context_close(&context);
    return ok;
}

static bool applies(const struct pl_step_request *step)
{
    return pl_descriptor_form(step->plugin) == PL_FORM_PHI && step->problem->times != NULL;
}

static struct pl_stepper *make(const struct pl_step_request *step, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance};
    const size_t steps = step->problem->nt / step->stride + 2; /* the last lies past the end */
    struct stepper *self = pl_allocate(1, sizeof *self + steps * sizeof *self->shifts, error);
    if (self == NULL) {
        pl_stepper_destroy(step->linear);
        return NULL;
    }
    const struct pl_traits traits = {.linearity = step->is_forced ? PL_AFFINE : PL_LINEAR,
                                     .has_ends = step->problem->boundary == PL_BOUNDARY_INFLOW,
                                     .linear_part = step->linear};
    /* If the flow enters at the grid point 0, the value there is given. */
    const size_t n = step->space->size - (traits.has_ends && step->problem->speed > 0);
    *self = (struct stepper){.base = {&methods, *step->space, traits},
                             .plugin = step->plugin,
                             .problem = step->problem,
                             .stride = step->stride,
                             .n = n,
                             .nodes = pl_least(pl_extrapolation_nodes(step->plugin->order), n),
                             .steps = steps};
    if (!survey(self, error)) {
        pl_stepper_destroy(&self->base);
        return NULL;
    }
    return &self->base;
}

const struct pl_way pl_way_uneven = {applies, make};
