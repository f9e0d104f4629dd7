#include "report/html.h"

#include "report/text.h"

#include <ctype.h>
#include <string.h>

static void write_character(FILE *out, const char **text)
{
    const uint32_t code = pl_printable_next(text);
    if (code == '&' || code == '<' || code == '>') {
        fputs(code == '&' ? "&amp;" : code == '<' ? "&lt;" : "&gt;", out);
    } else if (code == '"') {
        fputs("&quot;", out);
    } else {
        pl_utf8_put(out, code);
    }
}

void pl_html_text(FILE *out, const char *text)
{
    while (*text != '\0') {
        write_character(out, &text);
    }
}

static void write_formula(FILE *out, const char **rich)
{
    const char *at = *rich + 1;
    for (; *at != '\0' && *at != PL_MATH_END[0]; at++) {
        if (*at == '_' && isalpha((unsigned char)at[1])) {
            fprintf(out, "<sub><i>%c</i></sub>", *++at);
        } else if (isalpha((unsigned char)*at)) {
            fprintf(out, "<i>%c</i>", *at);
        } else if (*at == '{' || *at == '}') {
            fputs(*at == '{' ? "<sup>" : "</sup>", out);
        } else if (*at == '-') {
            fputs("−", out);
        } else if (*at != '^') {
            putc(*at, out);
        }
    }
    *rich = at + (*at != '\0');
}

void pl_html_rich(FILE *out, const char *rich)
{
    while (*rich != '\0') {
        (*rich == PL_MATH[0] ? write_formula : write_character)(out, &rich);
    }
}

void pl_html_term(FILE *out, const char *name, const char *value)
{
    if (value[0] != '\0') {
        fputs("<div><dt>", out);
        pl_html_text(out, name);
        fputs("</dt><dd>", out);
        pl_html_text(out, value);
        fputs("</dd></div>", out);
    }
}

void pl_html_base64(FILE *out, const char *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++) {
            bits = bits << 8 | (at + i < size ? (unsigned char)bytes[at + i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            putc(at + i <= size ? digits[(bits >> (18 - 6 * i)) & 63] : '=', out);
        }
    }
}
