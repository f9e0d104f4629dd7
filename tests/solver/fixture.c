#include "solver/fixture.h"

#include "solver/object.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

void set_keys(struct pintlab_solver *solver, const char *keys)
{
    char *copy = strdup(keys);
    char *key = copy;
    char *value = strchr(copy, '=');
    while (value != NULL) {
        *value++ = '\0';
        char *next_value = strchr(value, '=');
        char *end = next_value ? memrchr(value, ' ', (size_t)(next_value - value)) : NULL;
        end = end != NULL ? end : strchr(value, '\0');
        *end = '\0';
        ASSERT_DONE(solver, pintlab_set(solver, key, value));
        key = end + 1;
        value = next_value;
    }
    free(copy);
}

struct pintlab_solver *solver_with(const char *keys)
{
    struct pintlab_solver *solver = pintlab_create();
    ck_assert_ptr_nonnull(solver);
    set_keys(solver, keys);
    return solver;
}

struct pintlab_solver *solved_with(const char *keys)
{
    struct pintlab_solver *solver = solver_with(keys);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    return solver;
}

void save_states(char *path, size_t count, size_t points, const double *values)
{
    char header[100];
    const int length =
        snprintf(header, sizeof header,
                 "{'descr': '=f8', 'fortran_order': False, 'shape': (%zu, %zu)}", count, points);
    FILE *file = fdopen(mkstemp(path), "w");
    ck_assert_ptr_nonnull(file);
    fprintf(file, "\x93NUMPY%c%c%c%c%s", 1, 0, length, 0, header);
    ck_assert_uint_eq(fwrite(values, points * sizeof *values, count, file), count);
    ck_assert_int_eq(fclose(file), 0);
}

struct pl_diagnosis diagnosis_of(const struct pintlab_solver *solver)
{
    return solver->run.record.diagnosis;
}

static int decay_step(struct pintlab_context *context, double t, double dt, const double *u,
                      double *next)
{
    const struct decay *decay = context->user_data;
    if (context->level == 0 && t > decay->fails_after) {
        return pintlab_fail(context, "the fuel ran out");
    }
    next[0] = context->level == 0 && t > decay->nan_after ? NAN : u[0] / (1 + dt);
    next[1] = u[1] / (1 + dt);
    return PINTLAB_SUCCESS;
}

static int decay_exact(struct pintlab_context *context, double t, double *u)
{
    (void)context;
    u[0] = exp(-t);
    u[1] = 2 * exp(-t);
    return PINTLAB_SUCCESS;
}

static int decay_initial(struct pintlab_context *context, double *u)
{
    return decay_exact(context, 0, u);
}

static size_t decay_size(struct pintlab_context *context)
{
    (void)context;
    return 2;
}

void decay_describe(struct decay *decay)
{
    decay->fails_after = decay->nan_after = INFINITY;
    decay->plugin = (struct pintlab_plugin){
        .abi = PINTLAB_ABI,
        .name = "decay",
        .user_data = decay,
        .step = decay_step,
        .state_size = decay_size,
        .initial = decay_initial,
        .exact = decay_exact,
    };
}

struct pintlab_solver *decay_solver(struct decay *decay)
{
    decay_describe(decay);
    struct pintlab_solver *solver = solver_with("nt=32 final_time=2 m=4 tolerance=1e-14");
    ASSERT_DONE(solver, pintlab_set_scheme(solver, &decay->plugin));
    return solver;
}

struct share share_of(struct pl_ranks *ranks, const char *yaml, const struct pintlab_plugin *plugin)
{
    struct pl_error error;
    const struct pl_sweep_source source = {.bytes = yaml, .size = strlen(yaml), .plugin = plugin};
    struct share share = {.sweep = pl_sweep_create(&source, &error)};
    ASSERT_OK(share.sweep != NULL, error);
    share.settings = pl_sweep_settings(share.sweep, 0, &error);
    ASSERT_OK(share.settings != NULL, error);
    share.solver = pl_solver_create(share.settings, ranks, NULL, &error);
    return share;
}

void release(struct share share)
{
    pintlab_destroy(share.solver);
    pl_settings_destroy(share.settings);
    pl_sweep_destroy(share.sweep);
}
