#include "report/plot/script.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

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
        /* The SVG terminal passes on "&#x" and "]]>", which are markup in XML; a word joiner keeps
         * them text. */
        fputs(strncmp(at, "&#", 2) == 0 || strncmp(at, "]]>", 3) == 0 ? "\u2060" : "", out);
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

void pl_script_numbers(FILE *out, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        fputs(i > 0 ? " " : "", out);
        if (isfinite(values[i])) {
            fprintf(out, "%.10g", values[i]);
        } else {
            fputs("NaN", out);
        }
    }
}

void pl_script_row(FILE *out, const double *values, size_t count)
{
    pl_script_numbers(out, values, count);
    putc('\n', out);
}

void pl_script_block(FILE *out, size_t index, const char *rich, const char *columns)
{
    fprintf(out, "%s# index %zu: %s\n# %s\n", index > 0 ? "\n\n" : "", index,
            pl_phrase_plain(rich).text, columns);
}

void pl_extent_add(struct pl_extent *extent, double value)
{
    if (isfinite(value)) {
        extent->least = extent->count > 0 ? fmin(extent->least, value) : value;
        extent->most = extent->count > 0 ? fmax(extent->most, value) : value;
        extent->count++;
    }
}

/* Powers of ten; or within a short range, also their doubles and halves. */
static void write_log_tics(FILE *out, const char *axis, struct pl_extent range, double most)
{
    const double step = ceil((range.most - range.least) / most);
    if (floor(range.most) > ceil(range.least)) {
        fprintf(out, "%s_format = '10^{%%T}'\nset %stics 1e%.0f, 1e%.0f, 1.01e%.0f\n", axis, axis,
                step * ceil(range.least / step), step, floor(range.most));
        return;
    }
    fprintf(out, "%s_format = '%%h'\nset %stics (", axis, axis);
    const char *comma = "";
    for (int i = 0; i < 6; i++) {
        const double tic = (i % 3 == 2 ? 5 : i % 3 + 1) * pow(10, floor(range.least) + (i >= 3));
        if (log10(tic) <= range.most) {
            fprintf(out, "%s%g", comma, tic);
            comma = ", ";
        }
    }
    fputs(")\n", out);
}

struct pl_extent pl_script_axis(FILE *out, const char *axis, struct pl_extent values,
                                struct pl_scale scale)
{
    /* gnuplot gives up on a range that is empty, or near overflow. */
    const double limit = scale.log ? 180 : 1e300, most_tics = scale.tics > 0 ? scale.tics : 6;
    const bool exponents = scale.log && values.count > 0;
    const double least = fmax(fmin(exponents ? log10(values.least) : values.least, limit), -limit);
    const double most = fmax(fmin(exponents ? log10(values.most) : values.most, limit), -limit);
    const double size = fmax(fabs(least), fabs(most)), span = most - least;
    const double pad = scale.log ? fmax(scale.margin * span, 0.4 - span / 2)
                       : span > 1e-8 * size && size > 1e-300 ? scale.margin * span
                                                             : fmax(size / 2, 0.5);
    const struct pl_extent range = {2, least - pad, most + pad};
    const double top = fmin(range.most + scale.headroom * (span + 2 * pad), 1.6 * limit);
    if (scale.log) {
        fprintf(out, "set logscale %s\nset %srange [%.10g:%.10g]\n", axis, axis,
                pow(10, range.least), pow(10, top));
        write_log_tics(out, axis, range, most_tics);
    } else {
        const double wanted = (span + 2 * pad) / most_tics, unit = pow(10, floor(log10(wanted)));
        const double step = fmax(unit * (wanted > 5 * unit   ? 10
                                         : wanted > 2 * unit ? 5
                                                             : 2),
                                 scale.whole);
        fprintf(
            out, "set %srange [%.10g:%.10g]\n%s_format = '%%h'\nset %stics %.10g, %.10g, %.10g\n",
            axis, range.least, top, axis, axis, step * ceil(range.least / step), step, range.most);
    }
    fprintf(out, "set format %s %s_format\n", axis, axis);
    return range;
}
