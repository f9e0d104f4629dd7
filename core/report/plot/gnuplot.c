/* Drawing plots with gnuplot, which is started without a shell. It is given the commands that are
 * in memory, never a script from the folder: whoever made that could run anything. */
#include "report/plot/plot.h"

#include "base/memory.h"
#include "report/paths.h"
#include "report/plot/script.h"
#include "store/files/file.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* gnuplot prints one of these after each plot. It goes on after an error, since it reads its
 * commands from standard input. */
#define DRAWN "pintlab: drawn"
#define FAILED "pintlab: failed"

/* One process draws all the plots in one format, since starting it costs more than a plot. */
struct batch {
    const char *program, *folder;
    enum pl_format format;
    struct pl_plot *first; /* to draw, with those after it */
    char prefix[32];
    FILE *log;
    pid_t process; /* 0 for none */
    struct pl_error failure;
};

static struct pl_plot *next_undrawn(struct pl_plot *plot, enum pl_format format)
{
    while (plot != NULL && plot->drawn[format]) {
        plot = plot->next;
    }
    return plot;
}

static void write_commands(FILE *out, const struct batch *batch)
{
    fputs(batch->folder[0] == '/' ? "cd \"" : "cd \"./", out);
    for (const char *at = batch->folder; *at != '\0'; at++) {
        fprintf(out, "\\%03o", (unsigned char)*at);
    }
    fprintf(out, "\"\nsuffix = '%s'\n", pl_format_suffixes[batch->format]);
    for (struct pl_plot *plot = batch->first; plot != NULL;
         plot = next_undrawn(plot->next, batch->format)) {
        fputs("reset\nreset errors\n", out);
        pl_script_draw(out, plot, batch->prefix);
        fputs("print GPVAL_ERRNO == 0 ? '" DRAWN "' : '" FAILED "'\n", out);
    }
}

/* Returns 0 or an error number. The option -d passes over the user's start-up files. */
static int spawn(struct batch *batch, FILE *commands)
{
    char name[] = "gnuplot", option[] = "-d";
    char *const arguments[] = {name, option, NULL};
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause != 0) {
        return cause;
    }
    for (int target = STDIN_FILENO; cause == 0 && target <= STDERR_FILENO; target++) {
        cause = posix_spawn_file_actions_adddup2(
            &actions, fileno(target == STDIN_FILENO ? commands : batch->log), target);
    }
    if (cause == 0) {
        cause = posix_spawnp(&batch->process, batch->program, &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* Returns 0, or the error number if gnuplot cannot be started. Other failures go to the batch. */
static int start(struct batch *batch)
{
    FILE *commands = tmpfile();
    batch->log = commands != NULL ? tmpfile() : NULL;
    if (batch->log != NULL) {
        write_commands(commands, batch);
    }
    const bool written =
        (batch->log != NULL && fseek(commands, 0, SEEK_SET) == 0 && !ferror(commands)) ||
        pl_file_blame("write its commands to", P_tmpdir, &batch->failure);
    const int cause = written ? spawn(batch, commands) : 0;
    if (commands != NULL) {
        fclose(commands);
    }
    if (!written || cause != 0) {
        batch->process = 0;
        if (batch->log != NULL) {
            fclose(batch->log);
        }
    }
    return cause;
}

/* Renames a finished picture. gnuplot ignores a full disk, so the file's end is checked. */
static bool accept_picture(struct batch *batch, const struct pl_plot *plot, bool drawn)
{
    static const char *const ends[PL_FORMAT_COUNT] = {"</svg>", "%%EOF"};
    char draft[sizeof batch->prefix + PL_PLOT_NAME_SIZE + 8];
    snprintf(draft, sizeof draft, "%s%s.%s", batch->prefix, plot->name,
             pl_format_suffixes[batch->format]);
    const char *name = draft + strlen(batch->prefix), *end = ends[batch->format];
    size_t size = 0;
    char *bytes = drawn ? pl_file_read(batch->folder, draft, &size, &batch->failure) : NULL;
    const size_t tail = pl_least(size, 32);
    const bool ok =
        bytes != NULL &&
        (memmem(bytes + size - tail, tail, end, strlen(end)) != NULL ||
         PL_FAIL(&batch->failure,
                 "%s was cut short; is the disk full, or the limit on file size too low?", name)) &&
        pl_report_move(batch->folder, draft, batch->folder, name, &batch->failure);
    free(bytes);
    struct pl_error ignored;
    (void)pl_report_unlink(batch->folder, draft, &ignored);
    return ok;
}

/* A signal that interrupts the wait ends gnuplot. */
static void wait_for(pid_t process)
{
    while (waitpid(process, NULL, 0) < 0 && errno == EINTR) {
        kill(process, SIGKILL);
    }
}

static void finish_plot(struct batch *batch, bool drawn, const char *message)
{
    struct pl_plot *plot = batch->first;
    plot->drawn[batch->format] = accept_picture(batch, plot, drawn);
    if (!drawn) {
        pl_error_set(&batch->failure, NULL, "%s: %s", plot->name, message);
    }
    batch->first = next_undrawn(plot->next, batch->format);
}

static void finish(struct batch *batch)
{
    wait_for(batch->process);
    char line[256], message[sizeof line] = "it stopped without a message";
    const bool readable = fseek(batch->log, 0, SEEK_SET) == 0;
    while (readable && batch->first != NULL && fgets(line, sizeof line, batch->log) != NULL) {
        line[strcspn(line, "\n")] = '\0';
        const char *text = line + strspn(line, " \t");
        if (strcmp(line, DRAWN) == 0 || strcmp(line, FAILED) == 0) {
            finish_plot(batch, strcmp(line, DRAWN) == 0, message);
        } else if (text[0] != '\0') {
            snprintf(message, sizeof message, "%s", text);
        }
    }
    fclose(batch->log);
    while (batch->first != NULL) {
        finish_plot(batch, false, message);
    }
}

void pl_gnuplot_draw(const char *program, const char *folder, struct pl_plots *plots,
                     char *warnings)
{
    struct batch batches[PL_FORMAT_COUNT];
    int cause = 0;
    for (enum pl_format format = PL_FORMAT_SVG; format < PL_FORMAT_COUNT; format++) {
        struct batch *batch = &batches[format];
        *batch = (struct batch){program, folder, format, next_undrawn(plots->first, format),
                                .process = 0};
        snprintf(batch->prefix, sizeof batch->prefix, PL_DRAWING_PREFIX "%ld-", (long)getpid());
        if (cause == 0 && batch->first != NULL) {
            cause = start(batch);
        }
    }
    if (cause != 0) {
        pl_message_add(warnings,
                       "The plots are not drawn, since '%s' could not be started (%s). Install "
                       "gnuplot (Debian's gnuplot-nox), and run 'pintlab report' on the folder.",
                       program, strerror(cause));
    }
    for (size_t i = 0; i < PL_FORMAT_COUNT; i++) {
        if (batches[i].process != 0) {
            finish(&batches[i]);
        }
        if (batches[i].failure.message[0] != '\0') {
            pl_message_add(warnings, "gnuplot could not draw all .%s files (%s).",
                           pl_format_suffixes[i], batches[i].failure.message);
        }
    }
}
