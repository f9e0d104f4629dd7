/* The unknowns are rows of numbers, with a lane for each characteristic: the positions by axis and
 * member, and the gain if there is a source. Two more kinds of row only enter the estimate of the
 * error, where all columns would agree on a wrong value:
 * - A moment weighs the source, or a component of the velocity, by the fraction of the step. It
 *   exposes a pulse that covers half the samples of every column.
 * - A split is how far the odd and even substeps have parted along an axis, and must extrapolate
 *   to 0. At a jump to a lower speed they can stay on opposite sides. */
#include "problem/midpoint.h"

#include "base/memory.h"
#include "base/minmax.h"

#include <math.h>
#include <string.h>

enum {
    LANES = PL_MAX_CHARACTERISTICS,
    MOST_ROWS = PL_MAX_DIMENSIONS * (PL_MAX_MEMBERS + 2) + 2,
    MOST_NUMBERS = MOST_ROWS * LANES
};

static const double check_weight = 1e-3; /* of moments and splits, so that smooth steps stay long */

struct pl_midpoint {
    const struct pl_transport *transport;
    struct pl_characteristic *const *block;
    size_t count, lanes; /* the lanes beyond `count` fill a vector, and repeat the last one */
    size_t dimensions, members;
    size_t gain_row, first_moment, first_split, rows;
    _Alignas(PL_ALIGNMENT) double t[LANES];
    double h[LANES], substep[LANES], exponents[LANES], decay[LANES];
    double fastest[PL_MAX_DIMENSIONS][LANES], times[PL_MAX_MEMBERS * LANES];
    double start[MOST_NUMBERS], positions[MOST_NUMBERS];
    double first_rates[MOST_NUMBERS], rates[MOST_NUMBERS];
    double odd[MOST_NUMBERS], table[PL_MAX_COLUMNS][MOST_NUMBERS]; /* changes since the start */
    double scratch[];
};

struct pl_midpoint *pl_midpoint_create(const struct pl_transport *transport, struct pl_error *error)
{
    size_t scratch =
        pl_most(transport->velocity.scratch, pl_evaluator_scratch(transport->exponential));
    if (transport->source != NULL) {
        scratch = pl_most(scratch, pl_evaluator_scratch(transport->source));
    }
    struct pl_midpoint *midpoint =
        pl_allocate_unset(1, sizeof *midpoint + scratch * sizeof(double), error);
    if (midpoint != NULL) {
        midpoint->transport = transport;
        midpoint->dimensions = transport->velocity.grid.dimensions;
    }
    return midpoint;
}

/* The index of a member's coordinate in the rows. */
static size_t at(const struct pl_midpoint *m, size_t axis, size_t member, size_t lane)
{
    return (axis * m->members + member) * m->lanes + lane;
}

static void gather(struct pl_midpoint *m, struct pl_characteristic *const *block, size_t count)
{
    const size_t sources = m->transport->source != NULL ? 1 : 0;
    m->block = block;
    m->count = count;
    m->lanes = pl_aligned_count(count);
    m->members = pl_bundle_members(&block[0]->bundle);
    m->gain_row = m->dimensions * m->members;
    m->first_moment = m->gain_row + sources;
    m->first_split = m->first_moment + m->dimensions + sources;
    m->rows = m->first_split + m->dimensions;
    for (size_t j = 0; j < m->lanes; j++) {
        const struct pl_characteristic *c = block[pl_least(j, count - 1)];
        m->t[j] = c->t;
        m->h[j] = c->h;
        m->decay[j] = 1;
        for (size_t a = 0; a < m->dimensions; a++) {
            m->fastest[a][j] = 0;
            for (size_t i = 0; i < m->members; i++) {
                m->start[at(m, a, i, j)] = c->bundle.x[a][i];
            }
        }
    }
}

/* Multiplies the source by what a value on the characteristic is multiplied by until the end time,
 * and by -1, since time runs backwards. */
static void weigh_source(struct pl_midpoint *m, const double *change, double *source)
{
    const struct pl_transport *transport = m->transport;
    const double reaction = transport->reaction, end_time = transport->end_time;
    if (reaction != 0) {
#pragma omp simd
        for (size_t j = 0; j < m->lanes; j++) {
            m->exponents[j] = -reaction * (end_time - m->times[j]);
        }
        (void)pl_evaluator_values(transport->exponential, (const double *[]){m->exponents},
                                  m->lanes, m->decay, m->scratch);
    }
    for (size_t j = 0; m->members > 1 && j < m->count; j++) {
        struct pl_bundle bundle = m->block[j]->bundle;
        for (size_t a = 0; a < m->dimensions; a++) {
            for (size_t i = 0; i < m->members; i++) {
                bundle.x[a][i] += change[at(m, a, i, j)];
            }
        }
        source[j] *= m->block[j]->compression * pl_bundle_volume(&bundle);
    }
#pragma omp simd
    for (size_t j = 0; j < m->lanes; j++) {
        source[j] *= -m->decay[j];
    }
}

