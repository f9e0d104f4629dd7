#include "experiment/experiments.h"

#include <stdio.h>
#include <stdlib.h>

struct pl_sweep *try_sweep(const char *text, struct pl_error *error)
{
    static const struct pl_result_names results = {
        3, 1, {"iterations", "bound", "status"}, {"status"}};
    const char *overrides[8];
    struct pl_sweep_source source = {.overrides = {0, overrides}, .results = &results};
    char *copy = strdup(text);
    char *rest = copy;
    const char *file = strsep(&rest, "|");
    if (file[0] != '\0') {
        source.path = "sweep.yaml";
        source.bytes = file;
        source.size = strlen(file);
    }
    while (rest != NULL) {
        overrides[source.overrides.count++] = strsep(&rest, "|");
    }
    struct pl_sweep *sweep = pl_sweep_create(&source, error);
    free(copy);
    if (sweep != NULL && !pl_sweep_validate(sweep, NULL, NULL, error)) {
        pl_sweep_destroy(sweep);
        return NULL;
    }
    return sweep;
}

struct pl_sweep *valid_sweep(const char *text)
{
    struct pl_error error;
    struct pl_sweep *sweep = try_sweep(text, &error);
    ASSERT_OK(sweep != NULL, error);
    return sweep;
}

void assert_runs(struct pl_sweep *sweep, const char *keys, const char *expected)
{
    char actual[1024];
    FILE *stream = fmemopen(actual, sizeof actual, "w");
    for (size_t index = 0; index < pl_sweep_count(sweep); index++) {
        struct pl_error error;
        struct pl_settings *settings = pl_sweep_settings(sweep, index, &error);
        ASSERT_OK(settings != NULL, error);
        char names[256];
        snprintf(names, sizeof names, "%s", keys);
        fputs(index > 0 ? "; " : "", stream);
        for (char *rest = names; rest != NULL;) {
            const char *text = pl_settings_text(settings, strsep(&rest, " "));
            fprintf(stream, "%s%s", text[0] != '\0' ? text : "-", rest != NULL ? " " : "");
        }
        pl_settings_destroy(settings);
    }
    fclose(stream);
    ck_assert_str_eq(actual, expected);
}
