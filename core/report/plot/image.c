#include "report/plot/image.h"

#include "base/memory.h"

#include <math.h>

enum { MOST_SQUARES = 64 }; /* along a side */

struct pl_places pl_pixels_for(struct pl_extent range, double step)
{
    const double places = round((range.most - range.least) / step) + 1;
    const double shared = ceil(places / (PL_PLOT_POINTS + 1));
    return (struct pl_places){range.least + (shared - 1) / 2 * step, shared * step,
                              (size_t)ceil(places / shared), 0};
}

bool pl_image_allocate(struct pl_image *image, double blank, struct pl_error *error)
{
    const size_t count = image->x.count * image->y.count;
    image->x.stride = 1;
    image->y.stride = image->x.count;
    image->values = pl_allocate(count, sizeof *image->values, error);
    for (size_t i = 0; image->values != NULL && i < count; i++) {
        image->values[i] = blank;
    }
    return image->values != NULL;
}

void pl_image_put(struct pl_image *image, double x, double y, double value)
{
    const double j = round((x - image->x.first) / image->x.step);
    const double k = round((y - image->y.first) / image->y.step);
    if (j >= 0 && j < (double)image->x.count && k >= 0 && k < (double)image->y.count) {
        double *pixel = &image->values[(size_t)j * image->x.stride + (size_t)k * image->y.stride];
        *pixel = isnan(*pixel) || fabs(value) > fabs(*pixel) ? value : *pixel;
    }
}

static double value_at(const struct pl_image *image, size_t j, size_t k)
{
    return image->values[j * image->x.stride + k * image->y.stride];
}

void pl_image_extend(const struct pl_image *image, struct pl_extent *extent)
{
    for (size_t k = 0; k < image->y.count; k++) {
        for (size_t j = 0; j < image->x.count; j++) {
            pl_extent_add(extent, value_at(image, j, k));
        }
    }
}

/* gnuplot needs two pixels along each axis, so a single one is cut in two. */
static struct pl_places at_least_two(struct pl_places places)
{
    return places.count > 1
               ? places
               : (struct pl_places){places.first - places.step / 4, places.step / 2, 2, 0};
}

static void write_values(FILE *out, size_t panel, const struct pl_image *image)
{
    pl_script_block(out, panel, image->heading.text[0] != '\0' ? image->heading.text : "an image",
                    "its rows of pixels, from the bottom up");
    for (size_t k = 0; k < image->y.count; k++) {
        for (size_t j = 0; j < image->x.count; j++) {
            fputs(j > 0 ? " " : "", out);
            pl_script_numbers(out, &(double){value_at(image, j, k)}, 1);
        }
        putc('\n', out);
    }
}

static void write_axis(FILE *out, const char *axis, struct pl_places places, struct pl_scale scale)
{
    const double start = places.first - places.step / 2;
    (void)pl_script_axis(
        out, axis, (struct pl_extent){2, start, start + places.step * (double)places.count}, scale);
}

static double largest_colour(const struct pl_image *image)
{
    return fmax(fabs(image->colours.least), fabs(image->colours.most));
}

static void write_colours(FILE *out, const struct pl_image *image, double tics)
{
    const double size = largest_colour(image);
    const bool is_signed = image->palette == PL_PALETTE_SIGNED;
    (void)pl_script_axis(
        out, "cb", is_signed ? (struct pl_extent){2, -size, size} : image->colours,
        (struct pl_scale){.log = image->palette == PL_PALETTE_LOGARITHMIC, .tics = tics});
    /* The signed palette leaves white early, so that small entries show. */
    fputs(is_signed ? "set palette defined (-1 '#662200', -0.3 '#D55E00', -0.03 '#F8D9C0', "
                      "0 'white', 0.03 '#C4DFF0', 0.3 '#0072B2', 1 '#002244')\n"
                    : "set palette cubehelix start 0.5 cycles -0.9 saturation 1.2\n",
          out);
}

void pl_script_image(struct pl_plot *plot, const struct pl_frame *frame, size_t panel,
                     const struct pl_image *image)
{
    FILE *out = plot->commands.stream;
    const size_t columns = pl_frame_columns_of(frame);
    struct pl_image shown = *image;
    shown.x = at_least_two(image->x);
    shown.y = at_least_two(image->y);
    write_values(plot->data.stream, panel, &shown);

    const struct pl_scale scale = {.whole = image->whole,
                                   .tics = columns == 1   ? 0
                                           : image->whole ? 5
                                                          : 3};
    write_axis(out, "x", shown.x, scale);
    write_axis(out, "y", shown.y, scale);
    write_colours(out, image, frame->panels > 1 ? 5 : 0);
    if (image->tics != NULL) {
        fprintf(out, "set xtics %s\nset ytics %s\n", image->tics, image->tics);
    }
    if (panel % columns > 0) {
        fputs("set format y ''\n", out);
    }
    if (image->heading.text[0] != '\0') {
        fputs("set title ", out);
        pl_script_text(out, image->heading.text);
        fputs(" offset 0, -0.8\n", out);
    }
    fputs(panel % columns + 1 == columns
              ? "set colorbox user origin graph 1.05, 0 size graph 0.06, 1\n"
              : "unset colorbox\n",
          out);
    /* A browser blurs a small image, so the entries of a matrix are drawn as squares where they are
     * few. Those that would be white are left out. */
    const bool as_squares = image->palette == PL_PALETTE_SIGNED && shown.x.count <= MOST_SQUARES;
    if (as_squares) {
        fprintf(out, "visible(v) = abs(v) < %.3g ? NaN : v\n", 1e-3 * largest_colour(image));
    }
    fprintf(out,
            "unset grid\n"
            "plot data index %zu matrix using (%.17g + %.17g*$1):(%.17g + %.17g*$2):%s\n"
            "unset label; unset arrow\n\n",
            panel, shown.x.first, shown.x.step, shown.y.first, shown.y.step,
            as_squares ? "(visible($3)) with image pixels" : "3 with image");
}
