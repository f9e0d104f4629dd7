/* pintlab plugins */
#include "cli/commands.h"

#include "base/names.h"
#include "plugin/search.h"
#include "runner/worker.h"
#include "scheme/scheme.h"

#include <math.h>

static const char help[] =
    "Usage: pintlab plugins\n"
    "\n"
    "Lists the plugins that the key 'scheme' can name: the files NAME.so in the folders of\n"
    "PINTLAB_PLUGIN_PATH (separated by ':'), then those that come with pintlab. CFL limits\n"
    "are for pure advection and the default options.\n";

static void print_scheme(const struct pl_scheme *scheme, double limit)
{
    const struct pintlab_plugin *plugin = pl_scheme_descriptor(scheme);
    if (plugin->description != NULL) {
        printf("  %s\n", plugin->description);
    }
    if (isfinite(limit)) {
        printf("  CFL limit %g", limit);
    } else {
        printf("  CFL limit %s", isnan(limit) ? "unknown" : "none");
    }
    printf(", default %g", plugin->default_cfl);
    if (plugin->order > 0) {
        printf("; order %zu", plugin->order);
    }
    struct pl_error reason;
    puts(pl_scheme_is_circulant(scheme, &reason) ? "" : "; no spectrum, so no fits or analysis");
    for (size_t i = 0; i < pl_scheme_option_count(scheme); i++) {
        const struct pl_declared_option option = pl_scheme_option(scheme, i);
        printf("  option.%s=%s  %s\n", option.name, option.default_value, option.help);
    }
}

static int show(const void *path, struct pl_error *error)
{
    struct pl_scheme *scheme = pl_scheme_load(path, error);
    if (scheme == NULL) {
        return PL_EXIT_FAILED;
    }
    const struct pl_problem problem = pl_scheme_default_problem(scheme, 256, 256);
    double limit = NAN;
    const bool ok = pl_scheme_cfl_limit(scheme, &problem, &limit, error);
    if (ok) {
        print_scheme(scheme, limit);
    }
    pl_scheme_destroy(scheme);
    return ok ? PL_EXIT_OK : PL_EXIT_FAILED;
}

enum pl_exit pl_command_plugins(int argc, char **argv)
{
    if (pl_wants_help(argc, argv)) {
        fputs(help, stdout);
        return PL_EXIT_OK;
    }
    if (argc > 1) {
        return pl_usage_error("plugins", "unexpected argument '%s'", argv[1]);
    }
    struct pl_error error;
    struct pl_plugin_files files;
    const bool ok = pl_plugin_files_find(&files, &error);
    for (size_t i = 0; ok && i < files.count; i++) {
        printf("%-16s %s\n", files.names[i], files.paths[i]);
        const size_t first = pl_name_find(files.names[i], (const char *const *)files.names, i);
        if (first < i) {
            printf("  hidden by %s\n", files.paths[first]);
        } else if (pl_worker_call(show, files.paths[i], 60, &error) != PL_EXIT_OK) {
            printf("  unusable: %s\n", error.message);
        }
    }
    if (ok && files.count == 0) {
        pl_log("found no plugins; finish 'make' or 'make install', or set PINTLAB_PLUGIN_PATH");
    }
    pl_plugin_files_free(&files);
    return ok ? PL_EXIT_OK : pl_log_error(PL_EXIT_FAILED, &error);
}
