#include "store/lines.h"

#include "base/memory.h"
#include "store/files/file.h"
#include "store/layout.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_TAG "pintlab-results\t"
#define LAST_TAG "end"

static const char special[] = "\t\n\r\\", escaped[] = "tnr\\";

void pl_lines_begin(FILE *stream)
{
    fprintf(stream, FIRST_TAG "%d\n", PL_FORMAT);
}

void pl_lines_end(FILE *stream)
{
    fputs(LAST_TAG "\n", stream);
}

void pl_field_write(FILE *stream, const char *text)
{
    fputc('\t', stream);
    while (*text != '\0') {
        const size_t plain = strcspn(text, special);
        fwrite(text, 1, plain, stream);
        text += plain;
        if (*text != '\0') {
            fprintf(stream, "\\%c", escaped[strchr(special, *text++) - special]);
        }
    }
}

void pl_line_write_names(FILE *stream, const char *tag, struct pl_names names)
{
    fputs(tag, stream);
    for (size_t i = 0; i < names.count; i++) {
        pl_field_write(stream, names.names[i]);
    }
    fputc('\n', stream);
}

void pl_line_write(FILE *stream, const char *tag, const char *text)
{
    pl_line_write_names(stream, tag, (struct pl_names){1, &text});
}

bool pl_lines_check_format(const char *text, struct pl_error *error)
{
    const bool ours = strncmp(text, FIRST_TAG, strlen(FIRST_TAG)) == 0;
    const long format = ours ? strtol(text + strlen(FIRST_TAG), NULL, 10) : 0;
    PL_REQUIRE(format > 0, error, "pintlab did not write it, or it is damaged");
    PL_REQUIRE(format <= PL_FORMAT, error,
               "it has format %ld, and this pintlab reads formats up to %d; use a newer pintlab",
               format, PL_FORMAT);
    return true;
}

/* Unescapes one field in place, and returns the character that ended it. A carriage return can
 * only come from a copy that changed the line ends, and is dropped. */
static char cut_field(char **cursor)
{
    char *from = *cursor, *to = *cursor;
    for (; *from != '\t' && *from != '\n' && *from != '\0'; from++) {
        const char *escape = *from == '\\' && from[1] != '\0' ? strchr(escaped, from[1]) : NULL;
        if (escape != NULL) {
            *to++ = special[escape - escaped];
            from++;
        } else if (*from != '\r') {
            *to++ = *from;
        }
    }
    const char end = *from;
    *to = '\0';
    *cursor = from + (end != '\0');
    return end;
}

static bool split(struct pl_lines *lines, struct pl_error *error)
{
    size_t breaks = 1, tabs = 0;
    for (const char *c = lines->text; *c != '\0'; c++) {
        breaks += *c == '\n';
        tabs += *c == '\t';
    }
    lines->lines = pl_allocate(breaks, sizeof *lines->lines, error);
    lines->fields = pl_allocate(tabs, sizeof *lines->fields, error);
    if (lines->lines == NULL || lines->fields == NULL) {
        return false;
    }
    const char **field = lines->fields;
    for (char *cursor = lines->text; *cursor != '\0';) {
        struct pl_line *line = &lines->lines[lines->count++];
        *line = (struct pl_line){.tag = cursor, .fields.names = field};
        while (cut_field(&cursor) == '\t') {
            *field++ = cursor;
            line->fields.count++;
        }
        if (strcmp(line->tag, LAST_TAG) == 0) {
            return true;
        }
    }
    return PL_FAIL(error, "it is cut short; run its sweep again");
}

bool pl_lines_parse(char *text, struct pl_lines *lines, struct pl_error *error)
{
    *lines = (struct pl_lines){0};
    lines->text = text;
    if (!pl_lines_check_format(text, error) || !split(lines, error)) {
        pl_lines_free(lines);
        return false;
    }
    return true;
}

bool pl_lines_read(const char *folder, const char *name, struct pl_lines *lines,
                   struct pl_error *error)
{
    *lines = (struct pl_lines){0};
    char *text = pl_file_read(folder, name, NULL, error);
    if (text == NULL) {
        return false;
    }
    if (!pl_lines_parse(text, lines, error)) {
        pl_error_prefix(error, "cannot read '%s/%s': ", folder, name);
        return false;
    }
    return true;
}

void pl_lines_free(struct pl_lines *lines)
{
    free(lines->lines);
    free(lines->fields);
    free(lines->text);
    *lines = (struct pl_lines){0};
}

struct pl_names pl_lines_names(const struct pl_lines *lines, const char *tag)
{
    for (size_t i = 0; i < lines->count; i++) {
        if (strcmp(lines->lines[i].tag, tag) == 0) {
            return lines->lines[i].fields;
        }
    }
    return (struct pl_names){0};
}

const char *pl_lines_text(const struct pl_lines *lines, const char *tag)
{
    return pl_names_at(pl_lines_names(lines, tag), 0);
}

const char *pl_names_at(struct pl_names names, size_t index)
{
    return index < names.count ? names.names[index] : "";
}

size_t pl_names_index(struct pl_names names, const char *name)
{
    size_t i = 0;
    while (i < names.count && strcmp(names.names[i], name) != 0) {
        i++;
    }
    return i;
}
