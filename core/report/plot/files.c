/* The folder plots/. A script's first line is a stamp, with the plot's name and hashes of the
 * script and its data. It tells which files are pintlab's, which are up to date, and which scripts
 * the user has edited. */
#include "report/plot/plot.h"

#include "base/hash.h"
#include "base/memory.h"
#include "report/paths.h"
#include "report/plot/script.h"
#include "store/files/file.h"
#include "store/id.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define STAMP "# pintlab 1 %s %016" PRIx64 " "
#define EDITED_FOLDER "edited"

/* The script is removed last: only its stamp tells that the other three are pintlab's. */
static const char *const suffixes[] = {"svg", "pdf", "dat", "gp"};

struct file_name {
    char text[2 * PL_PLOT_NAME_SIZE];
};

static struct file_name file_name(const char *name, const char *suffix)
{
    struct file_name result;
    snprintf(result.text, sizeof result.text, "%s.%s", name, suffix);
    return result;
}

/* A stamp without the hash of the data. `rest` is the script after its first line. */
static struct file_name stamp_for(const char *name, const char *rest)
{
    struct file_name stamp;
    snprintf(stamp.text, sizeof stamp.text, STAMP, name, pl_hash_text(0, rest));
    return stamp;
}

static bool is_stamped(const char *script, const char *name)
{
    const struct file_name stamp = stamp_for(name, "");
    return strncmp(script, stamp.text, strlen(stamp.text) - PL_ID_DIGITS - 1) == 0;
}

static bool is_edited(const char *script, const char *name)
{
    const struct file_name stamp = stamp_for(name, script + strcspn(script, "\n"));
    return strncmp(script, stamp.text, strlen(stamp.text)) != 0;
}

/* A new folder edited/NAME-N, released with free(). */
static char *make_backup_folder(const char *folder, const char *name, struct pl_error *error)
{
    for (size_t number = 1;; number++) {
        char *path = pl_format(error, "%s/" EDITED_FOLDER "/%s-%zu", folder, name, number);
        if (path == NULL || (access(path, F_OK) != 0 && !pl_folder_make(path, error))) {
            free(path);
            return NULL;
        }
        if (!pl_file_exists(path, file_name(name, "gp").text)) {
            return path;
        }
        free(path);
    }
}

/* Removes a plot's files, or moves them if its script was edited. */
static bool remove_plot(const char *folder, const char *name, bool edited, char *warnings,
                        struct pl_error *error)
{
    char *backup = edited ? make_backup_folder(folder, name, error) : NULL;
    bool ok = !edited || backup != NULL;
    for (size_t i = 0; ok && i < PL_COUNT(suffixes); i++) {
        const struct file_name file = file_name(name, suffixes[i]);
        ok = edited ? pl_report_move(folder, file.text, backup, file.text, error)
                    : pl_report_unlink(folder, file.text, error);
    }
    if (ok && edited) {
        pl_message_add(warnings, "Your edited %s.gp is out of date, and has moved to %s.", name,
                       backup);
    }
    free(backup);
    return ok;
}

static char *script_text(const struct pl_plot *plot, struct pl_error *error)
{
    struct pl_buffer rest;
    if (!pl_buffer_open(&rest, error)) {
        return NULL;
    }
    fprintf(rest.stream,
            "\n# To restyle this plot, edit below and run `gnuplot %s.gp` in this folder.\n"
            "# Keep the first line: pintlab then knows the script, and never overwrites it.\n\n",
            plot->name);
    fputs("do for [suffix in 'svg pdf'] {\nreset\n", rest.stream);
    pl_script_draw(rest.stream, plot, "");
    fputs("}\n", rest.stream);
    char *text = pl_buffer_close(&rest, error)
                     ? pl_format(error, "%s%016" PRIx64 "%s", stamp_for(plot->name, rest.text).text,
                                 pl_hash_text(0, plot->data.text), rest.text)
                     : NULL;
    free(rest.text);
    return text;
}

