#include "cli/progress.h"

#include "base/clock.h"
#include "cli/commands.h"
#include "report/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_CELLS = 20 };

/* Seconds between two drawings of the bar, and of silence before a line on a run under way. */
static const double bar_period = 0.1, line_period = 10;

struct pl_progress pl_progress_begin(const struct pl_agenda *agenda)
{
    const char *terminal = getenv("TERM");
    struct pl_progress progress = {
        .agenda = agenda,
        .done = agenda->own_count - agenda->queue_count,
        .started = pl_seconds(),
        .bar = isatty(STDERR_FILENO) && (terminal == NULL || strcmp(terminal, "dumb") != 0),
    };
    progress.shown = progress.bar ? -INFINITY : progress.started;
    for (size_t i = 0; i < agenda->queue_count; i++) {
        progress.work_left += agenda->entries[agenda->queue[i]].work;
    }
    if (!agenda->arguments->quiet && pl_ranks_rank(agenda->ranks) == 0) {
        pl_say("%zu run%s to do and %zu already stored, in '%s'", agenda->queue_count,
               agenda->queue_count == 1 ? "" : "s", progress.done, agenda->arguments->folder);
    }
    return progress;
}

static void add_time_left(const struct pl_progress *progress, char *line)
{
    if (progress->work_done > 0 && progress->done < progress->agenda->own_count) {
        const double spent = pl_seconds() - progress->started;
        const double left = ceil(spent * progress->work_left / progress->work_done);
        if (left < 100) {
            pl_message_add(line, "(%.0f s left)", left);
        } else if (left < 6000) {
            pl_message_add(line, "(%.0f min left)", left / 60);
        } else {
            pl_message_add(line, "(%.1f h left)", left / 3600);
        }
    }
}

static void draw_bar(struct pl_progress *progress, const char *state)
{
    const size_t total = progress->agenda->own_count;
    char cells[BAR_CELLS + 1] = "";
    memset(cells, '.', BAR_CELLS);
    memset(cells, '#', progress->done * BAR_CELLS / total);
    char line[PL_MESSAGE_SIZE] = "";
    pl_message_add(line, "[%s] %zu/%zu %s", cells, progress->done, total, state);
    struct winsize size;
    const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    fprintf(stderr, "\r%.*s\033[K", (sized ? size.ws_col : 80) - 1, line);
    progress->drawn = true;
}

void pl_progress_clear(struct pl_progress *progress)
{
    if (progress->drawn) {
        fputs("\r\033[K", stderr);
        progress->drawn = false;
    }
}

void pl_progress_tick(struct pl_progress *progress, size_t row, size_t iteration, double residual)
{
    const struct pl_agenda *agenda = progress->agenda;
    if (agenda->arguments->quiet ||
        pl_seconds() - progress->shown < (progress->bar ? bar_period : line_period)) {
        return;
    }
    progress->shown = pl_seconds();
    char state[PL_MESSAGE_SIZE] = "";
    if (isnan(residual)) {
        pl_message_add(state, "working");
    } else {
        pl_message_add(state, "cycle %zu, residual %.1e", iteration, residual);
    }
    add_time_left(progress, state);
    if (progress->bar) {
        draw_bar(progress, state);
    } else {
        pl_say("[%zu/%zu] %s: %s", progress->done, agenda->own_count,
               pl_agenda_label(agenda, row).text, state);
    }
}

bool pl_progress_find_next(struct pl_progress *progress, size_t *next)
{
    const struct pl_agenda *agenda = progress->agenda;
    for (; *next < agenda->queue_count; ++*next) {
        const struct pl_slot slot = pl_agenda_slot(agenda, agenda->queue[*next]);
        if (pl_slot_state(&slot) != PL_RUN_FINISHED) {
            return true;
        }
        progress->done++;
        progress->work_left -= agenda->entries[slot.row].work;
    }
    return false;
}

void pl_progress_count(struct pl_progress *progress, size_t row, const struct pl_verdict *verdict)
{
    const struct pl_agenda *agenda = progress->agenda;
    progress->done++;
    progress->work_left -= agenda->entries[row].work;
    progress->work_done += agenda->entries[row].work;
    progress->failed += verdict->failed;
    const bool noted = verdict->message[0] != '\0';
    if (!verdict->failed && (agenda->arguments->quiet || (progress->bar && !noted))) {
        return;
    }
    char state[PL_MESSAGE_SIZE] = "";
    pl_message_add(state, "%s", verdict->failed ? "failed" : verdict->summary);
    add_time_left(progress, state);
    pl_progress_clear(progress);
    pl_say("[%zu/%zu] %s: %s%s%s", progress->done, agenda->own_count,
           pl_agenda_label(agenda, row).text, state, noted ? ": " : "", verdict->message);
    progress->shown = progress->bar ? -INFINITY : pl_seconds();
}

void pl_progress_interrupt(struct pl_progress *progress, const char *cause)
{
    const struct pl_arguments *arguments = progress->agenda->arguments;
    pl_progress_clear(progress);
    pl_say("%s.\nThe finished runs are safe in '%s'. To resume, run the same command again%s.",
           cause, arguments->folder, arguments->fresh ? ", without --fresh" : "");
}

void pl_tabulate_so_far(const struct pl_arguments *arguments)
{
    struct pl_report report;
    struct pl_error ignored;
    (void)pl_report_write(arguments->folder, &(struct pl_report_options){.csv_only = true}, &report,
                          &ignored);
    free(report.table);
}
