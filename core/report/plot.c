#include "report/plot.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>

const char *const pl_format_suffixes[PL_FORMAT_COUNT] = {"svg", "pdf"};

/* Okabe and Ito's colours, which colour-blind readers can tell apart. The points are open, so
 * that curves which coincide stay visible. */
static const char style[] = "set encoding utf8\n"
                            "set style line 1 lc rgb '#0072B2' lw 1.6 pt 6\n"
                            "set style line 2 lc rgb '#D55E00' lw 1.6 pt 4\n"
                            "set style line 3 lc rgb '#009E73' lw 1.6 pt 8\n"
                            "set style line 4 lc rgb '#CC79A7' lw 1.6 pt 12\n"
                            "set style line 5 lc rgb '#E69F00' lw 1.6 pt 10\n"
                            "set style line 6 lc rgb '#56B4E9' lw 1.6 pt 14\n"
                            "set style line 7 lc rgb '#000000' lw 1.6 pt 2\n"
                            "set style line 8 lc rgb '#999999' lw 1.6 pt 1\n"
                            "set style line 9 lc rgb '#555555' lw 1 dt 2 # guides\n"
                            "set pointsize 0.7\n"
                            "set grid back lc rgb '#E4E4E4' lw 0.7 dt solid\n"
                            "set tics nomirror out scale 0.6, 0\n"
                            "set clip two\n\n";

static void destroy(struct pl_plot *plot)
{
    free(plot->commands.text);
    free(plot->data.text);
    free(plot);
}

void pl_plots_free(struct pl_plots *plots)
{
    while (plots->first != NULL) {
        struct pl_plot *next = plots->first->next;
        destroy(plots->first);
        plots->first = next;
    }
    plots->last = NULL;
}

struct pl_plot *pl_plot_begin(const char *first, const char *second, struct pl_error *error)
{
    struct pl_plot *plot = pl_allocate(1, sizeof *plot, error);
    if (plot == NULL || !pl_buffer_open(&plot->commands, error)) {
        free(plot);
        return NULL;
    }
    if (!pl_buffer_open(&plot->data, error)) {
        (void)pl_buffer_close(&plot->commands, error);
        destroy(plot);
        return NULL;
    }
    snprintf(plot->name, sizeof plot->name, "%.40s%s%.40s", first, second[0] != '\0' ? "-" : "",
             second);
    for (char *at = plot->name; *at != '\0'; at++) { /* an option's name is the user's text */
        *at = isalnum((unsigned char)*at) || *at == '-' ? *at : '_';
    }
    plot->height = 3.2;
    fprintf(plot->commands.stream, "data = '%s.dat'\n%s", plot->name, style);
    return plot;
}

bool pl_plot_end(struct pl_plots *plots, struct pl_plot *plot, struct pl_error *error)
{
    const bool closed = pl_buffer_close(&plot->commands, error);
    if (!pl_buffer_close(&plot->data, error) || !closed) {
        destroy(plot);
        return false;
    }
    *(plots->last != NULL ? &plots->last->next : &plots->first) = plot;
    plots->last = plot;
    return true;
}