static bool write_files(const char *folder, const struct pl_plot *plot, const char *script,
                        struct pl_error *error)
{
    struct pl_file files[2] = {{0}};
    bool ok = pl_file_begin(&files[0], folder, file_name(plot->name, "dat").text, error) &&
              (script == NULL ||
               pl_file_begin(&files[1], folder, file_name(plot->name, "gp").text, error));
    if (ok) {
        fputs(plot->data.text, files[0].stream);
        if (script != NULL) {
            fputs(script, files[1].stream);
        }
        ok = pl_files_commit(files, PL_COUNT(files), error);
    }
    pl_file_abandon(&files[0]);
    pl_file_abandon(&files[1]);
    return ok;
}

static bool update(const char *folder, struct pl_plot *plot, char *warnings, struct pl_error *error)
{
    const struct file_name name = file_name(plot->name, "gp");
    const bool exists = pl_file_exists(folder, name.text);
    char *old = exists ? pl_file_read(folder, name.text, NULL, error) : NULL;
    char *script = script_text(plot, error);
    bool ok = script != NULL && (!exists || old != NULL);
    if (ok && exists && strncmp(old, script, strcspn(script, "\n")) == 0) {
        ok = pl_file_exists(folder, file_name(plot->name, "dat").text) ||
             write_files(folder, plot, NULL, error);
    } else if (ok) {
        ok = remove_plot(folder, plot->name, exists && is_edited(old, plot->name), warnings,
                         error) &&
             write_files(folder, plot, script, error);
    }
    for (size_t i = 0; i < PL_FORMAT_COUNT; i++) {
        plot->drawn[i] = pl_file_exists(folder, file_name(plot->name, pl_format_suffixes[i]).text);
    }
    free(old);
    free(script);
    return ok;
}

static bool remove_if_stale(const char *folder, const char *file, const struct pl_plots *plots,
                            char *warnings, struct pl_error *error)
{
    if (strncmp(file, PL_DRAWING_PREFIX, strlen(PL_DRAWING_PREFIX)) == 0) {
        return pl_report_unlink(folder, file, error);
    }
    const size_t length = strcspn(file, ".");
    if (length >= PL_PLOT_NAME_SIZE || strcmp(file + length, ".gp") != 0) {
        return true;
    }
    char name[PL_PLOT_NAME_SIZE] = "";
    memcpy(name, file, length);
    for (const struct pl_plot *plot = plots->first; plot != NULL; plot = plot->next) {
        if (strcmp(plot->name, name) == 0) {
            return true;
        }
    }
    struct pl_error ignored; /* what cannot be read is not ours */
    char *script = pl_file_read(folder, file, NULL, &ignored);
    const bool ours = script != NULL && is_stamped(script, name);
    const bool edited = ours && is_edited(script, name);
    const bool ok =
        !ours || (edited && warnings == NULL) || remove_plot(folder, name, edited, warnings, error);
    free(script);
    return ok;
}

bool pl_plot_files_update(const char *folder, struct pl_plots *plots, char *warnings,
                          struct pl_error *error)
{
    bool ok = plots->first == NULL || pl_folder_make(folder, error);
    DIR *files = ok ? opendir(folder) : NULL;
    if (files == NULL) {
        return ok && (errno == ENOENT || errno == ENOTDIR || pl_file_blame("read", folder, error));
    }
    pl_folder_remove_drafts(folder);
    for (const struct dirent *entry; ok && (entry = readdir(files)) != NULL;) {
        ok = remove_if_stale(folder, entry->d_name, plots, warnings, error);
    }
    closedir(files);
    for (struct pl_plot *plot = plots->first; ok && plot != NULL; plot = plot->next) {
        ok = update(folder, plot, warnings, error);
    }
    if (plots->first == NULL) {
        (void)rmdir(folder); /* stays if the user keeps something there */
    }
    return ok;
}
