/* pintlab plugin new: copies the files in plugins/templates, which make compiles into the command.
 */
#include "cli/commands.h"

#include "base/memory.h"
#include "base/names.h"
#include "plugin/home.h"
#include "store/files/file.h"
#include "store/lines.h"

#include "templates.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct placeholder {
    const char *mark, *value;
    bool is_quoted; /* between single quotes, in a make variable that the shell reads */
};

static void write_value(const struct placeholder *placeholder, FILE *stream)
{
    for (const char *c = placeholder->value; *c != '\0'; c++) {
        static const char special[] = "'$#";
        static const char *const escapes[] = {"'\\''", "$$", "\\#"};
        const char *found = placeholder->is_quoted ? strchr(special, *c) : NULL;
        if (found != NULL) {
            fputs(escapes[found - special], stream);
        } else {
            fputc(*c, stream);
        }
    }
}

/* Writes FOLDER/STEM+SUFFIX from lines that end with NULL, filling in placeholders that do too. */
static bool write_file(const char *folder, const char *stem, const char *suffix,
                       const char *const *lines, const struct placeholder *placeholders,
                       struct pl_error *error)
{
    struct pl_file file;
    char *name = pl_format(error, "%s%s", stem, suffix);
    const bool ok = name != NULL && pl_file_begin(&file, folder, name, error);
    free(name);
    for (size_t i = 0; ok && lines[i] != NULL; i++) {
        for (const char *c = lines[i]; *c != '\0';) {
            const struct placeholder *placeholder = placeholders;
            while (placeholder->mark != NULL &&
                   strncmp(c, placeholder->mark, strlen(placeholder->mark)) != 0) {
                placeholder++;
            }
            if (placeholder->mark != NULL) {
                write_value(placeholder, file.stream);
                c += strlen(placeholder->mark);
            } else {
                fputc(*c++, file.stream);
            }
        }
    }
    return ok && pl_file_commit(&file, error);
}

/* The lines of a plugin's source, and of its experiment. */
struct starter {
    const char *const *source, *const *experiment;
};

static struct starter starter_for(const struct pl_arguments *arguments)
{
    enum { STEP, SQUARE };
    if (arguments->values[SQUARE].count > 0) {
        return (struct starter){square_c, square_yaml};
    }
    return arguments->values[STEP].count > 0 ? (struct starter){stepping_c, stepping_yaml}
                                             : (struct starter){described_c, described_yaml};
}

static bool write_files(const char *name, struct starter starter, struct pl_error *error)
{
    char *headers = pl_home_folder(PL_HOME_HEADERS, error);
    char *pkg_config = pl_home_folder(PL_HOME_PKG_CONFIG, error);
    const struct placeholder placeholders[] = {{"@NAME@", name, false},
                                               {"@HEADERS@", headers, true},
                                               {"@PKG_CONFIG@", pkg_config, true},
                                               {0}};
    const bool ok = headers != NULL && pkg_config != NULL &&
                    write_file(name, name, ".c", starter.source, placeholders, error) &&
                    write_file(name, name, ".yaml", starter.experiment, placeholders, error) &&
                    write_file(name, "Makefile", "", plugin_mk, placeholders, error);
    free(headers);
    free(pkg_config);
    return ok;
}

/* Whether the name can serve as a file name, a make target, a C string and a YAML value, with no
 * quoting. */
static bool is_plain(const char *name)
{
    size_t length = 0;
    while (name[length] != '\0' &&
           strchr("abcdefghijklmnopqrstuvwxyz0123456789-", pl_name_fold(name[length])) != NULL) {
        length++;
    }
    return length > 0 && length <= 64 && name[length] == '\0' && !pl_name_equal(name, "custom");
}

static enum pl_exit create(const struct pl_arguments *arguments)
{
    const char *name = pl_names_at(arguments->operands, 0);
    struct pl_error error;
    if (!is_plain(name)) {
        return pl_usage_error(
            "plugin",
            "name the new plugin in up to 64 letters, digits, '-' and '_', and not 'custom'");
    }
    if (mkdir(name, 0777) != 0) {
        pl_log("cannot make the folder '%s': %s", name,
               errno == EEXIST ? "it exists already; choose another name" : strerror(errno));
        return PL_EXIT_BAD_INPUT;
    }
    if (!write_files(name, starter_for(arguments), &error)) {
        return pl_log_error(PL_EXIT_FAILED, &error);
    }
    printf("Wrote %s.c, %s.yaml and a Makefile in %s/. Next:\n\n"
           "  cd %s\n  make\n  pintlab plugin check ./%s.so\n  pintlab run %s.yaml\n",
           name, name, name, name, name, name);
    return PL_EXIT_OK;
}

enum pl_exit pl_command_plugin_new(int argc, char **argv)
{
    static const struct pl_syntax syntax = {.options = {{.name = "--step"}, {.name = "--2d"}},
                                            .max_operands = 1};
    return pl_arguments_apply("plugin", &syntax, argc, argv, create);
}
