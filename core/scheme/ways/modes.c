/* An implicit Runge-Kutta step with a constant velocity on the periodic square, for any source and
 * length of step. It is taken mode by mode: where z is a mode's eigenvalue of Z, and f_i its part
 * of the source at stage i,
 *
 *   next = R(z) u + dt sum of W_i(z) f_i,   W(z) = b^T (I - z A)^-1. */
#include "scheme/ways/way.h"

#include "base/memory.h"
#include "operator/circulant/fft.h"
#include "operator/circulant/spectrum.h"
#include "problem/coefficient.h"
#include "problem/samples.h"
#include "scheme/tableau/shu_osher.h"
#include "scheme/tableau/stages.h"

#include <stdlib.h>
#include <string.h>

enum { MOST = PINTLAB_MAX_STAGES };

struct stepper {
    struct pl_stepper base;
    struct pl_runge_kutta method;
    const struct pl_problem *problem;
    size_t stride;
    size_t forced_stages;          /* all stages with a source, and else none */
    double numerators[MOST][MOST]; /* the coefficients of each polynomial W_i Q */
    double complex *eigenvalues;   /* of Z, for a step of the problem's dt */
    struct pl_sampled_formula source;
    struct pl_fft_pair *ffts;
};

struct work {
    struct pl_samples *samples;
    double dt; /* of `factors`; NaN if there are none */
    bool has_products;
    double *values;
    /* Spectra, all in one allocation. */
    double complex *sum, *term;
    double complex *factors;  /* R, and then each dt W_i, over the number of points */
    double complex *products; /* of the tables of a source that is a sum of products */
};

/* The distance between two spectra of a workspace, which keeps both aligned. */
static size_t spectrum_length(const struct stepper *self)
{
    return pl_aligned_count(pl_mode_count(&self->base.space.grid));
}

static void close_work(const struct pl_stepper *base, void *opaque)
{
    struct work *work = opaque;
    (void)base;
    pl_samples_destroy(work->samples);
    free(work->values);
    free(work->sum);
    free(work);
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    const size_t stages = self->forced_stages, length = spectrum_length(self);
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL) {
        return false;
    }
    work->dt = NAN;
    work->samples = stages > 0 ? pl_samples_create(&self->source, stages, error) : NULL;
    work->values = pl_states_create(&base->space, 1, error);
    work->sum =
        pl_allocate(3 + stages + self->source.most_products, length * sizeof *work->sum, error);
    if ((stages > 0 && work->samples == NULL) || work->values == NULL || work->sum == NULL) {
        close_work(base, work);
        return false;
    }
    work->term = work->sum + length;
    work->factors = work->term + length;
    work->products = work->factors + (1 + stages) * length;
    *opaque = work;
    return true;
}

/* False if the step is singular for a mode. */
static bool find_factors(const struct stepper *self, struct work *work, double dt)
{
    const struct pl_rational *r = &self->method.r;
    const struct pl_grid *grid = &self->base.space.grid;
    const size_t stages = self->forced_stages, length = spectrum_length(self);
    work->dt = NAN;
    for (size_t k = 0; k < pl_mode_count(grid); k++) {
        const double complex z = self->eigenvalues[k] * (dt / self->problem->dt);
        const double complex q = pl_polynomial(r->q, r->q_count, z);
        if (fabs(creal(q)) + fabs(cimag(q)) <= 1e-14) { /* relative to Q(0) = 1 */
            return false;
        }
        const double complex scale = 1 / (q * (double)pl_grid_points(grid));
        work->factors[k] = pl_polynomial(r->p, r->p_count, z) * scale;
        for (size_t i = 0; i < stages; i++) {
            work->factors[(1 + i) * length + k] =
                dt * pl_polynomial(self->numerators[i], stages, z) * scale;
        }
    }
    work->dt = dt;
    return true;
}

/* sum += number factors term. C's complex product checks for infinities, slowly. */
static void add_term(size_t count, double number, const double complex *factors,
                     const double complex *term, double complex *sum)
{
    const double *f = (const double *)factors, *t = (const double *)term;
    double *parts = (double *)sum;
    for (size_t k = 0; k < 2 * count; k += 2) {
        parts[k] += number * (f[k] * t[k] - f[k + 1] * t[k + 1]);
        parts[k + 1] += number * (f[k] * t[k + 1] + f[k + 1] * t[k]);
    }
}

/* NULL stands for ones. */
static void transform(const struct stepper *self, struct work *work, const double *table,
                      double complex *modes)
{
    for (size_t j = 0; j < self->base.space.size; j++) {
        work->values[j] = table != NULL ? table[j] : 1;
    }
    pl_fft_pair_run(self->ffts, PL_FFT_FORWARD, work->values, modes);
}

