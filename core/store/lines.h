/* The syntax of the manifest and the records: lines of tab-separated fields, in which \t, \n, \r
 * and \\ stand for those characters. A line's first field is its tag. The first line gives the
 * format, and the last is "end", so that a file which was cut short is known as such. */
#ifndef PINTLAB_STORE_LINES_H
#define PINTLAB_STORE_LINES_H

#include "experiment/sweep/sweep.h"

#include <stdio.h>

void pl_lines_begin(FILE *stream);
void pl_lines_end(FILE *stream);

/* A tab and the field: a line is its tag, these, and '\n'. */
void pl_field_write(FILE *stream, const char *text);

/* Whole lines. */
void pl_line_write(FILE *stream, const char *tag, const char *text);
void pl_line_write_names(FILE *stream, const char *tag, struct pl_names names);

struct pl_line {
    const char *tag;
    struct pl_names fields; /* after the tag */
};

struct pl_lines {
    size_t count;
    struct pl_line *lines;
    const char **fields;
    char *text;
};

/* Checks no more than the first line: that pintlab wrote it, and in a format that it can read. */
bool pl_lines_check_format(const char *text, struct pl_error *error);

/* Takes over `text`, which comes from malloc. Leaves nothing to free when it fails. */
bool pl_lines_parse(char *text, struct pl_lines *lines, struct pl_error *error);
bool pl_lines_read(const char *folder, const char *name, struct pl_lines *lines,
                   struct pl_error *error);
void pl_lines_free(struct pl_lines *lines);

/* The fields of the first line with that tag, or its first field. Empty where there is none. */
struct pl_names pl_lines_names(const struct pl_lines *lines, const char *tag);
const char *pl_lines_text(const struct pl_lines *lines, const char *tag);

/* Name `index`, or "" past the end. */
const char *pl_names_at(struct pl_names names, size_t index);

/* The place of exactly that name; names.count if there is none. */
size_t pl_names_index(struct pl_names names, const char *name);

#endif
