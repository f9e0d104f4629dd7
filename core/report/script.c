#include "report/script.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { LINE_CHARACTERS = 62, ENTRY_CHARACTERS = 8 /* of a legend's sample */ };
static const double width_inches = 5, line_inches = 0.18, pixels_an_inch = 120;

/* Between double quotes, gnuplot would run `commands` and might expand @macros, so their signs
 * are written in octal. So is a digit after them, which gnuplot would read as part of the code. */
static void write_string(FILE *out, const char *text, bool format)
{
    bool coded = false;
    putc('"', out);
    for (const char *at = text; *at != '\0'; at++) {
        coded = strchr("\"'`@\\", *at) != NULL || (coded && isdigit((unsigned char)*at));
        if (coded) {
            fprintf(out, "\\%03o", (unsigned)*at);
        } else if (*at == '\n') {
            fputs("\\n", out);
        } else {
            fputs(format && *at == '%' ? "%" : "", out);
            putc(*at, out);
        }
        /* The SVG terminal passes "&#x" on as it is; a word joiner keeps that text. */
        fputs(at[0] == '&' && at[1] == '#' ? "\u2060" : "", out);
    }
    putc('"', out);
}

/* Latin, Greek, Cyrillic, punctuation and mathematical signs. */
static bool in_common_fonts(uint32_t code)
{
    return code < 0x500 || (code >= 0x1E00 && code < 0x2300) || code == PL_REPLACEMENT;
}

/* A character that no installed font has makes pdfcairo blot out the whole plot, so a PDF gets
 * the numbers of rare ones. An SVG is drawn with its reader's fonts. */
static void write_quoted(FILE *out, const char *text, bool format)
{
    struct pl_phrase common = {""};
    for (const char *at = text, *start = text; *at != '\0'; start = at) {
        const uint32_t code = pl_utf8_next(&at);
        if (in_common_fonts(code)) {
            pl_phrase_add(&common, "%.*s", (int)(at - start), start);
        } else {
            pl_phrase_add(&common, "[U+%04X]", (unsigned)code);
        }
    }
    const bool rare = strcmp(common.text, text) != 0;
    fputs(rare ? "(suffix eq 'svg' ? " : "", out);
    write_string(out, text, format);
    if (rare) {
        fputs(" : ", out);
        write_string(out, common.text, format);
        putc(')', out);
    }
}

/* The terminals differ in how enhanced text is escaped, so text that needs it is not enhanced. */
static bool enhance(const char *rich, struct pl_phrase *enhanced)
{
    enhanced->text[0] = '\0';
    bool math = false, safe = true;
    for (const char *at = rich; *at != '\0'; at++) {
        if (*at == PL_MATH[0] || *at == PL_MATH_END[0]) {
            math = *at == PL_MATH[0];
        } else if (math && isalpha((unsigned char)*at)) {
            pl_phrase_add(enhanced, "{/:Italic %c}", *at);
        } else {
            safe = safe && (math || strchr("\\^_@&~{}<>", *at) == NULL);
            pl_phrase_add(enhanced, "%c", *at);
        }
    }
    return safe && strchr(rich, PL_MATH[0]) != NULL && strlen(enhanced->text) < PL_PHRASE_SIZE - 16;
}

void pl_script_text(FILE *out, const char *rich)
{
    struct pl_phrase enhanced;
    const bool safe = enhance(rich, &enhanced);
    write_quoted(out, safe ? enhanced.text : pl_phrase_plain(rich).text, false);
    fputs(safe ? " enhanced" : " noenhanced", out);
}

void pl_script_tic(FILE *out, const char *rich, bool number)
{
    struct pl_phrase enhanced;
    const bool safe = number && enhance(rich, &enhanced);
    write_quoted(out, safe ? enhanced.text : pl_phrase_plain(rich).text, true);
}

/* Turns spaces after commas into line breaks, and returns the number of lines. */
static size_t wrap(char *text, size_t limit)
{
    size_t lines = 1;
    char *start = text;
    for (char *comma = strstr(text, ", "); comma != NULL; comma = strstr(comma + 1, ", ")) {
        const char *next = strstr(comma + 1, ", ");
        struct pl_phrase line = {""};
        pl_phrase_add(&line, "%.*s", next != NULL ? (int)(next - start) : PL_PHRASE_SIZE, start);
        if (pl_phrase_width(line.text) > limit) {
            comma[1] = '\n';
            start = comma + 2;
            lines++;
        }
    }
    return lines;
}

void pl_script_title(struct pl_plot *plot, const char *rich)
{
    struct pl_phrase title = {""};
    pl_phrase_add(&title, "%s", rich);
    plot->height += line_inches * (double)(wrap(title.text, LINE_CHARACTERS - 10) - 1);
    fputs("set title ", plot->commands.stream);
    pl_script_text(plot->commands.stream, title.text);
    putc('\n', plot->commands.stream);
}

