#include "report/plot/plot.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>

const char *const pl_format_suffixes[PL_FORMAT_COUNT] = {"svg", "pdf"};

/* Okabe and Ito's colours, which colour-blind readers can tell apart. Each curve also has a marker
 * and dashes of its own, for print in grey. The markers are open and differ in size, so that curves
 * which coincide stay visible. */
static const char style[] =
    "set encoding utf8\n"
    "set style line 1 lc rgb '#0072B2' lw 1.5 dt solid pt 6 ps 0.8*marker\n"
    "set style line 2 lc rgb '#D55E00' lw 1.5 dt (10, 5) pt 4 ps 1.1*marker\n"
    "set style line 3 lc rgb '#009E73' lw 1.5 dt (3, 4) pt 8 ps 1.3*marker\n"
    "set style line 4 lc rgb '#CC79A7' lw 1.5 dt (10, 4, 2, 4) pt 2 ps 0.9*marker\n"
    "set style line 5 lc rgb '#E69F00' lw 1.5 dt (6, 6) pt 12 ps 1.5*marker\n"
    "set style line 6 lc rgb '#56B4E9' lw 1.5 dt (16, 5) pt 10 ps 1.3*marker\n"
    "set style line 7 lc rgb '#000000' lw 1.2 dt (3, 8) pt 1 ps 1.1*marker\n"
    "set style line 8 lc rgb '#888888' lw 1.5 dt (6, 3) pt 14 ps 1.4*marker\n"
    "set style line 9 lc rgb '#882255' lw 1.2 dt (10, 8) pt 7 ps 0.4*marker\n"
    "set style line 10 lc rgb '#332288' lw 1.2 dt (3, 3) pt 3 ps 0.9*marker\n"
    "set style line 11 lc rgb '#999933' lw 1.2 dt (6, 9) pt 5 ps 0.45*marker\n"
    "set style line 12 lc rgb '#44AA99' lw 1.2 dt (14, 9) pt 9 ps 0.6*marker\n"
    "set style line 13 lc rgb '#D55E00' pt 2 ps 0.7*marker # Psi beside Phi^m\n"
    "set style line 20 lc rgb '#444444' lw 0.9 dt 3 # guides\n"
    "set grid back lc rgb '#DDDDDD' lw 0.7 dt solid\n"
    "set tics nomirror out scale 0.5, 0\n"
    "set xtics offset 0, 0.3; set ytics offset 0.6, 0\n"
    "set clip two\nunset key\n\n";

void pl_plot_abandon(struct pl_plot *plot)
{
    if (plot != NULL) {
        pl_buffer_free(&plot->commands);
        pl_buffer_free(&plot->data);
        free(plot);
    }
}

void pl_plots_free(struct pl_plots *plots)
{
    while (plots->first != NULL) {
        struct pl_plot *next = plots->first->next;
        pl_plot_abandon(plots->first);
        plots->first = next;
    }
}

struct pl_plot *pl_plot_begin(const char *name, const char *ending, struct pl_error *error)
{
    struct pl_plot *plot = pl_allocate(1, sizeof *plot, error);
    if (plot == NULL || !pl_buffer_open(&plot->commands, error) ||
        !pl_buffer_open(&plot->data, error)) {
        pl_plot_abandon(plot);
        return NULL;
    }
    snprintf(plot->name, sizeof plot->name, "%.81s%.12s", name, ending);
    for (char *at = plot->name; *at != '\0'; at++) { /* an option's name is the user's text */
        *at = isalnum((unsigned char)*at) || *at == '-' || *at == '+' ? *at : '_';
    }
    fprintf(plot->commands.stream, "data = '%s.dat'\n%s", plot->name, style);
    return plot;
}

bool pl_plot_end(struct pl_plots *plots, struct pl_plot *plot, struct pl_error *error)
{
    if (!pl_buffer_close(&plot->commands, error) || !pl_buffer_close(&plot->data, error)) {
        pl_plot_abandon(plot);
        return false;
    }
    *(plots->last != NULL ? &plots->last->next : &plots->first) = plot;
    plots->last = plot;
    return true;
}