static void add_source(const struct stepper *self, struct work *work, size_t stage,
                       const struct pl_sample *sample)
{
    const size_t length = spectrum_length(self);
    for (size_t k = 0; k < sample->count; k++) {
        double complex *modes = sample->is_added_up ? work->term : work->products + k * length;
        if (sample->is_added_up || !work->has_products) {
            transform(self, work, sample->products[k].table, modes);
        }
        add_term(pl_mode_count(&self->base.space.grid), sample->products[k].number,
                 work->factors + (1 + stage) * length, modes, work->sum);
    }
    work->has_products |= !sample->is_added_up;
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    const size_t modes = pl_mode_count(&base->space.grid);
    struct work *work = opaque;
    pl_state_copy(&base->space, from, to);
    for (size_t n = first; n < first + count; n++) {
        const double dt = pl_problem_step(self->problem, self->stride, n);
        if (dt != work->dt && !find_factors(self, work, dt)) {
            return pl_stages_refuse(pl_problem_time(self->problem, self->stride, n), dt, error);
        }
        double times[MOST];
        const struct pl_sample *samples[MOST] = {0};
        pl_stage_times(&self->method.tableau, self->problem, self->stride, n, times);
        if (self->forced_stages > 0 && !pl_samples_take(work->samples, times, samples, error)) {
            return false;
        }
        pl_fft_pair_run(self->ffts, PL_FFT_FORWARD, to, work->term);
        memset(work->sum, 0, modes * sizeof *work->sum);
        add_term(modes, 1, work->factors, work->term, work->sum);
        for (size_t i = 0; i < self->forced_stages; i++) {
            add_source(self, work, i, samples[i]);
        }
        pl_fft_pair_run(self->ffts, PL_FFT_BACKWARD, to, work->sum);
    }
    return true;
}

static void destroy(struct pl_stepper *base)
{
    struct stepper *self = (struct stepper *)base;
    pl_fft_pair_destroy(self->ffts);
    pl_sampler_destroy(self->source.sampler);
    free(self->eigenvalues);
    free(self);
}

/* From W Q (I - z A) = b^T Q, the coefficients of z^k in W Q are c_k = c_(k-1) A + q_k b^T. */
static void find_numerators(struct stepper *self)
{
    const struct pintlab_tableau *tableau = &self->method.tableau;
    for (size_t k = 0; k < tableau->stages; k++) {
        for (size_t j = 0; j < tableau->stages; j++) {
            long double sum = (long double)self->method.r.q[k] * tableau->b[j];
            for (size_t i = 0; k > 0 && i < tableau->stages; i++) {
                sum += (long double)self->numerators[i][k - 1] * tableau->a[i][j];
            }
            self->numerators[j][k] = (double)sum;
        }
    }
}

static bool find_eigenvalues(struct stepper *self, struct pl_error *error)
{
    struct pl_problem even = *self->problem;
    even.times = NULL;
    struct pl_operator phi = {0};
    if (pl_runge_kutta_operator(&self->method, &even, 1, &phi, error)) {
        self->eigenvalues = pl_stencil_spectrum(&phi.z, &even.grid, error);
    }
    pl_operator_free(&phi);
    return self->eigenvalues != NULL;
}

static bool tabulate(struct stepper *self, struct pl_error *error)
{
    const struct pl_problem *problem = self->problem;
    const struct pl_grid *grid = &problem->grid;
    const size_t points = pl_grid_points(grid);
    double *positions = pl_allocate(grid->dimensions * points, sizeof *positions, error);
    for (size_t j = 0; positions != NULL && j < points; j++) {
        for (size_t a = 0, rest = j; a < grid->dimensions; rest /= grid->axes[a++].size) {
            positions[a * points + j] = pl_axis_position(&grid->axes[a], rest % grid->axes[a].size);
        }
    }
    self->source = (struct pl_sampled_formula){
        "source", .most_products = pl_product_count(problem->source, problem)};
    const bool ok = positions != NULL && pl_sampled_formula_make(&self->source, problem->source,
                                                                 problem, positions, points, error);
    free(positions);
    return ok;
}

static bool applies(const struct pl_step_request *step)
{
    return step->method != NULL && step->problem->grid.dimensions > 1 &&
           !pl_problem_velocity_varies(step->problem) &&
           !pl_tableau_is_explicit(&step->method->tableau);
}

static struct pl_stepper *make(const struct pl_step_request *step, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance, .destroy = destroy};
    struct stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        pl_stepper_destroy(step->linear);
        return NULL;
    }
    *self = (struct stepper){.base = {&methods, *step->space, pl_step_traits(step)},
                             .method = *step->method,
                             .problem = step->problem,
                             .stride = step->stride,
                             .forced_stages = step->is_forced ? step->method->tableau.stages : 0,
                             .ffts = pl_fft_pair_create(&step->space->grid, error)};
    find_numerators(self);
    if (self->ffts == NULL || !find_eigenvalues(self, error) ||
        (step->is_forced && !tabulate(self, error))) {
        pl_stepper_destroy(&self->base);
        return NULL;
    }
    return &self->base;
}

const struct pl_way pl_way_modes = {applies, make};
