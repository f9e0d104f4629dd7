#include "plugin/search.h"

#include "base/memory.h"
#include "base/names.h"
#include "plugin/home.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static const char suffix[] = ".so";

static bool has_suffix(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot != NULL && strcmp(dot, suffix) == 0;
}

static int is_plugin(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && has_suffix(entry->d_name);
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool grow(char ***texts, size_t count, struct pl_error *error)
{
    char **more = realloc(*texts, count * sizeof *more);
    PL_REQUIRE(more != NULL, error, "out of memory");
    *texts = more;
    return true;
}

static bool add_file(struct pl_plugin_files *files, const char *folder, const char *file,
                     struct pl_error *error)
{
    const size_t i = files->count;
    if (!grow(&files->names, i + 1, error) || !grow(&files->paths, i + 1, error)) {
        return false;
    }
    files->names[i] = pl_format(error, "%.*s", (int)(strlen(file) - strlen(suffix)), file);
    files->paths[i] = pl_format(error, "%s/%s", folder, file);
    files->count++;
    return files->names[i] != NULL && files->paths[i] != NULL;
}

/* Like the shell with PATH, this passes over a folder that is not there. */
static bool add_folder(struct pl_plugin_files *files, const char *folder, struct pl_error *error)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_plugin, by_name);
    bool ok = true;
    for (int i = 0; i < count; i++) {
        ok = ok && add_file(files, folder, entries[i]->d_name, error);
        free(entries[i]);
    }
    free(entries);
    return ok;
}

bool pl_plugin_files_find(struct pl_plugin_files *files, struct pl_error *error)
{
    *files = (struct pl_plugin_files){0};
    const char *variable = getenv("PINTLAB_PLUGIN_PATH");
    char *folders = pl_copy_text(variable != NULL ? variable : "", error);
    char *own = pl_home_folder(PL_HOME_PLUGINS, error);
    bool ok = folders != NULL && own != NULL;
    for (char *rest = folders; ok && rest != NULL;) {
        ok = add_folder(files, strsep(&rest, ":"), error);
    }
    ok = ok && add_folder(files, own, error);
    free(folders);
    free(own);
    return ok;
}

void pl_plugin_files_free(struct pl_plugin_files *files)
{
    for (size_t i = 0; i < files->count; i++) {
        free(files->names[i]);
        free(files->paths[i]);
    }
    free(files->names);
    free(files->paths);
    *files = (struct pl_plugin_files){0};
}

static void explain_unknown(const char *name, const char *const *names, size_t count,
                            struct pl_error *error)
{
    static const char *const built_in[] = {"custom"};
    const char *nearest = pl_nearest(name, names, count);
    nearest = nearest != NULL ? nearest : pl_nearest(name, built_in, PL_COUNT(built_in));
    if (has_suffix(name)) {
        pl_error_set(error, "scheme", "unknown scheme '%s'; a path needs a '/', as in './%s'", name,
                     name);
    } else if (nearest != NULL && !pl_name_equal(name, nearest)) {
        pl_error_set(error, "scheme", "unknown scheme '%s'; did you mean '%s'?", name, nearest);
    } else {
        pl_error_set(error, "scheme",
                     "unknown scheme '%s'; 'pintlab plugins' lists those found. For your own, give "
                     "its path or add its folder to PINTLAB_PLUGIN_PATH",
                     name);
    }
}

char *pl_plugin_locate(const char *name_or_path, struct pl_error *error)
{
    if (strchr(name_or_path, '/') != NULL) {
        return pl_copy_text(name_or_path, error);
    }
    struct pl_plugin_files files;
    char *path = NULL;
    if (pl_plugin_files_find(&files, error)) {
        const char *const *names = (const char *const *)files.names;
        const size_t index = pl_name_find(name_or_path, names, files.count);
        if (index < files.count) {
            path = pl_copy_text(files.paths[index], error);
        } else {
            explain_unknown(name_or_path, names, files.count, error);
        }
    }
    pl_plugin_files_free(&files);
    return path;
}