struct pl_plot *pl_script_for_run(const struct pl_view *view, size_t run, const char *kind,
                                  struct pl_error *error)
{
    struct pl_plot *plot = pl_plot_begin(pl_results_cell(view->results, run, "run"), kind, error);
    if (plot != NULL) {
        plot->run = run + 1;
        pl_script_title(plot, pl_view_describe(view, pl_list_names(&view->naming), run).text);
    }
    return plot;
}

void pl_script_room_below(struct pl_plot *plot, double lines)
{
    plot->below += lines;
    plot->height += line_inches * lines;
}

void pl_script_legend(struct pl_plot *plot, size_t entries, size_t widest)
{
    const size_t fitting = LINE_CHARACTERS / (widest + ENTRY_CHARACTERS);
    const size_t columns = fitting > 0 ? fitting : 1, rows = (entries + columns - 1) / columns;
    pl_script_room_below(plot, (fitting > 0 ? 1.15 : 0.8) * (double)rows);
    fprintf(plot->commands.stream,
            "set bmargin %.1f\n"
            "set key at screen 0.52, screen 0.01 center bottom vertical maxrows %zu \\\n"
            "    Left reverse samplen 2.5 spacing 1.15%s\n",
            3.9 + plot->below, rows, fitting > 0 ? "" : " font ',8'");
}

void pl_legend_make(const struct pl_view *view, struct pl_names keys, const size_t *runs,
                    size_t count, struct pl_legend *legend)
{
    struct pl_list common = {0}, differing = {0};
    for (size_t k = 0; k < keys.count; k++) {
        bool same = true;
        for (size_t i = 1; i < count; i++) {
            same = same && pl_runs_agree(view->results, runs[0], runs[i], keys.names[k]);
        }
        pl_list_add(same ? &common : &differing, keys.names[k]);
    }
    legend->title = pl_view_describe(view, pl_list_names(&common), runs[0]);
    legend->widest = 0;
    for (size_t i = 0; i < count; i++) {
        legend->entries[i] = pl_view_describe(view, pl_list_names(&differing), runs[i]);
        if (legend->entries[i].text[0] == '\0') {
            pl_phrase_add(&legend->entries[i], "%s", count > 1 ? "default" : "measured");
        }
        legend->widest = pl_most(legend->widest, pl_phrase_width(legend->entries[i].text));
    }
}

void pl_extent_add(struct pl_extent *range, double value)
{
    if (!isfinite(value)) {
        return;
    }
    range->least = range->count > 0 ? fmin(range->least, value) : value;
    range->most = range->count > 0 ? fmax(range->most, value) : value;
    if (value > 0 && (range->least_positive == 0 || value < range->least_positive)) {
        range->least_positive = value;
    }
    range->count++;
}

void pl_script_linear(FILE *out, const char *axis, struct pl_extent range, double margin)
{
    const double least = fmax(fmin(range.least, 1e300), -1e300);
    const double most = fmax(fmin(range.most, 1e300), -1e300);
    const double size = fmax(fabs(least), fabs(most));
    const double pad =
        most - least > 1e-8 * size && size > 1e-300 ? margin * (most - least) : fmax(size / 2, 0.5);
    fprintf(out, "set %srange [%.10g:%.10g]\n", axis, least - pad, most + pad);
}

void pl_script_decades(FILE *out, const char *axis, struct pl_extent range)
{
    const bool any = range.least_positive > 0;
    double low = any ? fmin(fmax(floor(log10(range.least_positive)), -250), 249) : -16;
    double high = any ? fmax(fmin(ceil(log10(range.most)), 250), low + 1) : 0;
    const double step = ceil((high - low) / 9);
    low = step * floor(low / step);
    high = step * ceil(high / step);
    fprintf(out,
            "set logscale %s\nset %srange [1e%d:1e%d]\nset %stics 1e%d, 1e%d format '10^{%%T}'\n",
            axis, axis, (int)low, (int)high, axis, (int)low, (int)step);
}

void pl_script_row(FILE *out, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        fputs(i > 0 ? " " : "", out);
        if (isfinite(values[i])) {
            fprintf(out, "%.10g", values[i]);
        } else {
            fputs("NaN", out);
        }
    }
    putc('\n', out);
}

void pl_script_block(FILE *out, size_t index, const char *rich, const char *columns)
{
    fprintf(out, "%s# index %zu: %s\n# %s\n", index > 0 ? "\n\n" : "", index,
            pl_phrase_plain(rich).text, columns);
}

void pl_script_draw(FILE *out, const struct pl_plot *plot, const char *prefix)
{
    fprintf(out,
            "if (suffix eq 'svg') {\n"
            "    set terminal svg size %.0f,%.0f font 'sans-serif,13' background 'white'\n"
            "} else {\n"
            "    set terminal pdfcairo size %gin,%gin font 'sans-serif,11' pointscale 0.75\n"
            "}\n"
            "set output '%s%s.' . suffix\n\n%s\nunset output\n",
            width_inches * pixels_an_inch, plot->height * pixels_an_inch, width_inches,
            plot->height, prefix, plot->name, plot->commands.text);
}