/* The derivatives by t at this fraction of the step, of all rows but the splits. */
static void find_rates(struct pl_midpoint *m, double fraction, const double *change, double *rates)
{
    const size_t lanes = m->lanes, dimensions = m->dimensions;
    double *variables[PL_MAX_DIMENSIONS + 1], *components[PL_MAX_DIMENSIONS];
    for (size_t a = 0; a < dimensions; a++) {
        variables[a] = m->positions + at(m, a, 0, 0);
        components[a] = rates + at(m, a, 0, 0);
    }
    variables[dimensions] = m->times;
    for (size_t i = 0; i < m->members; i++) {
#pragma omp simd
        for (size_t j = 0; j < lanes; j++) {
            m->times[i * lanes + j] = m->t[j] - m->h[j] * fraction;
        }
    }
#pragma omp simd
    for (size_t j = 0; j < m->gain_row * lanes; j++) {
        m->positions[j] = m->start[j] + change[j];
    }
    (void)pl_velocity_values(&m->transport->velocity, variables, m->members * lanes, components,
                             m->scratch);
    double *moments = rates + m->first_moment * lanes;
    for (size_t a = 0; a < dimensions; a++) {
        const double *speed = components[a];
        double *fastest = m->fastest[a];
#pragma omp simd
        for (size_t j = 0; j < lanes; j++) {
            const double size = fabs(speed[j]), before = fastest[j];
            fastest[j] = size > before ? size : before;
            moments[a * lanes + j] = check_weight * fraction * speed[j];
        }
    }
    if (m->transport->source != NULL) {
        double *source = rates + m->gain_row * lanes;
        (void)pl_evaluator_values(m->transport->source, (const double *const *)variables, lanes,
                                  source, m->scratch);
        weigh_source(m, change, source);
#pragma omp simd
        for (size_t j = 0; j < lanes; j++) {
            moments[dimensions * lanes + j] = check_weight * fraction * source[j];
        }
    }
}

/* Moves the rows back in time by this many substeps at these rates. */
static void advance(const struct pl_midpoint *m, double substeps, const double *rates, double *rows)
{
    const size_t lanes = m->lanes;
    for (size_t first = 0; first < m->first_split * lanes; first += lanes) {
#pragma omp simd
        for (size_t j = 0; j < lanes; j++) {
            rows[first + j] -= substeps * m->substep[j] * rates[first + j];
        }
    }
}

/* The change over the step in an even number n of substeps. Changes round less than the values
 * would. It is the mean of the even substeps' and the odd ones', which leapfrog each other. */
static void midpoint_rule(struct pl_midpoint *m, size_t n, double *even)
{
    const size_t lanes = m->lanes;
#pragma omp simd
    for (size_t j = 0; j < lanes; j++) {
        m->substep[j] = m->h[j] / (double)n;
    }
    memset(even, 0, m->rows * lanes * sizeof *even);
    memset(m->odd, 0, m->rows * lanes * sizeof *even);
    advance(m, 1, m->first_rates, m->odd);
    for (size_t k = 1; k <= n; k++) {
        find_rates(m, (double)k / (double)n, k % 2 == 1 ? m->odd : even, m->rates);
        advance(m, k < n ? 2 : 1, m->rates, k % 2 == 1 ? even : m->odd);
    }
#pragma omp simd
    for (size_t j = 0; j < m->first_split * lanes; j++) {
        m->odd[j] = (m->odd[j] - even[j]) / 2;
        even[j] += m->odd[j];
    }
    for (size_t row = 0; row < m->gain_row; row++) {
        double *split = even + (m->first_split + row / m->members) * lanes;
#pragma omp simd
        for (size_t j = 0; j < lanes; j++) {
            split[j] += check_weight * m->odd[row * lanes + j];
        }
    }
}

/* Row 0 of the table is the result, and row 1 that of one column fewer. */
static void scatter(const struct pl_midpoint *m, size_t lane, struct pl_characteristic *c)
{
    for (size_t a = 0; a < m->dimensions; a++) {
        c->fastest[a] = m->fastest[a][lane];
        for (size_t i = 0; i < m->members; i++) {
            c->moves[a][i] = m->table[0][at(m, a, i, lane)];
        }
    }
    const bool has_source = m->transport->source != NULL;
    c->added_gain = has_source ? m->table[0][m->gain_row * m->lanes + lane] : 0;
    const double gain_scale = 10 * (m->transport->gain_unit + fabs(c->gain) + fabs(c->added_gain));
    c->error = 0;
    for (size_t row = 0; row < m->rows; row++) {
        const size_t j = row * m->lanes + lane;
        const bool is_gain = has_source && (row == m->gain_row || row + 1 == m->first_split);
        const double difference = m->table[0][j] - (row < m->first_split ? m->table[1][j] : 0);
        const double estimate = fabs(difference) / (is_gain ? gain_scale : 1);
        c->error = isnan(estimate) ? INFINITY : estimate > c->error ? estimate : c->error;
    }
}

void pl_midpoint_try(struct pl_midpoint *midpoint, struct pl_characteristic *const *block,
                     size_t count, size_t columns)
{
    if (count == 0) {
        return;
    }
    gather(midpoint, block, count);
    const size_t numbers = midpoint->rows * midpoint->lanes;
    memset(midpoint->odd, 0, numbers * sizeof(double));
    find_rates(midpoint, 0, midpoint->odd, midpoint->first_rates);
    for (size_t k = 0; k < columns; k++) {
        midpoint_rule(midpoint, 2 * (k + 1), midpoint->table[k]);
        for (size_t l = k; l > 0; l--) {
            const double factor = (double)(l * l) / (double)((k + 1) * (k + 1) - l * l);
            const double *finer = midpoint->table[l];
            double *coarser = midpoint->table[l - 1];
#pragma omp simd
            for (size_t j = 0; j < numbers; j++) {
                coarser[j] = finer[j] + (finer[j] - coarser[j]) * factor;
            }
        }
    }
    for (size_t j = 0; j < count; j++) {
        scatter(midpoint, j, block[j]);
    }
}
