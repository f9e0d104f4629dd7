/* A figure's size, and the places of its title, panels, labels, legend and notes. */
#include "report/plot/script.h"

#include "base/memory.h"
#include "report/value.h"

/* In inches. Text has 8 points, notes have 7. */
static const double width = 3.4, left = 0.62, right = 0.1, gap = 0.16, line = 0.14, tics = 0.2;
static const double pixels = 120; /* in an inch of an SVG */
enum { LINE_CHARACTERS = 54, NOTE_CHARACTERS = 62, SAMPLE_CHARACTERS = 8 /* in the legend */ };

size_t pl_frame_columns(size_t panels)
{
    return panels > 3 ? 2 : 1;
}

size_t pl_frame_columns_of(const struct pl_frame *frame)
{
    return frame->columns > 0 ? frame->columns : pl_frame_columns(frame->panels);
}

size_t pl_frame_characters(size_t panels)
{
    return pl_frame_columns(panels) > 1 ? 21 : 44;
}

static void write_label(FILE *out, const char *rich, double x, double y, const char *style)
{
    if (rich[0] != '\0') {
        fputs("set label ", out);
        pl_script_text(out, rich);
        fprintf(out, " at screen %.3f, %.3f %s\n", x / width, y, style);
    }
}

/* The legend is drawn from labels and arrows, since gnuplot's own is never higher than a panel. */
struct legend_layout {
    size_t rows, columns, characters;     /* of a column */
    size_t first_line[PL_MAX_CURVES + 1]; /* of each entry, counted down each column in turn */
};

static struct legend_layout arrange_legend(struct pl_frame *frame)
{
    struct legend_layout layout = {0};
    size_t lines = 0, widest = 0;
    for (size_t i = 0; i < PL_COUNT(frame->legend); i++) {
        widest = pl_most(widest, pl_phrase_width(frame->legend[i].text.text));
        layout.first_line[i] = lines;
        lines += pl_phrase_wrap(&frame->legend[i].text, LINE_CHARACTERS - SAMPLE_CHARACTERS);
    }
    layout.characters = pl_least(widest + SAMPLE_CHARACTERS, LINE_CHARACTERS);
    const size_t fitting = LINE_CHARACTERS / layout.characters;
    layout.rows = (lines + fitting - 1) / fitting;
    layout.columns = lines > 0 ? (lines + layout.rows - 1) / layout.rows : 0;
    return layout;
}

static void write_legend(FILE *out, const struct pl_frame *frame,
                         const struct legend_layout *layout, double top, double height)
{
    const double column_width = (double)layout->characters / (LINE_CHARACTERS + 1);
    for (size_t i = 0; i < PL_COUNT(frame->legend) && layout->rows > 0; i++) {
        const struct pl_legend_entry *entry = &frame->legend[i];
        const size_t column = layout->first_line[i] / layout->rows,
                     row = layout->first_line[i] % layout->rows;
        const double x = 0.52 + column_width * ((double)column - (double)layout->columns / 2);
        const double y = (top - line * ((double)row + 0.7)) / height;
        if (entry->text.text[0] != '\0' && entry->sample != PL_SAMPLE_MARKER) {
            fprintf(out, "set arrow from screen %.3f, %.3f rto screen 0.09, 0 nohead ls %zu\n", x,
                    y, entry->style);
        }
        if (entry->text.text[0] != '\0' && entry->sample != PL_SAMPLE_LINE) {
            fprintf(out, "set label '' at screen %.3f, %.3f point ls %zu\n", x + 0.045, y,
                    entry->style);
        }
        write_label(out, entry->text.text, (x + 0.105) * width, y, "left");
    }
}

void pl_script_frame(struct pl_plot *plot, struct pl_frame frame)
{
    FILE *out = plot->commands.stream;
    const size_t columns = pl_frame_columns_of(&frame);
    const size_t rows = (pl_most(frame.panels, 1) + columns - 1) / columns;
    const struct legend_layout layout = arrange_legend(&frame);
    double notes = 0.03, note_heights[PL_MAX_NOTES] = {0};
    for (size_t i = frame.notes.count; i-- > 0;) {
        notes += 0.9 * line * (double)pl_phrase_wrap(&frame.notes.lines[i], NOTE_CHARACTERS);
        note_heights[i] = notes - 0.45 * line;
    }
    const double legend = notes + line * (double)layout.rows + (layout.rows > 0 ? 0.08 : 0);
    const double bottom = legend + line + tics + frame.below + 0.02;
    const double heading = line * (double)frame.heading_lines + 0.06;
    const double between = tics + frame.below + heading;
    const double across = width - left - right - frame.right - gap * (double)(columns - 1);
    const double panel = frame.square ? across / (double)columns
                         : rows == 1  ? 1.9
                                      : (columns == 1 ? 1.35 : 1.1);
    const double top = bottom + (double)rows * (panel + between) - between;
    const double title = line * (double)pl_phrase_wrap(&frame.title, LINE_CHARACTERS);
    const double height = plot->height = top + heading + title + 0.06;
    const double middle = (left + width - right - frame.right) / 2;

    write_label(out, frame.title.text, width / 2, 1 - 0.1 / height, "center");
    write_label(out, frame.x_label.text, middle, (legend + line / 2) / height, "center");
    write_label(out, frame.y_label.text, 0.09, (bottom + top) / 2 / height, "center rotate by 90");
    for (size_t i = 0; i < frame.notes.count; i++) {
        write_label(out, frame.notes.lines[i].text, 0.04, note_heights[i] / height, "font small");
    }
    write_legend(out, &frame, &layout, legend, height);
    fprintf(out,
            "set multiplot layout %zu, %zu margins %.3f, %.3f, %.3f, %.3f spacing %.3f, %.3f\n",
            rows, columns, left / width, 1 - (right + frame.right) / width, bottom / height,
            top / height, gap / width, between / height);
}

struct pl_plot *pl_plot_for_run(const struct pl_view *view, size_t run, const char *kind,
                                struct pl_frame frame, struct pl_error *error)
{
    struct pl_plot *plot = pl_plot_begin(pl_results_cell(view->results, run, "run"), kind, error);
    if (plot != NULL) {
        struct pl_footnotes footnotes = {0};
        frame.title = pl_describe(view, pl_list_names(&view->naming), run);
        pl_phrase_signs(&frame.title, view, run, pl_mark_of(view, run, "residual_ratio"),
                        &footnotes);
        frame.notes = pl_notes_of(footnotes);
        plot->run = run + 1;
        pl_script_frame(plot, frame);
    }
    return plot;
}

void pl_script_draw(FILE *out, const struct pl_plot *plot, const char *prefix)
{
    fprintf(out,
            "if (suffix eq 'svg') {\n"
            "    set terminal svg size %.0f,%.0f font 'sans-serif,12' background "
            "'white'\n"
            "    small = ',10'; marker = 0.85\n"
            "} else {\n"
            "    set terminal pdfcairo size %gin,%.2fin font 'sans-serif,8' fontscale 0.75 lw 0.7\n"
            "    small = ',7'; marker = 0.6\n"
            "}\n"
            "set output '%s%s.' . suffix\n\n%s\nunset multiplot\nunset output\n",
            width * pixels, plot->height * pixels, width, plot->height, prefix, plot->name,
            plot->commands.text);
}
