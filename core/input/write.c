/* Values as YAML on one line. */
#include "input/node.h"

#include "input/encoding.h"

#include <stdlib.h>
#include <string.h>

#define WORD "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

static bool needs_quotes(const char *text)
{
    const size_t length = strlen(text);
    const struct pl_node unquoted = {.plain = true, .text = text};
    return strspn(text + (text[0] == '-'), WORD) == 0 || strspn(text, WORD " .+-*/^") < length ||
           text[length - 1] == ' ' || pl_node_is_null(&unquoted);
}

/* YAML's printable characters, without those that it takes for a line break or a mark. */
static bool is_printable(uint32_t code)
{
    return (code >= 0x20 && code < 0x7F) || (code > 0xA0 && code != 0x2028 && code != 0x2029 &&
                                             code != 0xFEFF && code != 0xFFFE && code != 0xFFFF);
}

void pl_scalar_write(FILE *stream, const char *text)
{
    if (!needs_quotes(text)) {
        fputs(text, stream);
        return;
    }
    fputc('"', stream);
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t code;
        const size_t length = pl_utf8_character(text, (size_t)(end - text), &code);
        if (length == 0 || !is_printable(code)) { /* a stray byte reads back as Latin-1 */
            fprintf(stream, "\\u%04X", length == 0 ? (unsigned char)*text : (unsigned)code);
        } else {
            fprintf(stream, "%s%.*s", code == '"' || code == '\\' ? "\\" : "", (int)length, text);
        }
        text += length + (length == 0);
    }
    fputc('"', stream);
}

void pl_node_write(FILE *stream, const struct pl_node *node)
{
    if (pl_node_is_null(node)) {
        fputs("~", stream);
        return;
    }
    if (node->kind == PL_NODE_SCALAR) {
        pl_scalar_write(stream, node->text);
        return;
    }
    const bool mapping = node->kind == PL_NODE_MAPPING;
    fputc(mapping ? '{' : '[', stream);
    for (size_t i = 0; i < node->count; i++) {
        fputs(i > 0 ? ", " : "", stream);
        if (mapping) {
            pl_scalar_write(stream, node->keys[i]->text);
            fputs(": ", stream);
        }
        pl_node_write(stream, node->items[i]);
    }
    fputc(mapping ? '}' : ']', stream);
}
