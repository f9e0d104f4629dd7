#include "scheme/scheme.h"

#include "base/fork.h"
#include "base/memory.h"
#include "base/number.h"
#include "operator/circulant/fft.h"
#include "plugin/search.h"
#include "plugin/shared_object.h"
#include "scheme/cfl_limit.h"

#include <math.h>
#include <stdlib.h>

struct pl_scheme {
    struct pintlab_plugin plugin;
    struct pl_number_text defaults[PINTLAB_MAX_OPTIONS];
    char *path;
    struct pl_shared_object *object;
    char note[PL_NOTE_SIZE];
};

/* For a scheme that names none: 1, or 0.8 of its limit if that is less. */
static bool choose_default_cfl(struct pl_scheme *scheme, struct pl_error *error)
{
    const struct pl_problem problem = pl_scheme_default_problem(scheme, 256, 256);
    double limit = NAN;
    if (!pl_scheme_cfl_limit(scheme, &problem, &limit, error)) {
        return false;
    }
    scheme->plugin.default_cfl = limit > 0 ? fmin(1, 0.8 * limit) : 1;
    return true;
}

/* Before any code of a plugin runs, since it may use OpenMP and FFTW too. */
static void prepare_process(void)
{
    pl_threads_survive_forks();
    pl_fft_start();
}

struct pl_scheme *pl_scheme_adopt(const struct pintlab_plugin *plugin, struct pl_error *error)
{
    return pl_scheme_adopt_with_note(plugin, "", error);
}

struct pl_scheme *pl_scheme_adopt_with_note(const struct pintlab_plugin *plugin, const char *note,
                                            struct pl_error *error)
{
    prepare_process();
    struct pl_scheme *scheme = pl_allocate(1, sizeof *scheme, error);
    if (scheme == NULL || !pl_descriptor_read(plugin, &scheme->plugin, error) ||
        (scheme->plugin.default_cfl == 0 && !choose_default_cfl(scheme, error))) {
        free(scheme);
        return NULL;
    }
    for (size_t i = 0; i < pl_scheme_option_count(scheme); i++) {
        scheme->defaults[i] = pl_number_format(scheme->plugin.options[i].default_value);
    }
    snprintf(scheme->note, sizeof scheme->note, "%s", note);
    return scheme;
}

struct pl_scheme *pl_scheme_load(const char *name_or_path, struct pl_error *error)
{
    char *path = pl_plugin_locate(name_or_path, error);
    if (path == NULL) {
        return NULL;
    }
    prepare_process();
    struct pl_shared_object *object = pl_shared_object_open(path, error);
    struct pl_scheme *scheme = object != NULL ? pl_scheme_adopt(object->plugin, error) : NULL;
    if (scheme == NULL) {
        pl_error_set(error, "scheme", "cannot load the plugin %s: %s", path, error->message);
        pl_shared_object_close(object);
        free(path);
        return NULL;
    }
    scheme->path = path;
    scheme->object = object;
    return scheme;
}

void pl_scheme_destroy(struct pl_scheme *scheme)
{
    if (scheme != NULL) {
        pl_shared_object_close(scheme->object);
        free(scheme->path);
        free(scheme);
    }
}

const struct pintlab_plugin *pl_scheme_descriptor(const struct pl_scheme *scheme)
{
    return &scheme->plugin;
}

const char *pl_scheme_name(const struct pl_scheme *scheme)
{
    return scheme->plugin.name;
}

const char *pl_scheme_path(const struct pl_scheme *scheme)
{
    return scheme->path;
}

uint64_t pl_scheme_hash(const struct pl_scheme *scheme)
{
    return scheme->object != NULL ? scheme->object->hash : 0;
}

bool pl_scheme_is_shipped(const struct pl_scheme *scheme)
{
    return scheme->object != NULL && scheme->object->is_shipped;
}

const char *pl_scheme_note(const struct pl_scheme *scheme)
{
    return scheme->note;
}

double pl_scheme_default_cfl(const struct pl_scheme *scheme)
{
    return scheme->plugin.default_cfl;
}

bool pl_scheme_has_initial(const struct pl_scheme *scheme)
{
    return scheme->plugin.initial != NULL;
}

struct pl_problem pl_scheme_default_problem(const struct pl_scheme *scheme, size_t nx, size_t nt)
{
    struct pl_problem problem = {
        .grid = pl_grid_line(nx, 1), .nt = nt, .cfl = scheme->plugin.default_cfl, .speed = 1};
    problem.dt = problem.cfl * problem.grid.axes[0].spacing;
    return problem;
}

size_t pl_scheme_option_count(const struct pl_scheme *scheme)
{
    return pl_descriptor_option_count(&scheme->plugin);
}

struct pl_declared_option pl_scheme_option(const struct pl_scheme *scheme, size_t index)
{
    const struct pintlab_option *option = &scheme->plugin.options[index];
    const bool is_number = option->default_text == NULL;
    return (struct pl_declared_option){
        option->name, is_number ? scheme->defaults[index].text : option->default_text,
        option->help != NULL ? option->help : "", is_number};
}

bool pl_scheme_is_stepping(const struct pl_scheme *scheme)
{
    return pl_descriptor_form(&scheme->plugin) == PL_FORM_STEP;
}

bool pl_scheme_is_circulant(const struct pl_scheme *scheme, struct pl_error *reason)
{
    const struct pintlab_plugin *plugin = &scheme->plugin;
    const bool linear = (plugin->flags & PINTLAB_LINEAR) != 0;
    PL_REQUIRE(!pl_scheme_is_stepping(scheme) ||
                   (linear && (plugin->flags & PINTLAB_SHIFT_INVARIANT) != 0),
               reason, "the step of '%s' is not declared %s, so it has no spectrum", plugin->name,
               linear ? "shift-invariant" : "linear and shift-invariant");
    PL_REQUIRE(plugin->components == 1, reason,
               "'%s' has %zu components, and only a scalar equation has a spectrum", plugin->name,
               plugin->components);
    return true;
}

bool pl_scheme_cfl_limit(const struct pl_scheme *scheme, const struct pl_problem *problem,
                         double *limit, struct pl_error *error)
{
    return pl_cfl_limit(&scheme->plugin, problem, limit, error);
}
