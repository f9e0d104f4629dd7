/* The sweep is confined: it opens no path, and loads only the plugins that are found by name. */
#include "fuzz/readers.h"

#include "base/memory.h"
#include "experiment/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_OVERRIDES = 8, SMALL_SWEEP = 16, SMALL_GRID = 1024 };

static void require_same_run(struct pl_sweep *copy, size_t index,
                             const struct pl_settings *settings)
{
    struct pl_error error;
    struct pl_settings *again = pl_sweep_settings(copy, index, &error);
    fuzz_require(again != NULL, error.message);
    for (size_t id = 0; again != NULL && id < pl_key_count(); id++) {
        fuzz_require(strcmp(again->text[id], settings->text[id]) == 0,
                     "the experiment as resolved has the same runs");
    }
    pl_settings_destroy(again);
}

/* Validation takes time in proportion to the runs and their grids, so it is for small ones. */
static bool exercise(struct pl_sweep *sweep, struct pl_sweep *copy, struct pl_error *error)
{
    const size_t count = pl_sweep_count(sweep);
    fuzz_require(count >= 1 && count <= PL_MAX_RUNS && count == pl_sweep_count(copy),
                 "the experiment as resolved has as many runs");
    bool small = count <= SMALL_SWEEP;
    for (size_t index = 0; index < count; index += 1 + count / (SMALL_SWEEP + 1)) {
        struct pl_settings *settings = pl_sweep_settings(sweep, index, error);
        if (settings == NULL) {
            return false;
        }
        require_same_run(copy, index, settings);
        small = small && settings->problem.grid.axes[0].size <= SMALL_GRID;
        pl_settings_destroy(settings);
    }
    return !small || pl_sweep_validate(sweep, NULL, NULL, error);
}

static bool read_source(const struct pl_sweep_source *source, struct pl_error *error)
{
    struct pl_sweep *sweep = pl_sweep_create(source, error);
    char *yaml = sweep != NULL ? pl_sweep_yaml(sweep, error) : NULL;
    bool good = false;
    if (yaml != NULL) {
        const struct pl_sweep_source again = {
            .bytes = yaml, .size = strlen(yaml), .confined = true};
        struct pl_sweep *copy = pl_sweep_create(&again, error);
        fuzz_require(copy != NULL || strstr(error->message, "the limit is") != NULL,
                     error->message);
        good = copy != NULL && exercise(sweep, copy, error);
        pl_sweep_destroy(copy);
    }
    free(yaml);
    pl_sweep_destroy(sweep);
    return good;
}

bool fuzz_experiment(const char *bytes, size_t size, struct pl_error *error)
{
    char *text = pl_allocate(size + 1, 1, error);
    if (text == NULL) {
        return false;
    }
    memcpy(text, bytes, size);
    const char *overrides[MAX_OVERRIDES];
    struct pl_sweep_source source = {"fuzz.yaml", text, size, {0, overrides}, .confined = true};
    for (size_t i = size; i-- > 0 && source.overrides.count < MAX_OVERRIDES;) {
        if (text[i] == '\f') {
            text[i] = '\0';
            overrides[source.overrides.count++] = text + i + 1;
            source.size = i;
        }
    }
    const bool good = read_source(&source, error);
    free(text);
    return good;
}
